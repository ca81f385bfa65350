// Trade-offs: every gesture edits one scene here, and every view is drawn from it at once. The server is told only which
// designs pass, and answers with its advice. The ids are those of ui/tradeoffs/ids.py; ui/tradeoffs/sheet.py makes the data.
(() => {
  const { escaped, number, tag, write, clamp, extent, shades, within, save, filters, processes } = window.tradeoffs;
  const FIELD_DIGITS = 5;
  let scene = null;
  let view = {};
  let turns = 0;

  const id = (name) => `tradeoffs-${name}`;
  const element = (name) => document.getElementById(id(name));
  const set = (name, props) => window.dash_clientside.set_props(id(name), props);
  const root = () => scene && document.querySelector(`[data-sheet="${scene.token}"]`);
  const hosts = () => [...(root()?.querySelectorAll("[data-chart]") ?? [])];
  const kindOf = (host) => window.tradeoffs[host.dataset.chart];
  const sizes = new WeakMap();
  const resizes = new ResizeObserver((entries) => {
    for (const { target, contentRect: { width, height } } of entries) {
      sizes.set(target, [Math.floor(width), Math.floor(height)]);
      if (!target.isConnected) resizes.unobserve(target);
    }
    draw();
  });

  function decoded(base64) {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return new Float32Array(bytes.buffer);
  }

  /** A new scene from a run's sheet. Filters outlive a reload and a visit to another page, for each run of each tab. */
  function load(sheet) {
    const axes = Object.fromEntries(sheet.axes.map((axis) => [axis.key, { ...axis, values: decoded(axis.values) }]));
    Object.assign(axes, processes.columns(sheet));
    const rows = sheet.indices.map((_, row) => row);
    const budget = sheet.budget ? filters.range("TC", null, sheet.budget.high) : {};
    if (sheet.budget) budget["range TC"].words = sheet.budget.words;
    const look = { ...sheet.look, shades: shades(sheet.look.scale) };
    const blank = { picks: [], proposed: [], limitTexts: {}, edges: {} };
    scene = { ...sheet, ...blank, axes, rows, look, spanned, opening: filters.passing(rows, budget, axes), usualPairs: sheet.pairs };
    scene.leaders = processes.leaders(scene);
    const kept = JSON.parse(sessionStorage.getItem(sheet.memory));
    apply(kept && Object.values(kept).every(({ keys }) => keys.every((key) => key in axes)) ? kept : budget);
    const opened = scene;
    (function whenLaidOut() {
      if (opened !== scene) return;
      if (!root()) return void requestAnimationFrame(whenLaidOut);
      for (const part of [...hosts(), element("limits")]) if (part) resizes.observe(part);
      draw();
    })();
  }

  function apply(next) {
    const passes = filters.passing(scene.rows, next, scene.axes);
    const mask = new Uint8Array(scene.rows.length);
    for (const row of passes) mask[row] = 1;
    const narrowed = Object.values(next).some(({ words }) => !words); // By more than the opening budget.
    const inPlay = [...new Set([...scene.opening, ...passes])];
    Object.assign(scene, { filters: next, passes, mask, narrowed, inPlay, fails: scene.rows.filter((row) => !mask[row]), turn: ++turns });
  }

  /** The values that a whole axis must hold. Designs beyond the opening budget count only once they are in view. */
  function spanned({ key, values }) {
    return [...(scene.zoom === "all" ? scene.rows : scene.inPlay).map((row) => values[row]), ...scene.picks.map((pick) => pick.values[key])];
  }

  /** The colour of each design by one quantity. */
  function colouring(axis) {
    const [{ shades: steps, muted }, [low, high]] = [scene.look, extent(spanned(axis), 0.001)];
    const of = (row) => steps[clamp(Math.floor(((axis.values[row] - low) / (high - low)) * steps.length), 0, steps.length - 1)] ?? muted;
    return { ...axis, ends: [low, high], of };
  }

  /** What the server needs of the filters. */
  const told = () => ({ turn: scene.turn, passes: scene.mask.join(""), ranges: filters.ranges(scene.filters) });

  function draw() {
    if (!root()) return;
    const { axes } = scene;
    const chosen = scene.growing ? {} : view;
    scene.zoom = chosen.zoom ?? "curves";
    scene.pairs = scene.usualPairs.map((usual, place) => (chosen.pairs?.[place].every((key) => key in axes) ? chosen.pairs[place] : usual));
    scene.parallel = (chosen.parallel ?? []).filter((key) => key in axes);
    if (scene.parallel.length < 2) scene.parallel = [...new Set([...scene.parallel, "TC", "QI"])].slice(0, 2);
    scene.colour = chosen.colour in axes ? colouring(axes[chosen.colour]) : chosen.colour === "process" ? processes.colouring(scene) : null;
    scene.ownEdges = Boolean(root().querySelector('[data-own-edges][aria-pressed="true"]'));
    scene.choices = scene.proposed.filter(({ row }) => scene.mask[row]);
    hosts().forEach((host, place) => sizes.get(host)?.[0] > 100 && kindOf(host).draw(host, sizes.get(host), scene, place));
    if (scene.growing) return;
    const all = `${number(scene.rows.length, 0)} design${scene.rows.length === 1 ? "" : "s"}`;
    write(element("count"), Object.keys(scene.filters).length ? `${number(scene.passes.length, 0)} of ${all}` : all);
    write(element("chips"), filters.chips(scene));
    processes.showPressed(root(), scene);
    root().setAttribute("data-advised", scene.advised === scene.turn);
    setTimeout(followLater); // After the request for advice has left.
  }

  /** The table and the limits' fields, which are slower to change than the charts. */
  function followLater() {
    if (!root() || scene.growing) return;
    window.tradeoffs.table.follow(scene, room);
    if (!sizes.get(element("limits"))?.[0]) return; // They catch up when their tab is opened, which gives them a size.
    for (const [which, side] of Object.entries(scene.limits)) {
      const value = String(Number(scene.filters[`range ${which}`]?.[side]?.toPrecision(FIELD_DIGITS))).replace("NaN", "");
      if (value !== (scene.limitTexts[which] ?? "")) window.dash_clientside.set_props({ type: id("limit"), which }, { value, error: null });
      scene.limitTexts[which] = value;
    }
  }

  const shortlist = (designs) => set("clicked", { data: { designs, at: performance.now() } });

  /** What the views can ask for. */
  const room = {
    draw,
    filter(edits) {
      const next = filters.edited(scene.filters, edits);
      if (JSON.stringify(next) === JSON.stringify(scene.filters)) return;
      apply(next);
      sessionStorage.setItem(scene.memory, JSON.stringify(next));
      set("filters", { data: told() });
      draw();
    },
    pick: (row) => row !== undefined && shortlist([[scene.indices[row], ""]]),
    reorder: (keys) => set("parallel-axes", { value: keys }),
  };

  window.dash_clientside = window.dash_clientside || {};
  window.dash_clientside.tradeoffs = {
    open(sheet) {
      load(sheet);
      return told();
    },

    grow: (sheet) => void (sheet && load({ ...sheet, growing: true })),

    /** Take the choice of axes, zoom and colour, and give the charts' titles. */
    view(xs, ys, parallel, colour, zoom, sheet) {
      view = { pairs: xs.map((x, place) => [x, ys[place]]), parallel, colour, zoom };
      draw();
      const named = (key) => sheet.axes.find((axis) => axis.key === key);
      return view.pairs.map(([x, y]) => (named(x) && named(y) ? `${named(y).name} against ${named(x).noun}` : window.dash_clientside.no_update));
    },

    typeLimit(typed) {
      if (typed) room.filter(Object.assign({}, ...Object.entries(typed.ranges).map(([key, { low, high }]) => filters.range(key, low, high))));
    },
  };

  // The designs that the server proposes, and the picks, come with the suggestion. So both show in the same frame.
  new MutationObserver(() => {
    const marks = element("suggestion")?.dataset.marks;
    if (!marks || !root()) return;
    Object.assign(scene, JSON.parse(marks));
    draw();
  }).observe(document.documentElement, { subtree: true, attributeFilter: ["data-marks"] });

  function showTip(event) {
    const tip = root()?.querySelector(".tradeoffs-tip");
    if (!tip) return;
    const host = event.buttons ? null : event.target.closest?.("[data-chart]");
    const found = host?.chart && kindOf(host).designAt(host, scene, within(host, event));
    tip.hidden = !found;
    host?.classList.toggle("on-design", Boolean(found));
    if (!found) return;
    const titles = [...scene.picks, ...scene.choices].filter(({ row }) => row === found.row).map(({ title }) => tag("b", {}, escaped(title)));
    const known = [...new Set(found.keys)].map((key) => scene.axes[key]).filter((axis) => axis && !Number.isNaN(axis.values[found.row]));
    const lines = known.map(({ name, values, decimals, unit }) => `${escaped(name)}: ${tag("b", {}, number(values[found.row], decimals))} ${escaped(unit)}`);
    const process = processes.of(scene, found.row);
    write(tip, [...new Set(titles), ...(process ? [escaped(process.name)] : []), ...lines].join("\n"));
    tip.style.left = `${event.clientX + 14 + tip.offsetWidth < innerWidth - 24 ? event.clientX + 14 : event.clientX - 14 - tip.offsetWidth}px`;
    tip.style.top = `${Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 8)}px`;
  }
  document.addEventListener("pointermove", showTip);
  document.addEventListener("scroll", showTip, { passive: true });

  document.addEventListener("pointerdown", (event) => {
    const host = event.target.closest?.("[data-chart]");
    if (host?.chart && event.button === 0 && !scene.growing) kindOf(host).press(host, event, scene, room, hosts().indexOf(host));
  });

  /** Take up a chart's tool, or put it down. Putting the zoom down zooms out again. */
  function toggle(button, host) {
    const taken = button.getAttribute("aria-pressed") !== "true";
    for (const tool of button.parentElement.querySelectorAll("[data-tool]")) tool.setAttribute("aria-pressed", taken && tool === button);
    if (!taken) host.zoomed = null;
    draw();
  }

  // Buttons that are drawn anew with every change say what they do in data attributes.
  document.addEventListener("click", ({ target }) => {
    const button = target.closest?.("#tradeoffs-body button");
    const host = button?.closest(".figure")?.querySelector("[data-chart]");
    const { unfilter, focus, refine, tool, trait, ownEdges, save: format, shortlist: designs } = button?.dataset ?? {};
    if (designs) shortlist(JSON.parse(designs));
    if (refine) set("refine", { data: performance.now() });
    if (focus) set("focus", { data: { place: Number(focus), aid: document.querySelector("#tradeoffs-aid :checked").value } });
    if (tool) toggle(button, host);
    if (trait) room.filter(processes.pressed(scene, button.dataset));
    if (ownEdges) button.setAttribute("aria-pressed", !scene.ownEdges);
    if (ownEdges) draw();
    if (format && host?.chart) save(host, button.dataset, processes.key(scene), kindOf(host).below?.(host, scene));
    if (unfilter) room.filter(Object.fromEntries((unfilter === "all" ? Object.keys(scene.filters) : [unfilter]).map((name) => [name, null])));
  });
})();
