"""The answer: the chosen alternative and the shortlist, against regular operation."""

from collections.abc import Sequence

from wwtp_dash.biofilm import words
from wwtp_dash.biofilm.case import Case
from wwtp_dash.biofilm.performance import pollution_charge
from wwtp_dash.biofilm.quantities import COST_ITEMS
from wwtp_dash.decide.words import listed
from wwtp_dash.display import Display
from wwtp_dash.export.content import Bars, Block, Bullets, Cell, Column, Fact, Facts, Row, Section, Table, Text
from wwtp_dash.export.dossier import Option
from wwtp_dash.export.sections.biofilm.common import REGULAR, InThousands, outcome_cell, shares
from wwtp_dash.export.sections.comparison import difference
from wwtp_dash.quantities import Design

SETTINGS = ("dose_N", "dose_P", "dosed_N", "dosed_P", "R", "Qw", "settlers")
RESULTS = {
    "Indices": ("TCI", "OCI", "EQI", "TCI_per_m3", "OCI_per_m3", "EQI_per_m3"),
    "Process": ("removal", "SRT", "MLSS", "sludge", "sludge_yield", "oxygen", "retention"),
    "Effluent": ("COD", "BOD", "TSS", "TN", "NO3", "P", "PO4"),
}
DECIMALS = {"settlers": 0, "NO3": 2, "PO4": 2}


def summary(case: Case, *, stale: bool = False) -> Section:
    """The headline with its figures, or what to relax."""
    blocks: list[Block] = [Bullets(words.advice(case), "What to relax")]
    if case.chosen is not None:
        blocks = [facts(case, case.chosen), total_cost(case, case.chosen)]
    if stale:
        blocks.append(
            Text("The study has changed since this run. These results are for its earlier inputs.", "warning")
        )
    if not case.complete:
        blocks.append(Text(words.ending(case), "warning"))
    return Section("Result", [*blocks, Text(words.SUBSTITUTE, "muted")], words.headline(case), "both")


def facts(case: Case, chosen: Design) -> Facts:
    display, regular = Display.of(case.study), case.regular

    def saving(label: str, key: str, note: str) -> Fact:
        saved = regular[key] - chosen[key]
        return Fact(label, display.text(key, saved), note, "good" if saved > 0 else "bad")

    def setting(key: str) -> Fact:
        return Fact(display.name(key), display.text(key, chosen[key]), f"today {display.text(key, regular[key])}")

    return Facts(
        [
            Fact("Nutrient dose", words.exact(chosen["dose"]), f"COD:N:P {words.recipe(chosen)}"),
            setting("R"),
            setting("Qw"),
            setting("removal"),
            saving("Running costs saved", "OCI", "energy, sludge, nutrients"),
            saving("Total cost index saved", "TCI", "with a price on pollution"),
        ]
    )


def total_cost(case: Case, chosen: Design) -> Bars:
    """Paper E's figure 8."""
    display = InThousands.of(case.study)

    def parts(way: Design) -> dict[str, float]:
        costs = {name: way["costs"][item] for item, name in COST_ITEMS.items()}
        costs["Price on pollution"] = pollution_charge(case.study, way["EQI"])
        return {name: display.value("TCI", cost) for name, cost in costs.items()}

    ways = {REGULAR: parts(case.regular), words.name(chosen): parts(chosen)}
    note = f"{words.price_note(case.study)} The price on pollution is money saved only where it is really charged."
    return shares("What makes up the total cost index", display.label("TCI"), ways, note)


def comparison(case: Case) -> list[Section]:
    """The chosen alternative beside regular operation, with the best before step 4, as in paper E's tables."""
    ways = [(Column(f"Chosen: {words.name(way)}"), way) for way in [case.chosen] if way]
    if (best := case.best_before_refinement) is not None and best is not case.chosen:
        ways.append((Column(f"Best before step 4: {words.name(best)}"), best))
    table = _side_by_side(case, "Every figure, against regular operation", ways, {"Settings": SETTINGS, **RESULTS})
    return [Section("Before and after", [table], level=2)]


def shortlist(case: Case, picks: Sequence[Option]) -> list[Section]:
    """The picks beside regular operation."""
    if not picks:
        return []
    ways = [(Column(pick.label, colour=pick.colour), pick.design) for pick in picks[:6]]
    table = _side_by_side(
        case, "The picks against regular operation", ways, {"": ("dose_N", "dose_P", "R", "Qw", "TCI", "OCI", "EQI")}
    )
    notes = [f"{pick.label}: {pick.note}" for pick in picks if pick.note]
    notes += [f"{pick.label} comes from another run, whose inputs may differ." for pick in picks if pick.index is None]
    notes += [f"{pick.label} is also on the shortlist." for pick in picks[6:]]
    recommended = next((f"{pick.label} is recommended." for pick in picks if pick.recommended), "")
    return [Section("Shortlist", [table, *([Bullets(notes)] if notes else [])], recommended, "both")]


def _side_by_side(
    case: Case, title: str, ways: Sequence[tuple[Column, Design]], groups: dict[str, Sequence[str]]
) -> Table:
    display, regular = InThousands.of(case.study), case.regular

    def against_regular(way: Design, key: str) -> Cell:
        return Cell(display.value(key, way[key]), note=difference(way[key], regular[key]), decimals=DECIMALS.get(key))

    rows: list[Row] = []
    shown = [regular, *(way for _, way in ways)]
    for group, keys in groups.items():
        rows += [[group]] if group else []
        rows += [[display.name(key), display.unit(key), *(against_regular(way, key) for way in shown)] for key in keys]
    today = f"Risk of {listed(regular['risks'])}" if regular["risks"] else None
    rows.append(["Outcome", "", Cell(today, "warning"), *(outcome_cell(way) for _, way in ways)])
    return Table(title, [Column("Quantity"), Column("Unit"), Column(REGULAR), *(column for column, _ in ways)], rows)
