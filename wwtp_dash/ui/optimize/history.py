"""The study's earlier runs, and the address of each."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, dcc, html, set_props
from dash.development.base_component import Component

from wwtp_dash.runs.records import Json, Run
from wwtp_dash.search.algorithms import ALGORITHMS
from wwtp_dash.ui import jobs
from wwtp_dash.ui.components import card, icon, pressed
from wwtp_dash.ui.context import store
from wwtp_dash.ui.links import go, href
from wwtp_dash.ui.optimize import ids, menu
from wwtp_dash.ui.studies.summary import ago

MOST_LISTED = 50


def runs_of(study_id: str) -> list[Run]:
    """The runs that were started from this page, newest first."""
    return [run for run in store().runs(study_id) if run.kind in menu.KINDS]


def _query(run: Run, source: Json) -> dict[str, str | None]:
    """Other pages take `run` for the designs to work on, so the answer to a question goes beside it."""
    if run.kind == "optimize":
        return {"study": run.study_id, "run": run.id}
    return {"study": run.study_id, "run": source["run"], "answer": run.id}


def show(run: Run, source: Json) -> None:
    """From a callback, open a run on this page."""
    go("/optimize", **_query(run, source))


def method(run: Run) -> str:
    """The algorithm and the seed."""
    settings = menu.settings_of(run.request)
    own = menu.key_of(run.request) in ("solvers", "algorithms")
    return f"Seed {settings.seed}" if own else f"{ALGORITHMS[settings.algorithm].title}, seed {settings.seed}"


def _outcome(run: Run) -> str:
    found = f"{run.n_designs:,} design{'s' * (run.n_designs != 1)}" if run.n_designs else ""
    if run.status == "done":
        return found or ("Nothing fits" if run.message else "Answered")
    return ", ".join(filter(None, [run.status.capitalize(), found]))


def _row(run: Run, source: Json, shown: str | None, writable: bool) -> Component:
    link = dcc.Link(run.title or "Search", href=href("/optimize", **_query(run, source)))
    stale = dmc.Badge("Earlier inputs", color="orange", size="sm") if run.stale else None
    cells: list[Any] = [
        link,
        [_outcome(run), " ", stale],
        method(run),
        ago(run.created),
        _remover(run) if writable else None,
    ]
    return html.Tr([html.Td(cell) for cell in cells], className="current" if run.id == shown else "")


def _remover(run: Run) -> Component:
    """Deleting cannot be undone, so it takes two presses."""
    label = {"aria-label": f"Delete {run.title or 'run'}"}
    button = dmc.ActionIcon(icon("trash"), variant="subtle", color="gray", size="sm", **label)
    confirm = dmc.MenuItem("Delete this run for good; its picks stay", id=ids.delete(run.id), color="red")
    return dmc.Menu([dmc.MenuTarget(button), dmc.MenuDropdown(confirm)], position="bottom-end")


def listing(runs: Sequence[Run], source: Json, shown: str | None) -> Component | None:
    if not runs:
        return None
    writable = store().access(source["study"]) != "read"
    head = html.Tr([html.Th(name) for name in ("Question", "Result", "Method", "Started", "")])
    rows = [_row(run, source, shown, writable) for run in runs[:MOST_LISTED]]
    lead = f"The latest {MOST_LISTED} of {len(runs):,}." if len(runs) > MOST_LISTED else None
    return card(html.Table([html.Thead(head), html.Tbody(rows)], className="optimize-runs"), title="Runs", lead=lead)


@callback(Output(ids.HISTORY, "children"), Input(jobs.state(ids.JOB), "data"), State(ids.STUDY, "data"))
def list_runs(job: Json | None, source: Json) -> Component | None:
    return listing(runs_of(source["study"]), source, job["id"] if job else None)


@callback(
    Input(ids.delete(ALL), "n_clicks"),
    State(ids.STUDY, "data"),
    State(jobs.watched(ids.JOB), "data"),
    prevent_initial_call=True,
)
def delete(_clicks: list[int | None], source: Json, shown: str | None) -> None:
    gone = pressed()["run"]
    store().delete_run(gone)
    left = runs_of(source["study"])
    if gone in (shown, source["run"]):
        source = source | {"run": None} if gone == source["run"] else source
        if following := next((run for run in left if run.id == shown), next(iter(left), None)):
            show(following, source)
            return
        go("/optimize", study=source["study"])
        set_props(jobs.watched(ids.JOB), {"data": None})  # The address may be the same, and then nothing is redrawn.
    set_props(ids.HISTORY, {"children": listing(left, source, shown)})
