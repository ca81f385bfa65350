"""Ids on the Studies page."""

from typing import Any

PAGE = "studies-page"
LIST = "studies-list"
SEARCH = "studies-search"
MORE = "studies-more"
POLL = "studies-poll"
UNDO_BAR = "studies-undo-bar"
UPLOAD = "studies-upload"
DOWNLOAD = "studies-download"
NEW = "studies-new"
DIALOG = "studies-dialog"
DIALOG_STUDY = "studies-dialog-study"
DIALOG_SENT = "studies-dialog-sent"
DIALOG_NAME = "studies-dialog-name"
DIALOG_KIND = "studies-dialog-kind"
DIALOG_SAVE = "studies-dialog-save"


def example(name: Any) -> dict[str, Any]:
    return {"type": "studies-example", "name": name}


def action(verb: Any, study: Any) -> dict[str, Any]:
    return {"type": "studies-action", "verb": verb, "study": study}


def outcome(study: Any) -> dict[str, Any]:
    return {"type": "studies-outcome", "study": study}
