// dcc.Upload drops a file that is too large without a word. This says why, before a byte of it is read.
for (const type of ["change", "drop"]) {
  document.addEventListener(
    type,
    (event) => {
      const most = Number(event.target.closest?.("[data-most-bytes]")?.dataset.mostBytes);
      const file = (event.dataTransfer ?? event.target).files?.[0];
      if (!file || !(file.size > most)) return;
      const text = `${file.name} is over the limit of ${most / 1e6} MB. Keep only the influent's columns, or fewer years.`;
      const message = { namespace: "dash_html_components", type: "Div", props: { className: "bad", children: text } };
      window.dash_clientside.set_props("plant-records-message", { children: message });
    },
    true,
  );
}
