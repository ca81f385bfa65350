"""Picks side by side: their differences from a baseline, their costs by item, and their effluent against the limits."""

from collections.abc import Iterable, Sequence

from wwtp_dash.decide.words import listed
from wwtp_dash.display import Display
from wwtp_dash.export.content import Bars, BarSeries, Block, Cell, Column, Limit, Row, Section, Table, Text
from wwtp_dash.export.dossier import Dossier, Option
from wwtp_dash.export.plots import shortened
from wwtp_dash.export.sections.stacks import cost_series
from wwtp_dash.plant.costs import ITEMS
from wwtp_dash.plant.rules import TOLERANCE
from wwtp_dash.quantities import DESIGN_VARIABLES, MONEY, SHARE, Design
from wwtp_dash.study.cautions import LOWEST_NITROGEN, price_note
from wwtp_dash.study.differences import briefly, differences
from wwtp_dash.study.layouts import LAYOUTS, Process
from wwtp_dash.study.quotes import beyond_quotes

COST_BASES = ("TC", "cost_per_m3", "cost_per_pe")
GROUPS = {
    "Cost": ("TC", "investment", "operation", "cost_per_m3", "cost_per_pe", "yearly_cost", "cost_per_household"),
    "Size": ("Va", "added_Va", "lanes", "As", "added_As", "settlers", "h", "footprint", "GS", "blower_power"),
    "Effluent": ("QI", "COD", "BOD", "TSS", "N", "N_warm", "NH4", "inorganic_N", "P", "P_warm"),
    "Energy and carbon": ("electricity", "CO2e"),
    "Operation": (*(key for key in DESIGN_VARIABLES if key not in ("Va", "As")), "MLSS", "sludge"),
    "Uncertainty": ("compliance", "TC_P10", "TC_P90"),
}


def sections(dossier: Dossier) -> list[Section]:
    picks, display = dossier.featured, dossier.display
    if not picks:
        return []
    baseline = dossier.recommended or picks[0]
    blocks: list[Block] = [*cautions(picks, baseline, display), side_by_side(picks, baseline, display)]
    blocks += [cost_bars(picks, display), cost_table(picks, display)]
    if effluent := effluent_bars(picks, baseline, display):
        blocks.append(effluent)
    return [Section("Side by side", blocks)]


def process_name(design: Design) -> str:
    """What is built, in words. Empty on a basis whose designs do not say."""
    return Process.of(design).name if "layout" in design else ""


def process_rows(picks: Sequence[Option], *leading: str) -> list[Row]:
    """The row of a table of picks that names their processes, if they have any."""
    names = [process_tag(Process.of(pick.design)) if "layout" in pick.design else None for pick in picks]
    return [["Process", *leading, *names]] if any(names) else []


def process_tag(process: Process) -> str:
    """What a layout's name has in brackets is short enough for a column: "UCT + filter"."""
    short = LAYOUTS[process.layout].name.removesuffix(")").rpartition("(")[2]
    return short[0].upper() + short[1:] + " + filter" * process.filter + " + carbon" * process.carbon


def difference(value: float | None, reference: float | None) -> str:
    """How far `value` is from `reference`, as "+6.2 %". Empty when that is nothing, or cannot be said."""
    if value is None or not reference:
        return ""
    percent = 100 * (value / reference - 1)
    return "" if abs(percent) < 0.05 else f"{percent:+,.{1 if abs(percent) < 9.95 else 0}f} %".replace("-", "−")


def scaled_unit(display: Display, key: str, values: Iterable[float | None]) -> tuple[str, float]:
    """The unit to list stored `values` in, and the factor that takes them there. Large sums of money go in millions."""
    unit = display.unit(key)
    if display.quantity(key).unit in (MONEY, f"{MONEY}/y") and any(value and value >= 1e6 for value in values):
        return f"M{' ' * (len(display.currency) > 1)}{unit}", 1e-6
    return unit, display.value(key, 1.0)


def cautions(picks: Sequence[Option], baseline: Option, display: Display) -> list[Text]:
    """Why some of the picks are not like for like with the baseline, or have a cost that is less sure."""
    letters: dict[str, list[str]] = {}
    for pick in picks:
        if changed := differences(pick.study, baseline.study, display):
            letters.setdefault(briefly(changed, 3), []).append(pick.letter)
    found = [
        Text(f"{listed(some)} had other inputs than {baseline.letter}. {changes}.", "warning")
        for changes, some in letters.items()
    ]
    if foreign := [f"{p.letter} is in {p.study.currency}" for p in picks if p.study.currency != display.currency]:
        found.append(Text(f"Costs are not converted to {display.currency}: {', '.join(foreign)}.", "bad"))
    unsure = [f"{pick.letter} · {text}" for pick in picks for text in beyond_quotes(pick.study, [pick.design])]
    return [*found, Text(" ".join(unsure), "warning")] if unsure else found


def hopeful(picks: Sequence[Option], display: Display) -> list[str]:
    """A sentence on the picks whose nitrogen is lower than the model can vouch for, if there are any."""
    solved = [pick for pick in picks if pick.study.basis == "design" and pick.design["converged"]]
    letters = [pick.letter for pick in solved if min(pick.design["N"], pick.design["N_warm"]) < LOWEST_NITROGEN]
    low = display.text("N", LOWEST_NITROGEN, chosen=True)
    said = f"Nitrogen under {low} in a season, as in {listed(letters)}, is hopeful: few real plants reach it."
    return [said] if letters else []


def _columns(first: str, picks: Sequence[Option]) -> list[Column]:
    return [Column(first), Column("Unit"), *(Column(shortened(pick.label, 28), colour=pick.colour) for pick in picks)]


def side_by_side(picks: Sequence[Option], baseline: Option, display: Display) -> Table:
    rows: list[Row] = [*process_rows(picks, ""), ["Meets every rule", "", *map(_feasibility, picks)]]
    for group, keys in GROUPS.items():
        known = [key for key in keys if any(pick.design.get(key) is not None for pick in picks)]
        if known:
            rows += [[group], *(_row(key, picks, baseline, display) for key in known)]
    note = "A red value is over its limit."
    if len(picks) > 1:
        note = f"Percentages are differences from design {baseline.letter}, and the best of a row is in bold. {note}"
    return Table("", _columns("", picks), rows, " ".join([note, *hopeful(picks, display)]))


def _feasibility(pick: Option) -> Cell:
    return Cell("yes", "good") if pick.design["feasible"] else Cell("no", "bad", bold=True)


def _row(key: str, picks: Sequence[Option], baseline: Option, display: Display) -> Row:
    quantity, values = display.quantity(key), [pick.design.get(key) for pick in picks]
    unit, factor = scaled_unit(display, key, values)
    known = [value for value in values if value is not None]
    best, worst = (max(known), min(known)) if quantity.better == "high" else (min(known), max(known))
    contested = bool(quantity.better and difference(best, worst))

    def cell(pick: Option, value: float | None) -> Cell:
        if value is None:
            return Cell(None)
        # A percentage across two currencies, or of a percentage, would mislead.
        foreign = MONEY in quantity.unit and pick.study.currency != baseline.study.currency
        note = "" if foreign or quantity.unit == SHARE else difference(value, baseline.design.get(key))
        over = (pick.design["margins"].get(key) or 0) < -TOLERANCE
        bold, whole = contested and not difference(value, best), isinstance(value, int) and not quantity.unit
        return Cell(value * factor, "bad" if over else "plain", bold=bold, note=note, decimals=0 if whole else None)

    return [quantity.name, unit, *map(cell, picks, values)]


def _items(picks: Sequence[Option], basis: str, display: Display) -> tuple[str, dict[str, list[float]]]:
    """The unit, and each item's part of every pick's `basis`. All three bases are in proportion to the total cost."""
    unit, factor = scaled_unit(display, basis, (pick.design[basis] for pick in picks))
    return unit, {
        key: [p.design["costs"].get(key, 0.0) / p.design["TC"] * p.design[basis] * factor for p in picks]
        for key in ITEMS
        if any(pick.design["costs"].get(key) for pick in picks)
    }


def cost_bars(picks: Sequence[Option], display: Display, basis: str = "TC") -> Bars:
    """Stacked costs, in all or else per m³ or per person, as `basis` (one of `COST_BASES`) says."""
    unit, items = _items(picks, basis, display)
    return Bars(
        "Where the money goes",
        f"{display.name(basis)} ({unit})",
        [f"{pick.letter} · {Display.of(pick.study).text(basis, pick.design[basis])}" for pick in picks],
        cost_series([{key: values[place] for key, values in items.items()} for place in range(len(picks))]),
        stacked=True,
        horizontal=True,
        note="Investment is in blues and operation in browns. " + price_note(picks[0].study),
    )


def cost_table(picks: Sequence[Option], display: Display, basis: str = "TC") -> Table:
    unit, items = _items(picks, basis, display)
    totals = [sum(parts) for parts in zip(*items.values(), strict=True)]
    decimals = max(4 - len(f"{max(totals, default=0):.0f}"), 0)

    def row(name: str, values: Iterable[float], bold: bool = False) -> Row:
        return [Cell(name, bold=bold), unit, *(Cell(value, bold=bold, decimals=decimals) for value in values)]

    rows: list[Row] = []
    for heading, invested in (("Investment", True), ("Operation", False)):
        lines = [row(ITEMS[key].name, values) for key, values in items.items() if ITEMS[key].investment == invested]
        rows += [[heading], *lines] if lines else []
    rows.append(row("In all", totals, bold=True))
    return Table("Costs by item", _columns("", picks), rows, display.quantity(basis).explanation)


def effluent_bars(picks: Sequence[Option], baseline: Option, display: Display) -> Bars | None:
    """Every pick against the baseline's limits, so that bars of one height mean the same water. None with no limit."""
    limits = baseline.study.effluent_limits(margin=False)
    if not limits:
        return None
    names = {key: display.quantity(key).symbol or "Inorganic N" for key in limits}
    series = [
        BarSeries(shortened(pick.label, 24), [_share(pick.design, key, limits[key]) for key in limits], pick.colour)
        for pick in picks
    ]
    seasons = " Nitrogen and phosphorus are those of the worse season." * ("N_warm" in baseline.design)
    differ = any(pick.study.effluent_limits(margin=False) != limits for pick in picks)
    return Bars(
        "Effluent against the limits",
        "Share of the limit (%)",
        [f"{names[key]} ≤ {display.text(key, limit, chosen=True)}" for key, limit in limits.items()],
        series,
        [Limit(100, "Limit")],
        note=f"Lower is cleaner.{seasons}" + f" These are the limits of design {baseline.letter}." * differ,
    )


def _share(design: Design, key: str, limit: float) -> float | None:
    """In per cent, and in the worse season."""
    values = [design[one] for one in (key, f"{key}_warm") if design.get(one) is not None]
    return 100 * max(values) / limit if values else None
