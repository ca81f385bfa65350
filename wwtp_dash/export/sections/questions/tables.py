"""Designs in columns, for answers that set a few of them side by side."""

from collections.abc import Mapping, Sequence

from wwtp_dash.display import Display
from wwtp_dash.export.content import Cell, Column, Row, Table
from wwtp_dash.export.sections.comparison import difference, scaled_unit
from wwtp_dash.quantities import Design

KEYS = ("TC", "QI", "Va", "As", "h", "GS", "SRT", "r", "DO", "MLSS", "TSS", "N")


def in_columns(
    designs: Mapping[str, Design | None],
    display: Display,
    keys: Sequence[str] = KEYS,
    baseline: str | None = None,
    title: str = "",
) -> Table:
    """A row for each quantity, with differences from the design that `baseline` names. A missing design is blank."""
    reference = designs.get(baseline or "") or {}
    rows: list[Row] = []
    for key in keys:
        values = [design[key] if design else None for design in designs.values()]
        unit, factor = scaled_unit(display, key, values)
        cells = [Cell(None if x is None else x * factor, note=difference(x, reference.get(key))) for x in values]
        rows.append([display.name(key), unit, *cells])
    note = f"Percentages are differences from “{baseline}”." if reference and len(designs) > 1 else ""
    return Table(title, [Column(""), Column("Unit"), *map(Column, designs)], rows, note)
