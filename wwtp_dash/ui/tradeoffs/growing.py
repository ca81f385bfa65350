"""The page while its run is still searching: progress, and the curves as they grow."""

from typing import Any

from dash import ALL, Input, Output, State, callback, dcc, html
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from wwtp_dash import decide
from wwtp_dash.runs.records import Run, SavedStudy
from wwtp_dash.ui import figures, jobs
from wwtp_dash.ui.components import card
from wwtp_dash.ui.tradeoffs import curves, ids, projections
from wwtp_dash.ui.tradeoffs.scene import Scene, Source, source_of


def growing(saved: SavedStudy, run: Run) -> list[Component]:
    """The job's panel above the three charts."""
    source = source_of(saved, run)
    charts = [
        html.Div(
            [
                html.Div(curves.title(x, y), className="tradeoffs-axes"),
                figures.graph(ids.part("growing", place), height="var(--projection)", toolbar=False),
            ]
        )
        for place, (x, y) in enumerate(decide.projections(source["objectives"]))
    ]
    lead = "The curves grow as the search finds better designs. A suggestion follows when it ends."
    shown = card(
        html.Div(charts, className="tradeoffs-projections"),
        html.P(lead, className="card-lead"),
        className="tradeoffs-growing",
    )
    return [jobs.panel(ids.JOB, run.id), shown, dcc.Store(ids.GROWING, data=dict(source))]


@callback(Output(ids.part("growing", ALL), "figure"), Input(jobs.state(ids.JOB), "data"), State(ids.GROWING, "data"))
def grow(job: dict[str, Any] | None, source: Source) -> list[dict[str, Any]]:
    scene = Scene.open(source)
    if not len(scene.table) or (job and not job["active"]):
        raise PreventUpdate
    drawn = [projections.figure(scene, x, y) for x, y in decide.projections(source["objectives"])]
    return [{**figure, "layout": {**figure["layout"], "dragmode": False}} for figure in drawn]
