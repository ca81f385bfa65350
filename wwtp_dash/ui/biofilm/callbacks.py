"""Saving the fields, starting a run, drawing its results and picking from them."""

from typing import Any

from dash import ALL, Input, Output, State, callback, ctx, no_update, set_props
from dash.development.base_component import Component

from wwtp_dash.biofilm import words
from wwtp_dash.biofilm.case import Case
from wwtp_dash.biofilm.schema import BiofilmStudy
from wwtp_dash.display import Display
from wwtp_dash.export import Dossier
from wwtp_dash.runs.records import Run
from wwtp_dash.ui import downloads, draft, jobs
from wwtp_dash.ui import ids as shell_ids
from wwtp_dash.ui.biofilm import ids, results, view
from wwtp_dash.ui.components import notify, pressed
from wwtp_dash.ui.context import store
from wwtp_dash.ui.links import go
from wwtp_dash.ui.tradeoffs import shortlist

Subject = dict[str, Any]
_FIELDS, _SWITCHES = ids.of("field", ALL), ids.of("applied", ALL)


def _run(subject: Subject) -> Run | None:
    return store().run(subject["run"]) if subject["run"] else None


def _dossier(subject: Subject) -> Dossier:
    return downloads.dossier_of(store().study(subject["study"]), subject["run"])


def _case(dossier: Dossier) -> Case:
    return Case.restore(dossier.study, dossier.designs, dossier.run.result)


@callback(
    output={
        "values": Output(_FIELDS, "value"),
        "errors": Output(_FIELDS, "error"),
        "switches": Output(_SWITCHES, "checked"),
        "notices": Output(ids.NOTICES, "children"),
        "seen": Output(ids.SEEN, "data"),
        "page": Output(ids.PAGE, "children"),
    },
    inputs={
        "values": Input(_FIELDS, "value"),
        "switches": Input(_SWITCHES, "checked"),
        "_": Input(ids.RUN, "n_clicks"),
    },
    state={"subject": State(ids.SUBJECT, "data"), "last": State(ids.SEEN, "data"), "tab": State(ids.TABS, "value")},
    prevent_initial_call=True,
)
def save_and_run(
    values: list[str], switches: list[bool], _: int, subject: Subject, last: Any, tab: str
) -> dict[str, Any]:
    """Run saves too, so that a value typed just before the press is never left out of the run."""
    study_id, before = subject["study"], BiofilmStudy.parse(last)
    keys, toggles = ([each["id"]["key"] for each in ctx.outputs_grouping[group]] for group in ("values", "switches"))
    texts = {key: text or "" for key, text in zip(keys, values, strict=True)}
    answers = {key: "yes" if on else "no" for key, on in zip(toggles, switches, strict=True)}
    outcome = draft.store_edits(study_id, before, texts | answers)
    study, display = outcome.study, Display.of(outcome.study)
    if outcome.clashes:
        names = ", ".join(sorted(study.field(key).name for key in outcome.clashes))
        notify(
            f"{names}: changed elsewhere meanwhile. That value is shown; yours was not saved.", "bad", title="Conflict"
        )
    if study.name != before.name:
        set_props(shell_ids.STUDY_NAME, {"children": study.name})
    if f"{ids.RUN}.n_clicks" in ctx.triggered_prop_ids and not outcome.errors and not outcome.clashes:
        run = jobs.start(study_id, "biofilm", {}, title="Alternatives")
        go("/biofilm", study=study_id, run=run.id, tab=None if tab in ("works", "result") else tab)
    relabelled = display != Display.of(before)  # Every unit on the page changes, so it is drawn anew.
    shown = {key: draft.text_of(study, key, display) for key in keys if key not in outcome.unsaved}
    return {
        "values": [no_update if shown.get(key, text) == text else shown[key] for key, text in texts.items()],
        "errors": [outcome.errors.get(key) for key in keys],
        "switches": [study.get(key) for key in toggles],
        "notices": view.notices(study, _run(subject), outcome.errors),
        "seen": draft.seen(study),
        "page": view.body(store().study(study_id), _run(subject), tab) if relabelled else no_update,
    }


@callback(
    Output(ids.of("results", ALL), "children"),
    Output(ids.SHORTLIST, "children"),
    Output(ids.EXPORT, "hidden"),
    Output(ids.RUN, "disabled"),
    Input(ids.TABS, "value"),
    Input(jobs.state(ids.JOB), "data"),
    Input(shortlist.CHANGED, "data"),
    State(ids.SUBJECT, "data"),
)
def draw(tab: str, _job: Any, _picks: Any, subject: Subject) -> tuple[list[Any], Any, bool, bool]:
    """Only the open tab is drawn: a hidden plot cannot measure itself."""
    run, content, picker = _run(subject), view.TABS[tab].results, []
    writable = store().study(subject["study"]).writable
    busy = run is not None and run.active
    ready = run is not None and not busy and run.n_designs > 0
    drawn = view.waiting(run)
    if ready and content:
        dossier = _dossier(subject)
        drawn = content(_case(dossier), dossier.picks)
        picker = results.picker(_case(dossier)) if writable else []
    slots = [drawn if output["id"]["key"] == tab else None for output in ctx.outputs_list[0]]
    return slots, no_update if ctx.triggered_id == shortlist.CHANGED else picker, not ready, busy or not writable


@callback(
    Output(ids.of("profiles", ALL), "children"),
    Input(ids.of("profile", ALL), "value"),
    State(ids.SUBJECT, "data"),
    prevent_initial_call=True,
)
def show_profiles(indices: list[str], subject: Subject) -> list[Component]:
    return [results.profiles(_case(_dossier(subject)), int(index)) for index in indices]


@callback(
    Input(ids.of("pick", ALL), "n_clicks"),
    State(ids.of("candidate", ALL), "value"),
    State(ids.SUBJECT, "data"),
    prevent_initial_call=True,
)
def pick(_clicks: Any, candidates: list[str], subject: Subject) -> None:
    pressed()
    index = int(candidates[0])
    name = words.name(store().designs(subject["run"])[index])
    store().add_pick(subject["study"], subject["run"], index, name=name)
    shortlist.refresh(subject["study"], subject["run"])
