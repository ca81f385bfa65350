"""Ids of the Trade-offs page. The scripts in assets/tradeoffs/ know some of them too."""

from typing import Any

BODY = "tradeoffs-body"
RUN = "tradeoffs-run"
GROWING = "tradeoffs-growing"
GROWN = "tradeoffs-grown"
JOB = "tradeoffs"

SOURCE = "tradeoffs-source"
SHEET = "tradeoffs-sheet"
FILTERS = "tradeoffs-filters"
PREFERENCES = "tradeoffs-preferences"
FOCUS = "tradeoffs-focus"
TYPED_LIMIT = "tradeoffs-typed-limit"
CLICKED = "tradeoffs-clicked"

SUGGESTION = "tradeoffs-suggestion"
COUNT = "tradeoffs-count"
CHIPS = "tradeoffs-chips"
LIMITS = "tradeoffs-limits"
COLOUR = "tradeoffs-colour"
ZOOM = "tradeoffs-zoom"
REFINE = "tradeoffs-refine"
PARALLEL_AXES = "tradeoffs-parallel-axes"
TABLE = "tradeoffs-table"

AID = "tradeoffs-aid"
CRITERIA = "tradeoffs-criteria"
CONTROLS = "tradeoffs-controls"
OPTIONS = "tradeoffs-options"
SHORTLIST_TAB = "tradeoffs-shortlist-tab"


def part(kind: str, which: Any) -> dict[str, Any]:
    """The id of one of several like parts, such as ("title", 0) or ("limit", "TC")."""
    return {"type": f"tradeoffs-{kind}", "which": which}
