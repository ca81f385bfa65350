"""Tables and bars that several of the biofilm sections draw."""

from collections.abc import Callable, Mapping, Sequence

from wwtp_dash.biofilm import words
from wwtp_dash.display import Display
from wwtp_dash.export.content import Bars, BarSeries, Cell, Column, Table, Tone
from wwtp_dash.quantities import Design

REGULAR = "Regular operation"
_TONES: dict[str, Tone] = {"accepted": "good", "rejected": "warning"}


def outcome_cell(alternative: Design) -> Cell:
    return Cell(words.outcome(alternative), _TONES.get(alternative["verdict"], "bad"))


def alternatives_table(
    title: str,
    display: Display,
    alternatives: Sequence[Design],
    keys: Sequence[str],
    *,
    cell: Callable[[Design, str], Cell] | None = None,
    note: str = "",
) -> Table:
    """One row an alternative: its dose, the quantities `keys` and its outcome. `cell` may mark a value."""
    cell = cell or (lambda alternative, key: Cell(display.value(key, alternative[key])))
    columns = [
        Column("Alternative"),
        *(Column(display.name(key), display.unit(key)) for key in keys),
        Column("Outcome"),
    ]
    rows = [[words.name(each), *(cell(each, key) for key in keys), outcome_cell(each)] for each in alternatives]
    return Table(title, columns, rows, note)


def shares(title: str, label: str, parts: Mapping[str, Mapping[str, float]], note: str = "") -> Bars:
    """A stacked bar for each way to run the works, from `parts[way][item]` in display units."""
    items = next(iter(parts.values()))
    series = [BarSeries(item, [values[item] for values in parts.values()]) for item in items]
    return Bars(title, label, list(parts), series, stacked=True, horizontal=True, note=note)
