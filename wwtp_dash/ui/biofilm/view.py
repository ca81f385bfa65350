"""The Biofilm page: the answer, the four steps with their settings beside them, and the works."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from wwtp_dash.biofilm import words
from wwtp_dash.biofilm.case import Case
from wwtp_dash.biofilm.schema import BiofilmStudy
from wwtp_dash.decide.words import listed
from wwtp_dash.export import Option
from wwtp_dash.runs.records import Run, SavedStudy
from wwtp_dash.ui import downloads, jobs
from wwtp_dash.ui.biofilm import form, ids, results
from wwtp_dash.ui.components import card, empty_state, icon, notice, page
from wwtp_dash.ui.draft import seen
from wwtp_dash.ui.tradeoffs import shortlist


class Tab(NamedTuple):
    title: str
    results: Callable[[Case, Sequence[Option]], list[Component]] | None
    fields: Callable[[BiofilmStudy], list[Component]] | None


TABS = {
    "works": Tab("The works", None, form.works),
    "doses": Tab("1 Doses", results.doses, form.doses),
    "biofilms": Tab("2 Biofilms", results.biofilms, None),
    "flows": Tab("3 Flows", results.flows, form.flows),
    "refinement": Tab("4 Refinement", results.refinement, form.refinement),
    "result": Tab("Result", results.answer, None),
}


def body(saved: SavedStudy, run: Run | None, tab: str | None) -> Component:
    """The page around its results, which a callback draws for the open tab alone."""
    study, subject = saved.study_as(BiofilmStudy), {"study": saved.id, "run": run.id if run else None}
    tabs = dmc.Tabs(
        [
            dmc.TabsList([dmc.TabsTab(each.title, value=key) for key, each in TABS.items()]),
            *(dmc.TabsPanel(_panel(key, saved, run), value=key, pt="sm") for key in TABS),
        ],
        id=ids.TABS,
        value=tab if tab in TABS else "result" if run else "works",
    )
    start = dmc.Button(
        "Run", id=ids.RUN, leftSection=icon("player-play"), disabled=not saved.writable or bool(run and run.active)
    )
    return page(
        "Biofilm",
        "The best nutrient dose and sludge flows for an existing works.",
        html.P([icon("info-circle", 14), " ", words.SUBSTITUTE], className="biofilm-substitute"),
        jobs.panel(ids.JOB, subject["run"]),
        html.Div(notices(study, run), id=ids.NOTICES, className="stack"),
        tabs,
        dcc.Store(ids.SUBJECT, data=subject),
        dcc.Store(ids.SEEN, data=seen(study)),
        actions=[html.Div(downloads.menu(saved.id, subject["run"]), id=ids.EXPORT, hidden=True), start],
    )


def _panel(key: str, saved: SavedStudy, run: Run | None) -> Component:
    tab = TABS[key]
    parts: list[Component] = []
    if tab.results:
        parts.append(html.Div(id=ids.of("results", key), className="stack"))
    if tab.fields:
        fields = tab.fields(saved.study_as(BiofilmStudy))
        parts.append(html.Fieldset(fields, disabled=not saved.writable, className="stack biofilm-form"))
    if key == "result":
        editor = shortlist.editor(saved.id, run.id if run else None)
        parts.append(html.Div(card(dmc.Stack(id=ids.SHORTLIST, gap="xs", mb="xs"), editor, title="Shortlist")))
    return html.Div(parts, className="biofilm-split" if len(parts) == 2 else "")


def notices(study: BiofilmStudy, run: Run | None, errors: dict[str, Any] | None = None) -> list[Component]:
    """What keeps the results from matching the fields. A field at fault may be on another tab, so it is named."""
    if errors:
        names = listed([f"“{study.field(key).name}”" for key in errors])
        return [notice(f"Not saved: {names}. Mend what is marked in red before running.", "bad")]
    if run and run.stale:
        return [notice("The inputs have changed since these results. Press Run to bring them up to date.", "warning")]
    return []


def waiting(run: Run | None) -> list[Component]:
    """What stands in for results that are not there."""
    if run and run.active:
        title, text = "Working through the doses", "The results appear here in a moment."
    else:
        title, text = "No results yet", "Check the figures under “The works”, then press Run."
    return [card(empty_state(title, text, icon_name="circles"))]
