// The what-if's controls (ui/compare/what_if.py). The fields hold the design; a slider is a way to type in one.
(() => {
  const PAUSE_MS = 90;
  let latest = 0;

  window.dash_clientside = window.dash_clientside || {};
  window.dash_clientside.compare = {
    pair(text, position) {
      const { callback_context: context, no_update: unchanged } = window.dash_clientside;
      const typed = Number(String(text).replace(",", ".") || NaN);
      if (typed === position) return [unchanged, unchanged];
      const dragged = context.triggered.length === 1 && context.triggered_id?.type === "whatif-slider";
      return dragged ? [String(position), unchanged] : [unchanged, Number.isFinite(typed) ? typed : unchanged];
    },

    // A drag passes dozens of values. The server is asked only for those that it rests on, and for one at a time: an
    // overloaded settler is slow to solve, and its late answer would otherwise replace that of a newer design.
    async draft(texts, fields) {
      const mine = ++latest;
      do {
        await new Promise((resume) => setTimeout(resume, PAUSE_MS));
      } while (mine === latest && document.querySelector("#whatif-sheet[data-dash-is-loading]"));
      if (mine !== latest || !fields.length) return window.dash_clientside.no_update;
      return Object.fromEntries(fields.map((field, place) => [field.variable, texts[place]]));
    },
  };
})();
