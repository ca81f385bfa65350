"""The callbacks that keep the form and the stored study in step."""

from typing import Any
from uuid import uuid4

from dash import ALL, Input, Output, State, callback, ctx, no_update, set_props

from wwtp_dash.display import Display
from wwtp_dash.study import Study
from wwtp_dash.study.quotes import beyond_quotes
from wwtp_dash.ui import draft
from wwtp_dash.ui import ids as shell_ids
from wwtp_dash.ui.components import notify, pressed
from wwtp_dash.ui.context import store
from wwtp_dash.ui.fields import number_text, read_field
from wwtp_dash.ui.plant import edits, form, ids
from wwtp_dash.ui.plant.summary import status, summary

_FIELDS, _CHOICES = ids.of("field", ALL), ids.of("choice", ALL)


def side_panel(study_id: str, study: Study) -> list[Any]:
    """The summary, with a warning if the latest designs lie outside the quotes."""
    run = store().latest_run(study_id)
    return summary(study, beyond_quotes(study, store().designs(run.id)) if run else ())


def current(study_id: str) -> Study:
    return store().study(study_id).study_as(Study)


def refresh() -> None:
    """From a callback that has changed the stored study, have the form catch up."""
    set_props(ids.REFRESH, {"data": uuid4().hex})


@callback(
    output={
        "values": Output(_FIELDS, "value"),
        "errors": Output(_FIELDS, "error"),
        "placeholders": Output(_FIELDS, "placeholder"),
        "choices": Output(_CHOICES, "value"),
        "presets": Output(ids.of("choice", edits.PRESET), "data"),
        "notes": Output(ids.of("note", ALL), "children"),
        "removals": Output(ids.REMOVALS, "open"),
        "look": Output(ids.FORM, "className"),
        "summary": Output(ids.SUMMARY, "children"),
        "status": Output(ids.STATUS, "children"),
        "seen": Output(ids.SEEN, "data"),
        "sections": Output(ids.of("section", ALL), "children"),
        "drawn": Output(ids.DRAWN, "data"),
    },
    inputs={
        "values": Input(_FIELDS, "value"),
        "choices": Input(_CHOICES, "value"),
        "opened": Input(ids.SECTIONS, "value"),
        "_": Input(ids.REFRESH, "data"),
    },
    state={"study_id": State(ids.STUDY, "data"), "last": State(ids.SEEN, "data"), "drawn": State(ids.DRAWN, "data")},
    prevent_initial_call=True,
)
def save(
    values: list[str], choices: list[str], opened: list[str], _: str, study_id: str, last: Any, drawn: list[str]
) -> dict[str, Any]:
    """Save what is valid, say what is not, and show whatever else has changed in the study.

    A folded section is drawn here too when it is first opened, so that its fields always agree with what was seen.
    """
    fields, switches, notes = (_keys(name) for name in ("values", "choices", "notes"))
    texts = {key: text or "" for key, text in zip(fields + switches, values + choices, strict=True)}
    before = Study.parse(last)
    outcome = draft.store_edits(study_id, before, texts, edits.edited)
    for key in outcome.unsaved.intersection(switches):
        notify(outcome.errors[key], "bad", title="Not changed")
    study, display = outcome.study, Display.of(outcome.study)
    if outcome.clashes and ids.REFRESH + ".data" not in ctx.triggered_prop_ids:
        names = ", ".join(sorted({draft.quantity(study, key).name for key in outcome.clashes}))
        text = (
            f"{names}: changed in another tab or by someone else meanwhile. Their value is shown; yours was not saved."
        )
        notify(text, "bad", title="Conflict")
    if study.name != before.name:
        set_props(shell_ids.STUDY_NAME, {"children": study.name})
    if display != Display.of(before):
        _relabel(study, fields, Display.of(before))
    lines, new = form.notes(study), [key for key in opened if key not in drawn]
    return {
        "values": [_shown(key, texts[key], outcome, before) for key in fields],
        "errors": [outcome.errors.get(key) for key in fields],
        "placeholders": [edits.placeholder(study, key, display) for key in fields],
        "choices": [_changed(texts[key], draft.text_of(study, key, display)) for key in switches],
        "presets": form.preset_options(study),
        "notes": [lines[key] for key in notes],
        "removals": form.has_removals(study) or no_update,
        "look": form.form_class(study),
        "summary": side_panel(study_id, study),
        "status": status(len(outcome.unsaved & set(fields)), store().study(study_id).writable),
        "seen": draft.seen(study),
        "sections": [form.section_body(study, key) if key in new else no_update for key in form.SECTIONS],
        "drawn": drawn + new,
    }


def _keys(group: str) -> list[str]:
    return [output["id"]["key"] for output in ctx.outputs_grouping[group]]


def _changed(text: str, wanted: str) -> Any:
    return no_update if text == wanted else wanted


def _shown(key: str, text: str, outcome: draft.Outcome[Study], before: Study) -> Any:
    """A field's new text. One that could not be saved keeps what was typed, in the units now shown."""
    study, old, new = outcome.study, Display.of(before), Display.of(outcome.study)
    if key not in outcome.unsaved:
        return _changed(text, draft.text_of(study, key, new))
    if old.units == new.units:
        return no_update
    try:
        what = draft.quantity(study, key)
        return number_text(new.value(what, read_field(text, what, old)))
    except ValueError:
        return no_update


def _relabel(study: Study, fields: list[str], old: Display) -> None:
    for key in fields:
        what = draft.quantity(study, key)
        if Display.of(study).unit(what) != old.unit(what):
            drawn = form.field(study, key).to_plotly_json()["props"]
            set_props(ids.of("field", key), {name: drawn[name] for name in ("rightSection", "rightSectionWidth")})


@callback(Input(ids.of("reset", ALL), "submit_n_clicks"), State(ids.STUDY, "data"), prevent_initial_call=True)
def reset(_: list[int], study_id: str) -> None:
    store().change_study(study_id, dict.fromkeys(form.SECTIONS[pressed()["key"]][2]))
    refresh()
