// Turns and scales the slides of the Present page. The slide's number is the URL's hash, so that a reload keeps it.
(() => {
  const stage = () => document.querySelector(".present-stage");
  const slides = () => [...document.querySelectorAll(".present-slides > .slide")];
  const within = (number) => Math.max(1, Math.min(number, slides().length));
  const current = () => within(parseInt(location.hash.slice(1), 10) || 1);

  const scaler = new ResizeObserver(([{ target, contentRect }]) => {
    target.style.setProperty("--scale", Math.min(contentRect.width / 1280, contentRect.height / 720));
  });

  function show() {
    if (!stage()) return;
    const all = slides();
    all.forEach((slide, index) => {
      slide.inert = !slide.toggleAttribute("data-current", index + 1 === current());
    });
    const count = stage().querySelector(".present-count");
    const text = `${current()} of ${all.length}`;
    if (count && count.textContent !== text) count.textContent = text;
    const screen = stage().querySelector(".present-screen");
    if (screen) scaler.observe(screen);
  }

  function go(number) {
    history.replaceState(history.state, "", `#${within(number)}`);
    show();
  }

  // The stage fills the window by CSS too, for browsers that refuse full screen.
  function fill(on) {
    stage()?.toggleAttribute("data-full", on);
    document.activeElement?.blur();
    if (on) stage().requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
  }

  const actions = {
    next: () => go(current() + 1),
    back: () => go(current() - 1),
    first: () => go(1),
    last: () => go(Infinity),
    full: () => fill(true),
    leave: () => fill(false),
  };
  const keys = { ArrowRight: "next", PageDown: "next", ArrowLeft: "back", PageUp: "back", Home: "first", End: "last" };
  const fullKeys = { ...keys, ArrowDown: "next", " ": "next", ArrowUp: "back", Escape: "leave" };

  document.addEventListener("click", (event) => actions[event.target.closest("[data-present]")?.dataset.present]?.());
  document.addEventListener("keydown", (event) => {
    const taken = event.target.closest(event.key === " " ? "input, button" : "input, textarea");
    if (!stage() || taken || event.altKey || event.ctrlKey || event.metaKey) return;
    const action = actions[(stage().hasAttribute("data-full") ? fullKeys : keys)[event.key]];
    if (!action) return;
    event.preventDefault();
    action();
  });
  document.addEventListener("fullscreenchange", () => document.fullscreenElement || stage()?.removeAttribute("data-full"));
  addEventListener("hashchange", show);
  new MutationObserver(show).observe(document.documentElement, { childList: true, subtree: true });
})();
