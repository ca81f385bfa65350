// Trade-offs: every gesture edits one filter state here, at once and in order, and the server draws what follows.
// The state has the shape of decide.Filters, in the units that the axes show. The ids are those of ui/tradeoffs/ids.py.
(() => {
  const EMPTY = { ranges: {}, outlines: [] };
  const UNMARKED = { passes: "", picks: {}, limits: {} };
  const MOST_CORNERS = 300;
  const REACH = 5; // Pixels from a line within which the pointer is on it.
  const GROUPED = /^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
  let state = EMPTY;
  let storageKey = "";
  let marks = UNMARKED;

  const id = (name) => `tradeoffs-${name}`;
  const set = (name, props) => window.dash_clientside.set_props(id(name), props);
  const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
  const plot = (element) => element?.querySelector(".js-plotly-plot");
  const rounded = (value) => Number(value.toPrecision(7));

  function commit(next) {
    if (same(next, state)) return;
    state = next;
    sessionStorage.setItem(storageKey, JSON.stringify(state));
    set("filters", { data: state });
  }

  /** The state with these ranges replaced. One with both sides open is removed. */
  function withRanges(edits) {
    const all = Object.entries({ ...state.ranges, ...edits });
    const closed = all.map(([key, range]) => [key, { low: range?.low ?? null, high: range?.high ?? null }]);
    return { ...state, ranges: Object.fromEntries(closed.filter(([, { low, high }]) => low !== null || high !== null)) };
  }

  const between = (ends) => ({ low: rounded(Math.min(...ends)), high: rounded(Math.max(...ends)) });
  const otherOutlines = (x, y) => state.outlines.filter((outline) => outline.x !== x || outline.y !== y);

  /** The value and the component of the one input that fired. */
  function fired() {
    const { triggered, triggered_id: source } = window.dash_clientside.callback_context;
    return triggered.length === 1 ? [triggered[0].value, source] : [];
  }

  function shortlist(designs) {
    set("clicked", { data: { designs, at: performance.now() } });
  }

  // The table's column filters and the ranges are two spellings of one thing.
  function toColumnFilter({ low, high }) {
    if (low === null) return { filterType: "number", type: "atMost", filter: high };
    if (high === null) return { filterType: "number", type: "atLeast", filter: low };
    return { filterType: "number", type: "between", filter: low, filterTo: high };
  }

  function fromColumnFilter({ type, filter, filterTo }) {
    if (!Number.isFinite(filter)) return null;
    if (type === "between") return between([filter, filterTo]);
    return type === "atMost" ? { high: filter } : { low: filter };
  }

  const mapValues = (object, change) => Object.fromEntries(Object.entries(object).map(([k, v]) => [k, change(v)]));

  function connect(table) {
    table.setGridOption("doesExternalFilterPass", (row) => marks.passes[row.data.index] === "1");
    table.setGridOption("isExternalFilterPresent", () => true);
    table.addEventListener("filterChanged", ({ source }) => {
      if (source !== "columnFilter") return;
      const cleared = mapValues(state.ranges, () => null);
      commit(withRanges({ ...cleared, ...mapValues(table.getFilterModel(), fromColumnFilter) }));
    });
    table.addEventListener("cellClicked", ({ data }) => shortlist([[data.index, ""]]));
    table.addEventListener("cellKeyDown", ({ data, event }) => event.key === "Enter" && shortlist([[data.index, ""]]));
  }
  const connected = new WeakSet();

  window.dash_clientside = window.dash_clientside || {};
  window.dash_clientside.tradeoffs = {
    /** Filters outlive a reload and a visit to another page, for each run of each tab. */
    open(source) {
      storageKey = `${id("filters")} ${source.run} ${source.units}`;
      marks = UNMARKED;
      state = JSON.parse(sessionStorage.getItem(storageKey)) ?? EMPTY;
      return state;
    },

    select() {
      const [selection, source] = fired();
      if (!selection?.range && !selection?.lassoPoints) return;
      const { x, y } = plot(document.querySelectorAll(".tradeoffs-projection")[source.which]).layout.meta;
      if (selection.range) {
        commit(withRanges({ [x]: between(selection.range.x), [y]: between(selection.range.y) }));
      } else {
        const lasso = selection.lassoPoints;
        const step = Math.ceil(lasso.x.length / MOST_CORNERS);
        const corners = lasso.x.map((across, i) => [rounded(across), rounded(lasso.y[i])]).filter((_, i) => i % step === 0);
        if (corners.length > 2) commit({ ...state, outlines: [...otherOutlines(x, y), { x, y, corners }] });
      }
      window.dash_clientside.set_props(source, { selectedData: null }); // Or the same box again would not count.
    },

    click() {
      const index = fired()[0]?.points[0]?.customdata?.[0];
      if (index !== undefined) shortlist([[index, ""]]);
    },

    /** Plotly reports only the latest brush, by the axis's place; a moved axis comes as the whole list. */
    brush(restyle) {
      if (!restyle) return;
      const { dimensions } = plot(document.getElementById(id("parallel"))).data[0];
      for (const [path, value] of Object.entries(restyle[0])) {
        const place = path.match(/^dimensions\[(\d+)\]\.constraintrange$/)?.[1];
        const ends = [value ?? []].flat(3).filter(Number.isFinite);
        if (place) commit(withRanges({ [dimensions[place].name]: ends.length ? between(ends) : null }));
        if (path === "dimensions") set("parallel-axes", { value: dimensions.map(({ name }) => name) });
      }
      set("parallel", { restyleData: null });
    },

    typeLimit(typed) {
      if (typed) commit(withRanges(typed.ranges));
    },

    /** Bring the limits' fields and the table into step with what the server has just drawn. */
    async follow(next) {
      if (!next) return;
      for (const [which, value] of Object.entries(next.limits)) {
        if (value === (marks.limits[which] ?? "")) continue;
        window.dash_clientside.set_props({ type: id("limit"), which }, { value, error: null });
      }
      const repaint = !same(next.picks, marks.picks);
      marks = next;
      const table = await window.dash_ag_grid.getApiAsync(id("table")).catch(() => null);
      if (!table || table.isDestroyed()) return;
      if (repaint || !connected.has(table)) table.refreshCells({ columns: ["pick"], force: true });
      if (!connected.has(table)) connect(table);
      connected.add(table);
      const model = mapValues(state.ranges, toColumnFilter);
      if (same(model, table.getFilterModel())) table.onFilterChanged();
      else table.setFilterModel(model);
    },
  };

  /** The passing design whose line is under the pointer. Plotly's own hover event names the wrong line. */
  function lineAt({ target, clientX, clientY }) {
    if (!target.matches?.("#tradeoffs-parallel canvas")) return null;
    const graph = target.closest(".js-plotly-plot");
    const [{ dimensions, meta }, { l, r, t, b }] = [graph.data[0], graph.layout.margin];
    const box = graph.getBoundingClientRect();
    const place = ((clientX - box.left - l) / (box.width - l - r)) * (dimensions.length - 1);
    const [left, right] = [dimensions[Math.floor(place)], dimensions[Math.floor(place) + 1]];
    if (!left || !right) return null;
    const height = ({ values, range: [low, high] }, row) => ((values[row] - low) / (high - low)) * (box.height - t - b);
    let nearest = null;
    meta.indices.forEach((index, row) => {
      const passing = height(left, row) + (height(right, row) - height(left, row)) * (place % 1);
      const distance = Math.abs(box.bottom - b - clientY - passing);
      if (marks.passes[index] === "1" && distance < (nearest?.distance ?? REACH)) nearest = { index, row, distance };
    });
    return nearest && { ...nearest, dimensions, brief: meta.brief };
  }

  document.addEventListener("mousemove", (event) => {
    const tip = document.querySelector(".tradeoffs-tip");
    if (!tip) return;
    const line = event.buttons ? null : lineAt(event);
    tip.hidden = !line;
    if (!line) return;
    const texts = line.dimensions.map(({ name, values }) => {
      const [label, unit, places] = line.brief[name];
      const digits = { minimumFractionDigits: places, maximumFractionDigits: places };
      return `${label}: ${values[line.row].toLocaleString("en-GB", digits)} ${unit}`;
    });
    tip.textContent = texts.join("\n");
    tip.style.left = `${Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 24)}px`;
    tip.style.top = `${Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 8)}px`;
  });

  // Buttons that the server draws anew with every change say what they do in data attributes.
  document.addEventListener("click", (event) => {
    const { target } = event;
    if (!target.closest?.("#tradeoffs-body")) return;
    const line = lineAt(event);
    if (line) shortlist([[line.index, ""]]);
    const { unfilter, focus, refine, shortlist: designs } = target.closest("button")?.dataset ?? {};
    if (designs) shortlist(JSON.parse(designs));
    if (refine) set("refine", { data: performance.now() });
    if (focus) set("focus", { data: { place: Number(focus), aid: document.querySelector("#tradeoffs-aid :checked").value } });
    if (unfilter) {
      const [kind, x, y] = unfilter.split(" ");
      if (kind === "range") commit(withRanges({ [x]: null }));
      else commit(kind === "outline" ? { ...state, outlines: otherOutlines(x, y) } : EMPTY);
    }
  });

  window.dashAgGridFunctions = Object.assign(window.dashAgGridFunctions || {}, {
    tradeoffsPass: () => true,
    tradeoffsLetter: ({ data }) => marks.picks[data.index]?.letter ?? "",
    // A comma marks thousands where the table's own cells would have one, and decimals anywhere else.
    tradeoffsNumber: (text) => (text ? Number(text.replaceAll(",", GROUPED.test(text) ? "" : ".")) : null),
  });
  window.dashAgGridComponentFunctions = Object.assign(window.dashAgGridComponentFunctions || {}, {
    TradeoffsPick({ data }) {
      const pick = marks.picks[data.index];
      const look = { className: "pick-letter", style: { background: pick?.colour } };
      return pick ? window.React.createElement("span", look, pick.letter) : null;
    },
  });
})();
