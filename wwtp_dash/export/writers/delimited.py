"""Designs as a CSV file."""

import csv
from io import StringIO
from math import isfinite

from wwtp_dash.errors import UserError
from wwtp_dash.export.cells import cells_of
from wwtp_dash.export.content import Table
from wwtp_dash.export.dossier import Dossier
from wwtp_dash.export.names import printable
from wwtp_dash.export.sections import data

FORMULA_STARTS = ("=", "+", "-", "@")


def write(dossier: Dossier) -> bytes:
    table = (data.picks_table if dossier.picks_only else data.designs_table)(dossier, with_inputs=True)
    if not table.rows:
        lacking = "Nothing is picked yet" if dossier.picks_only else "This run has no list of designs"
        raise UserError(f"{lacking}. The workbook (.xlsx) holds all the results.")
    return render(printable(table))


def render(table: Table) -> bytes:
    """UTF-8 with the mark by which Excel knows it, and numbers with all their digits."""
    out = StringIO()
    writer = csv.writer(out, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(column.heading for column in table.columns)
    writer.writerows([_field(cell.value) for cell in cells_of(row)] for row in table.rows)
    return out.getvalue().encode("utf-8-sig")


def _field(value: float | str | None) -> float | str:
    """Text that a spreadsheet would run as a formula gets the apostrophe that marks it as text."""
    if isinstance(value, str):
        return "'" + value if value.lstrip().startswith(FORMULA_STARTS) else value
    return value if value is not None and isfinite(value) else ""
