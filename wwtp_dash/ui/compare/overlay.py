"""Two runs' fronts laid over each other."""

from dataclasses import replace

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, html
from dash.development.base_component import Component

from wwtp_dash.display import Display
from wwtp_dash.export.content import Bullets, Text
from wwtp_dash.export.plots import shortened
from wwtp_dash.export.sections import overlay
from wwtp_dash.runs.records import Run, SavedStudy
from wwtp_dash.study import Study
from wwtp_dash.study.cautions import price_note
from wwtp_dash.study.differences import differences
from wwtp_dash.ui import blocks
from wwtp_dash.ui.compare import ids
from wwtp_dash.ui.components import card, empty_state, link_button, notice
from wwtp_dash.ui.context import store
from wwtp_dash.ui.links import href
from wwtp_dash.ui.studies.summary import ago

FRONT_KINDS = ("optimize", "stress_robust")


def _numbered(study_id: str) -> dict[int, Run]:
    """A study's finished runs that have a front, newest first, by their number counted from the oldest."""
    runs = [run for run in store().runs(study_id) if run.kind in FRONT_KINDS]
    return {len(runs) - place: run for place, run in enumerate(runs) if run.n_designs and not run.active}


def view(saved: SavedStudy, run_id: str | None) -> list[Component]:
    others = [other for other in store().studies() if other.id != saved.id and other.kind == saved.kind]
    runs = {study.id: _numbered(study.id) for study in (saved, *others)}
    own, every = (
        [run.id for run in runs[saved.id].values()],
        [run.id for numbered in runs.values() for run in numbered.values()],
    )
    if not own or len(every) < 2:
        text = (
            "Change an input, such as a limit of 10 instead of 15 for nitrogen, and run the study again. "
            "The two fronts are then drawn together here, with what the change costs."
        )
        onward = link_button("Change an input", href("/plant", study=saved.id, run=run_id), icon_name="arrow-right")
        return [card(empty_state("It takes two runs to compare", text, onward, icon_name="chart-dots-3"))]

    def entry(study: SavedStudy, number: int, run: Run) -> dict[str, str]:
        parts = (study.name if study is not saved else "", f"Run {number}", run.title, ago(run.created))
        return {"value": run.id, "label": " · ".join(filter(None, parts))}

    choices = [entry(study, *numbered) for study in (saved, *others) for numbered in runs[study.id].items()]
    current = run_id if run_id in own else own[0]
    other = next(key for key in every if key != current)
    # The older run of a study is the reference, so that the sentence reads as what the later change costs.
    pair = sorted((current, other), key=own.index, reverse=True) if other in own else (current, other)
    selects = [
        dmc.Select(
            id=key,
            label=label,
            data=choices,
            value=value,
            allowDeselect=False,
            size="xs",
            className="inline-field wide",
            persistence=saved.id,
            persistence_type="session",
        )
        for key, label, value in zip((ids.FIRST_RUN, ids.SECOND_RUN), ("From", "to"), pair, strict=True)
    ]
    return [html.Div(html.Div(selects), className="compare-toolbar"), html.Div(id=ids.OVERLAY, className="stack")]


def _front(run: Run, with_study: bool) -> overlay.Front:
    assert run.study_id
    number = next((number for number, other in _numbered(run.study_id).items() if other.id == run.id), "")
    name = f"{shortened(store().study(run.study_id).name, 30)} (run {number})" if with_study else f"run {number}"
    return overlay.Front(name, [design for design in store().designs(run.id) if design["feasible"]])


@callback(
    Output(ids.OVERLAY, "children"),
    Input(ids.FIRST_RUN, "value"),
    Input(ids.SECOND_RUN, "value"),
    State(ids.SUBJECT, "data"),
)
def show_overlay(first_id: str, second_id: str, subject: dict[str, str]) -> list[Component]:
    saved, runs = store().study(subject["study"]), (store().run(first_id), store().run(second_id))
    before, after = (run.study_as(Study) for run in runs)
    first, second = (_front(run, any(one.study_id != saved.id for one in runs)) for run in runs)
    if first_id == second_id:
        return [notice("Both are the same run. Choose another in one of the lists.")]
    if not first.designs or not second.designs:
        return [notice("One of these runs has no design that meets every rule. Choose another.", "warning")]
    if before.currency != after.currency:
        text = f"One run's costs are in {before.currency} and the other's in {after.currency}. Choose another."
        return [notice(text, "warning")]

    display = replace(Display.of(before), units=saved.study.units)
    changed = differences(after, before, display)
    if runs[0].title != runs[1].title:
        changed.append(f"Question: {runs[1].title or 'untitled'} instead of {runs[0].title or 'untitled'}")
    inputs = Bullets(changed, f"What is different in {second.name}") if changed else Text("The inputs are the same.")
    objectives = runs[0].request.get("objectives") or ()
    caveats = [
        notice(f"The search of {front.name} was stopped early, so its front may be incomplete.", "warning")
        for front, run in zip((first, second), runs, strict=True)
        if run.status != "done"
    ]
    headline = html.P(overlay.headline(first, second, display), className="overlay-headline")
    summary = html.Div(
        [blocks.render(overlay.facts(first, second, display)), blocks.render(inputs)], className="columns"
    )
    charts = [
        card(blocks.render(chart, "max(21rem, 46vh)")) for chart in overlay.charts(first, second, display, objectives)
    ]
    return [
        card(headline, summary, *caveats, className="stack"),
        html.Div(charts, className="columns"),
        html.P(price_note(after), className="block-note"),
    ]
