"""Every design of the run as a table. It is sent once; the browser then hides the rows that a filter removes."""

from dataclasses import replace
from typing import Any

import numpy as np
from dash.development.base_component import Component

from wwtp_dash.palette import pick_colour, pick_letter
from wwtp_dash.quantities import MONEY
from wwtp_dash.ui.components import card, grid
from wwtp_dash.ui.tradeoffs import ids
from wwtp_dash.ui.tradeoffs.axes import Axis
from wwtp_dash.ui.tradeoffs.scene import Scene

FIRST_COLUMNS = ("TC", "QI", "compliance", "Va", "As", "h", "GS", "footprint", "N")

# A column's filter only edits the page's filter state. It hides no row itself, or it could disagree with the count.
_PASS = {"function": "tradeoffsPass"}
_RANGE_FILTER = {
    "filterOptions": [
        {"displayKey": "atMost", "displayName": "At most", "predicate": _PASS, "numberOfInputs": 1},
        {"displayKey": "atLeast", "displayName": "At least", "predicate": _PASS, "numberOfInputs": 1},
        {"displayKey": "between", "displayName": "Between", "predicate": _PASS, "numberOfInputs": 2},
    ],
    "maxNumConditions": 1,
    "buttons": ["reset", "apply"],
    "closeOnApply": True,
    "allowedCharPattern": r"\d\-\,\.",
    "numberParser": {"function": "tradeoffsNumber(params)"},
}


def panel(scene: Scene, writable: bool) -> Component:
    """The table, cheapest first, with the main quantities in front."""
    axes = [scene.axes[key] for key in scene.table.having([*FIRST_COLUMNS, *scene.axes])]
    values = np.column_stack([axis.shown(scene.table) for axis in axes])
    rows = [{"index": index, "values": row} for index, row in zip(scene.table.indices.tolist(), values, strict=True)]
    mark = {
        "colId": "pick",
        "headerName": "Pick",
        "valueGetter": {"function": "tradeoffsLetter(params)"},
        "cellRenderer": "TradeoffsPick",
        "sortingOrder": ["desc", None],
        "pinned": "left",
        "width": 62,
    }
    table = grid(
        ids.TABLE,
        height=f"{8 + 1.9 * min(len(rows), 9):.1f}rem",
        rowData=rows,
        columnDefs=[mark, *(_column(place, axis) for place, axis in enumerate(axes))],
        getRowId="'design-' + params.data.index",
        dashGridOptions={"localeText": {"noMatchingRows": "No design passes every filter."}},
    )
    lead = "Sort or filter by any column." + (" Click a row, or press Enter on it, to pick it." if writable else "")
    return card(table, title="Every design", lead=lead, className="tradeoffs-table")


def _column(place: int, axis: Axis) -> dict[str, Any]:
    if axis.quantity.unit == MONEY:  # The cheapest designs, which come first, differ in the fourth digit.
        axis = replace(axis, decimals=axis.decimals + 1)
    return {
        "colId": axis.key,
        "headerName": axis.label,
        "headerTooltip": axis.quantity.explanation,
        "valueGetter": {"function": f"params.data.values[{place}]"},
        "valueFormatter": {"function": f"params.value == null ? '–' : d3.format('{axis.format}')(params.value)"},
        "type": "rightAligned",
        "filter": "agNumberColumnFilter",
        "filterParams": _RANGE_FILTER,
        "initialSort": "asc" if axis.key == "TC" else None,
        "width": 128,
    }


def marks(scene: Scene) -> dict[str, Any]:
    """What the browser needs to keep the table in step: a 1 or a 0 for each place in the run's list, and the picks."""
    passes = np.full(scene.table.indices[-1] + 1, b"0")
    passes[scene.passing.indices] = b"1"
    picks = {
        str(pick.index): {"letter": pick_letter(pick.slot), "colour": pick_colour(pick.slot)}
        for pick in scene.picks
        if pick.index is not None
    }
    return {"passes": passes.tobytes().decode(), "picks": picks}
