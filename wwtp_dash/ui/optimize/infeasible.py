"""When nothing fits: the cause, the rules that the nearest design breaks, and a button for each cure."""

import dash_mantine_components as dmc
from dash import ALL, Input, State, callback, html
from dash.development.base_component import Component

from wwtp_dash.errors import UserError
from wwtp_dash.export.content import Bullets
from wwtp_dash.runs.records import Json, Run
from wwtp_dash.ui import blocks, jobs
from wwtp_dash.ui.components import icon, link_button, notice, notify, pressed
from wwtp_dash.ui.context import store
from wwtp_dash.ui.links import href
from wwtp_dash.ui.optimize import ids, menu
from wwtp_dash.ui.optimize.history import show


def panel(run: Run, diagnosis: Json, *, writable: bool) -> list[Component]:
    """A cure was worked out for the run's inputs, so it is offered only while the study still has them."""
    parts = [notice(diagnosis["text"], "warning", title="No design meets every rule", id=ids.WHY)]
    if diagnosis["cures"]:
        rows = [
            _cure(run, index, cure["label"], writable and not run.stale)
            for index, cure in enumerate(diagnosis["cures"])
        ]
        parts.append(html.Div([html.H3("Any one of these changes gives a design"), *rows], className="optimize-cures"))
    if menu.key_of(run.request) == "refine":
        parts.append(html.P("Only the chosen region was searched. Try a wider one.", className="block-text"))
    parts.append(blocks.render(Bullets(diagnosis["broken"], "What the nearest design breaks")))
    parts.append(html.Div(link_button("Change the inputs yourself", href("/plant", study=run.study_id), quiet=True)))
    return parts


def _cure(run: Run, index: int, label: str, allowed: bool) -> Component:
    button = dmc.Button(
        "Apply and run",
        id=ids.cure(run.id, index),
        leftSection=icon("player-play"),
        variant="default" if index else "filled",
        size="xs",
        disabled=not allowed,
    )
    return html.Div([html.Span(label), button], className="optimize-cure")


@callback(Input(ids.cure(ALL, ALL), "n_clicks"), State(ids.STUDY, "data"), prevent_initial_call=True)
def apply_cure(_clicks: list[int | None], source: Json) -> None:
    button = pressed()
    run = store().run(button["run"])
    if run.stale:
        raise UserError("The study has changed since this run, so the cure may no longer fit. Press Run again.")
    cure = store().result(run.id)["diagnosis"]["cures"][button["index"]]
    store().change_study(source["study"], cure["changes"])
    notify(cure["label"], title="The study was changed")
    show(jobs.start(source["study"], run.kind, run.request, title=run.title), source)
