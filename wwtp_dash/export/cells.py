"""Tables as they are read: every cell with its text, and every column with its alignment."""

import re
from dataclasses import dataclass, replace
from math import isfinite

from wwtp_dash.display import number
from wwtp_dash.export.content import Cell, Column, Row, Table

BLANK = "–"
_FIGURE = re.compile(r"[\d.,]+ .{1,20}$")


@dataclass(frozen=True)
class ShownTable:
    """A table whose cells all hold text. `numeric` says which columns are aligned to the right."""

    columns: list[Column]
    numeric: list[bool]
    rows: list[list[Cell]]

    def is_heading(self, row: list[Cell]) -> bool:
        """Whether the row is a sub-heading across the table."""
        return len(row) == 1 < len(self.columns)


def cells_of(row: Row) -> list[Cell]:
    """The row with every value in a `Cell`."""
    return [value if isinstance(value, Cell) else Cell(value) for value in row]


def number_text(value: float | None, decimals: int | None = None) -> str:
    """A number with `decimals` places, or else with sensible digits."""
    if value is None or not isfinite(value):
        return BLANK
    return number(value) if decimals is None else f"{value:z,.{decimals}f}"


def sensible_decimals(value: float) -> int:
    """How many decimals `number_text` gives to `value`."""
    text = number(value)
    return 6 if "e" in text else len(text.partition(".")[2])


def decimals_of(cell: Cell, column: Column) -> int | None:
    """The cell's own number of decimals, or else its column's."""
    return column.decimals if cell.decimals is None else cell.decimals


def numeric_columns(table: Table) -> list[bool]:
    """Which columns are aligned to the right: those of picks, of numbers, and of figures with their units."""
    rows = [cells_of(row) for row in table.rows]

    def holds_figures(place: int) -> bool:
        values = [row[place].value for row in rows if place < len(row) and row[place].value not in (None, "")]
        texts = [value for value in values if isinstance(value, str)]
        return len(texts) < len(values) or (place > 0 and bool(texts) and all(_FIGURE.match(text) for text in texts))

    return [bool(column.colour) or holds_figures(place) for place, column in enumerate(table.columns)]


def shown(table: Table) -> ShownTable:
    """The table with its numbers written out."""
    rows = [list(map(_written, cells_of(row), table.columns)) for row in table.rows]
    return ShownTable(list(table.columns), numeric_columns(table), rows)


def _written(cell: Cell, column: Column) -> Cell:
    if isinstance(cell.value, str):
        return cell
    return replace(cell, value=number_text(cell.value, decimals_of(cell, column)))
