"""Ids of the Optimize page's components."""

from typing import Any

JOB = "optimize"
STUDY = "optimize-study"
QUESTION = "optimize-question"
RUN = "optimize-run"
SETTINGS = "optimize-settings"
HEADING = "optimize-heading"
SUMMARY = "optimize-summary"
FRONTS = "optimize-fronts"
DETAILS = "optimize-details"
HISTORY = "optimize-history"
WHY = "optimize-why"


def field(name: Any) -> dict[str, Any]:
    """A field of the form that has a `value` and can show an `error`."""
    return {"optimize": "field", "name": name}


def switch(name: Any) -> dict[str, Any]:
    return {"optimize": "switch", "name": name}


def front(place: Any) -> dict[str, Any]:
    return {"optimize": "front", "place": place}


def cure(run: Any, index: Any) -> dict[str, Any]:
    return {"optimize": "cure", "run": run, "index": index}


def delete(run: Any) -> dict[str, Any]:
    return {"optimize": "delete", "run": run}
