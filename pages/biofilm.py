"""Biofilm: paper E's four steps for an existing industrial works."""

import dash
from dash import html
from dash.development.base_component import Component

from wwtp_dash.errors import UserError
from wwtp_dash.ui import guards
from wwtp_dash.ui.biofilm import callbacks, ids, view  # noqa: F401  (importing registers the callbacks)
from wwtp_dash.ui.context import store

dash.register_page(__name__, path="/biofilm", title="Biofilm · wwtp-dash")


def layout(study: str | None = None, run: str | None = None, tab: str | None = None, **_: str) -> Component:
    if not study:
        return guards.no_study()
    saved = store().study(study)
    shown = store().run(run) if run else next(iter(store().runs(study, "biofilm")), None)
    if shown and shown.study_id != saved.id:
        raise UserError("This link names a run of another study. Open the study from Studies.")
    return html.Div(view.body(saved, shown, tab), id=ids.PAGE, className="biofilm")
