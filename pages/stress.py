"""Stress: the shortlist in a storm and under uncertainty."""

from typing import Any

import dash
import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, ctx, dcc, html, no_update
from dash.development.base_component import Component

from wwtp_dash.errors import InputError, UserError
from wwtp_dash.stress.scenarios import SCENARIOS
from wwtp_dash.stress.upload import read_series
from wwtp_dash.study import Study
from wwtp_dash.ui import downloads, guards, jobs
from wwtp_dash.ui.components import card, icon, link_button, notice, page, pressed, view_tabs
from wwtp_dash.ui.context import store, uploaded
from wwtp_dash.ui.links import go, href
from wwtp_dash.ui.stress import forms, ids
from wwtp_dash.ui.stress.view import VIEWS, View

dash.register_page(__name__, path="/stress", title="Stress · wwtp-dash")

Place = dict[str, str]


def layout(study: str | None = None, run: str | None = None, view: str = "", scenario: str = "", **_: str) -> Component:
    if not study:
        return guards.no_study()
    saved = store().study(study)
    saved.study_as(Study)
    source = downloads.chosen_run(saved, run)
    if source is None or source.active or not source.n_designs:
        return guards.no_designs(study)
    view, scenario = view if view in VIEWS else "time", scenario if scenario in SCENARIOS else "storm"
    subject = {"study": study, "run": source.id}
    place = {**subject, "view": view, "scenario": scenario}
    shown = _view(place)

    tabs = {one.title: href("/stress", **subject, view=key) for key, one in VIEWS.items()}
    start = dmc.Button(shown.action, id=ids.RUN, leftSection=icon("player-play"), disabled=not saved.writable)
    unfinished = next((one.id for one in shown.runs[:1] if one.status != "done"), None)
    settings = card(html.Div([*shown.form(), start], className="stress-form"), className="stress-settings")
    outcome = [jobs.panel(ids.JOB, unfinished), html.Div(shown.results(), id=ids.RESULTS, className="stack")]
    onward = link_button("Present", href("/present", **subject), icon_name="arrow-right", quiet=True)
    return page(
        "Stress",
        view_tabs(tabs, shown.title),
        html.Div([settings, html.Div(outcome, className="stack")], className="stress-layout"),
        dcc.Store(id=ids.PLACE, data=place),
        actions=[downloads.menu(study, source.id), onward],
    )


def _view(place: Place) -> View:
    return VIEWS[place["view"]](place["study"], store().run(place["run"]), place["scenario"])


@callback(Input(ids.SCENARIO, "value"), State(ids.PLACE, "data"), prevent_initial_call=True)
def choose_scenario(scenario: str, place: Place) -> None:
    if scenario != place["scenario"]:
        go("/stress", **place | {"scenario": scenario})


@callback(
    Output(ids.series(), "data"),
    Output(ids.SERIES_NOTES, "children"),
    Output(ids.FILE, "contents"),
    Input(ids.FILE, "contents"),
    State(ids.FILE, "filename"),
    State(ids.PLACE, "data"),
    prevent_initial_call=True,
)
def read_file(contents: str, name: str, place: Place) -> tuple[Any, Any, None]:
    """The upload is emptied, so that the same file can be chosen again once it is mended."""
    pressed()
    try:
        series = read_series(uploaded(contents), name, store().run(place["run"]).study_as(Study))
    except UserError as error:
        return None, notice(str(error), "bad", title=name), None
    return series.model_dump(), forms.series_notes(series), None


@callback(
    Output(jobs.watched(ids.JOB), "data"),
    Output(ids.field(ALL), "error"),
    Input(ids.RUN, "n_clicks"),
    State(ids.field(ALL), "value"),
    State(ids.series(ALL), "data"),
    State(ids.PLACE, "data"),
    running=[(Output(ids.RUN, "loading"), True, False)],
    prevent_initial_call=True,
)
def start(_clicks: int, values: list[Any], series: list[Any], place: Place) -> tuple[Any, list[str | None]]:
    pressed()
    if series == [None]:
        raise UserError("Choose a file with the series first.")
    keys = [field["id"]["stress-field"] for field in ctx.states_list[0]]
    view = _view(place)
    try:
        settings = forms.read_form(view.model, dict(zip([*keys, "series"], [*values, *series], strict=False)))
    except InputError as error:
        if error.problems.keys() - keys:
            raise
        return no_update, [error.problems.get(key) for key in keys]
    return view.start(settings.model_dump()).id, [None] * len(keys)


@callback(
    Output(ids.RESULTS, "children"),
    Input(jobs.state(ids.JOB), "data"),
    State(ids.PLACE, "data"),
    prevent_initial_call=True,
)
def show_results(job: dict[str, Any] | None, place: Place) -> Any:
    return _view(place).results() if job and job["status"] == "done" else no_update
