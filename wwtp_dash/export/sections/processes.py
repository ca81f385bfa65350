"""The processes that a search compared: each one's cheapest plant, and why the winner wins."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

from wwtp_dash.decide import describe
from wwtp_dash.decide.words import listed
from wwtp_dash.display import Display
from wwtp_dash.export.content import Cell, Column, Drawing, Row, Section, Table, Text
from wwtp_dash.export.dossier import Dossier
from wwtp_dash.export.drawings.lineup import Line, lineup
from wwtp_dash.export.plots import shortened
from wwtp_dash.export.sections.comparison import difference, scaled_unit
from wwtp_dash.export.sections.winner import is_tie, why_it_wins, yearly
from wwtp_dash.quantities import Design
from wwtp_dash.study.layouts import ANAEROBIC, ANOXIC, LAYOUTS, Process

TITLE = "The processes considered"
FIGURES = {
    "TC": "Total cost",
    "investment": "Investment",
    "footprint": "Land",
    "electricity": "Energy",
    "iron": "Iron",
    "acid": "Acid",
    "cake": "Sludge",
    "N": "N",
    "P": "P",
}


class Entry(NamedTuple):
    """A process with its cheapest plant, or with `why` it has none. The search of a `dropped` one was cut short."""

    process: Process
    cheapest: Design | None
    why: str
    dropped: bool


@dataclass(frozen=True)
class Ranking:
    """`leaders` holds the best variant of each layout and `others` the rest, both from the cheapest up."""

    leaders: list[Entry]
    others: list[Entry]
    display: Display

    @classmethod
    def of(cls, result: Mapping[str, Any], display: Display) -> Self | None:
        """From a run's result. None unless it compared processes and found a plant."""
        entries = [
            Entry(
                Process(*(one[key] for key in Process._fields)), one["cheapest"], one["why"], one["status"] == "dropped"
            )
            for one in result.get("processes") or ()
        ]
        if len(entries) < 2 or not any(entry.cheapest for entry in entries):
            return None
        best: dict[str, Entry] = {}
        entries.sort(key=lambda entry: (0, entry.cheapest["TC"]) if entry.cheapest else (1, -sum(entry.process[1:])))
        for entry in entries:
            best.setdefault(entry.process.layout, entry)
        return cls(
            list(best.values()), [entry for entry in entries if best[entry.process.layout] is not entry], display
        )

    @property
    def plants(self) -> list[Design]:
        """The winner's, and then those of the other layouts."""
        return [entry.cheapest for entry in self.leaders if entry.cheapest]

    @property
    def headline(self) -> str:
        winner, *rivals = self.plants
        lead = ", but only just" * any(is_tie(winner, rival) for rival in rivals)
        return f"{Process.of(winner).name} is the cheapest of {len(self.leaders + self.others)} processes{lead}"

    def reasons(self, *, brief: bool = False) -> list[str]:
        """The winner against the runner-up, and against the simplest layout that it clearly beats.

        In `brief`, which follows the headline, a tie goes without its causes where there is such a layout.
        """
        winner, *rivals = self.plants
        rivals = rivals or [entry.cheapest for entry in self.others if entry.cheapest]
        if not rivals:
            return ["No other process can meet the limits."]
        clear = [rival for rival in rivals if not is_tie(winner, rival)]
        beaten = min(clear, key=lambda rival: list(LAYOUTS).index(rival["layout"]), default=rivals[0])
        compared = rivals[:1] if beaten is rivals[0] else [rivals[0], beaten]
        said = [
            why_it_wins(winner, rival, self.display, causes=not (brief and clear and is_tie(winner, rival)))
            for rival in compared
        ]
        named = said[: not brief]
        return named + [one.replace(Process.of(winner).name, "It", 1) for one in said[len(named) :]]

    def drawing(self) -> Drawing:
        def line(entry: Entry) -> Line:
            name, design = LAYOUTS[entry.process.layout].name, entry.cheapest
            if design is None:
                return Line(entry.process, name, shortened(entry.why, 95), "Falls short", "")
            gap = "Cheapest" if design is self.plants[0] else difference(design["TC"], self.plants[0]["TC"])
            return Line(entry.process, name, self._how(design), self.display.text("TC", design["TC"]), gap)

        return lineup([line(entry) for entry in self.leaders], iron="metal" in self.plants[0])

    def _how(self, design: Design) -> str:
        """What a plant does about nitrate and phosphorus, for someone who knows none of the names."""
        process = Process.of(design)
        layout = LAYOUTS[process.layout]
        stages = sum(zone.kind == ANOXIC for zone in layout.zones)
        means = ["bacteria"] * layout.has(ANAEROBIC)
        means += [f"{yearly(design['iron'], self.display)} of iron a year"] if design.get("metal", 0) > 0.01 else []
        nitrate = f"nitrate in {stages} stage{'s' * (stages > 1)}" + " with carbon" * process.carbon
        said = f"Removes {nitrate if stages else 'organic matter'}"
        if means:
            return f"{said}, and phosphorus with {listed(means + ['a filter'] * process.filter)}"
        return said + ", and fine solids with a filter" * process.filter

    def table(self, title: str, entries: Sequence[Entry]) -> Table:
        plants = [entry.cheapest for entry in entries if entry.cheapest]
        keys = [key for key in FIGURES if any((design.get(key) or 0) > 1e-3 for design in plants)]
        units = {key: scaled_unit(self.display, key, (design.get(key) for design in plants)) for key in keys}

        def row(entry: Entry) -> Row:
            design = entry.cheapest
            if design is None:
                return [Cell(entry.process.name, "muted", note=entry.why), *[None] * len(keys)]
            worst = {key: max(design[key], design.get(f"{key}_warm") or 0) for key in keys}
            figures = [worst[key] * units[key][1] if worst[key] > 1e-3 else None for key in keys]
            won = design is self.plants[0]
            name = Cell(entry.process.name, bold=won, note="dropped" * entry.dropped)
            return [name, *(Cell(figure, bold=won) for figure in figures)]

        note = "N and P are the effluent's nitrogen and phosphorus, in the worse season."
        if any(entry.dropped for entry in entries):
            note += " A process was dropped once others beat it, so its plant may be a little dearer than its best."
        columns = [Column("Process"), *(Column(FIGURES[key], units[key][0]) for key in keys)]
        return Table(title, columns, [row(entry) for entry in entries], note)

    def tables(self) -> list[Table]:
        found = [self.table("The best variant of each layout", self.leaders)]
        return [*found, self.table("The other variants", self.others)] if self.others else found


def sections(dossier: Dossier) -> list[Section]:
    """A chapter of the report and one slide, if the run compared processes."""
    ranking = Ranking.of(dossier.run.result, dossier.display)
    if ranking is None:
        return []
    drawing = ranking.drawing()
    reasons, choice = ranking.reasons(), _choice(dossier, ranking)
    spoken = map(Text, ranking.reasons(brief=True))
    return [
        Section(TITLE, [*map(Text, reasons), *choice, drawing, *ranking.tables()], ranking.headline),
        Section(TITLE, [replace(drawing, title=""), *spoken, *choice], ranking.headline, "slides"),
    ]


def _choice(dossier: Dossier, ranking: Ranking) -> list[Text]:
    """How the design that is put forward stands to the cheapest process."""
    pick = dossier.recommended or (dossier.picks[0] if dossier.suggested and dossier.picks else None)
    if pick is None or "layout" not in pick.design:
        return []
    ours, cheapest = Process.of(pick.design), Process.of(ranking.plants[0])
    uses = "this process" if ours == cheapest else f"another: {ours.name}"
    if ours != cheapest == Process(ours.layout):
        uses = ours.name.replace(LAYOUTS[ours.layout].name, "this process")
    said = f"The {'recommended' if pick.recommended else 'suggested'} design, {pick.letter}, uses {uses}."
    if ours != cheapest and dossier.designs:
        said += f" {describe(pick.design, dossier.designs, dossier.display)}"
    return [Text(said)]
