"""Optimize: the question in plain words, then Run."""

import dash
from dash import dcc, html
from dash.development.base_component import Component

from wwtp_dash.study import Study
from wwtp_dash.ui import guards
from wwtp_dash.ui.components import page
from wwtp_dash.ui.context import store
from wwtp_dash.ui.optimize import form, history, ids, results

dash.register_page(__name__, path="/optimize", title="Optimize · wwtp-dash")


def layout(study: str | None = None, run: str | None = None, answer: str | None = None, **_: str) -> Component:
    if not study:
        return guards.no_study()
    saved = store().study(study)
    runs = {one.id: one for one in history.runs_of(saved.id)}
    shown = runs.get(answer or "") or runs.get(run or "") or next(iter(runs.values()), None)
    question = form.question_card(saved.study_as(Study), shown, writable=saved.writable)
    outcome = html.Div([results.result_card(shown), html.Div(id=ids.HISTORY)], className="stack")
    return page(
        "Optimize",
        "Ask a question, and the search finds the designs that answer it.",
        html.Div([question, outcome], className="optimize"),
        dcc.Store(id=ids.STUDY, data={"study": saved.id, "run": run}),
    )
