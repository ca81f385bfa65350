// Behaviour of the shell that needs no server.
(() => {
  // Set the scheme before Dash draws anything, so that a dark page does not open with a white flash.
  const stored = localStorage.getItem("mantine-color-scheme-value");
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  document.documentElement.dataset.mantineColorScheme = ["light", "dark"].includes(stored) ? stored : system;
  document.documentElement.lang = "en-GB";

  document.addEventListener("click", (event) => {
    const save = event.target.closest(".figure-save [data-save]");
    const plot = save?.closest(".figure").querySelector(".js-plotly-plot");
    if (plot) {
      const { save: format, name: filename } = save.dataset;
      const size = { width: plot.clientWidth, height: plot.clientHeight, scale: format === "png" ? 3 : 1 };
      window.Plotly.downloadImage(plot, { format, filename, ...size });
    }
    if (event.target.closest(".skip-link")) document.querySelector("main").focus();
  });
})();
