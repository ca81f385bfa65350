"""The ids of the Stress page."""

from typing import Any

JOB = "stress"
PLACE = "stress-place"
"""A store of the page's `study`, `run`, `view` and `scenario`."""
RESULTS = "stress-results"
RUN = "stress-run"
SCENARIO = "stress-scenario"
FILE = "stress-file"
SERIES_NOTES = "stress-series-notes"


def field(key: Any) -> dict[str, Any]:
    return {"stress-field": key}


def series(part: Any = "data") -> dict[str, Any]:
    """The store of an uploaded series. Its id is a pattern because only one form has it."""
    return {"stress-series": part}
