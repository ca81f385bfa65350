"""Ids of the Biofilm page's components."""

from typing import Any

PAGE = "biofilm-page"
SUBJECT = "biofilm-subject"
"""{"study", "run"}: what the page shows."""
SEEN = "biofilm-seen"
"""The study as this tab last saw it."""
JOB = "biofilm"
RUN = "biofilm-run"
TABS = "biofilm-tabs"
NOTICES = "biofilm-notices"
EXPORT = "biofilm-export"
SHORTLIST = "biofilm-shortlist"


def of(kind: str, key: Any) -> dict[str, Any]:
    """The id of one of several components of a kind. `key` may be a wildcard."""
    return {"type": f"biofilm-{kind}", "key": key}
