"""Tables and bars that several of the biofilm sections draw."""

from collections.abc import Callable, Mapping, Sequence

from wwtp_dash.biofilm import words
from wwtp_dash.biofilm.quantities import YEARLY
from wwtp_dash.display import Conversion, Display
from wwtp_dash.export.content import Bars, BarSeries, Cell, Column, Table, Tone
from wwtp_dash.export.sections.inputs import as_given
from wwtp_dash.quantities import Design

REGULAR = "Regular operation"
_TONES: dict[str, Tone] = {"accepted": "good", "rejected": "warning"}


class InThousands(Display):
    """For axes and tables, where a yearly sum to the last unit of money would claim too much."""

    def conversion(self, unit: str, us_unit: str = "") -> Conversion:
        if unit == YEARLY:
            return Conversion(f"k{' ' * (len(self.currency) > 1)}{self.currency}/y", 1e-3)
        return super().conversion(unit, us_unit)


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
    """One row an alternative, with the quantities `keys`.

    Step 4 gives `cell`, to mark values, and gets every outcome. Earlier steps name only the outcomes that they decide.
    """
    shown = cell or (lambda alternative, key: Cell(display.value(key, alternative[key])))
    names = [display.name(key).removeprefix("Effluent ") for key in keys]
    columns = [Column("Dose", display.unit("dose"))]
    columns += [Column(name[0].upper() + name[1:], display.unit(key)) for name, key in zip(names, keys, strict=True)]
    rows = [
        [as_given(display.value("dose", each["dose"])), *(shown(each, key) for key in keys)] for each in alternatives
    ]
    outcomes = [outcome_cell(each) if cell or each["verdict"] not in _TONES else None for each in alternatives]
    if any(outcomes):
        columns.append(Column("Outcome"))
        rows = [[*row, outcome or Cell("")] for row, outcome in zip(rows, outcomes, strict=True)]
    return Table(title, columns, rows, note)


def shares(title: str, label: str, parts: Mapping[str, Mapping[str, float]], note: str = "") -> Bars:
    """A stacked bar for each way to run the works, from `parts[way][item]` in display units."""
    items = next(iter(parts.values()))
    series = [BarSeries(item, [values[item] for values in parts.values()]) for item in items]
    return Bars(title, label, list(parts), series, stacked=True, horizontal=True, note=note)
