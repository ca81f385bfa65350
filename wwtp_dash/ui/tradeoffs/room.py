"""The page for a run that has designs, and the callbacks that keep its views in step."""

import json
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, ClientsideFunction, Input, Output, State, callback, clientside_callback, dcc, html
from dash.development.base_component import Component

from wwtp_dash.decide.advice import Preferences, advise
from wwtp_dash.errors import UserError
from wwtp_dash.palette import pick_letter
from wwtp_dash.runs.records import Run, SavedStudy
from wwtp_dash.study import Study
from wwtp_dash.study.cautions import price_note
from wwtp_dash.ui.components import card, notify, pick_badge
from wwtp_dash.ui.context import store
from wwtp_dash.ui.stress import checkup
from wwtp_dash.ui.tradeoffs import aids, curves, filtering, ids, parallel, sheet, shortlist, suggestion, table
from wwtp_dash.ui.tradeoffs.scene import Scene, Source, source_of

BADGES_IN_TAB = 3


def room(saved: SavedStudy, run: Run) -> list[Component]:
    """The suggestion, then the views on the left and the means of choosing on the right."""
    source = source_of(saved, run)
    scene = Scene.open(source)
    wanted = aids.saved_preferences(source, scene)
    remembered = {"persistence": run.id, "persistence_type": "session"}
    standings = store().result(run.id).get("processes", ()) if scene.table.traits else ()
    drawn = sheet.sheet(scene, source, standings=standings) | {"limits": filtering.limit_sides(scene)}
    tabs = {
        "choose": ("Choose", aids.panel(scene, wanted)),
        "limits": ("Limits", filtering.limits_panel(scene)),
        "shortlist": (html.Span("Shortlist", id=ids.SHORTLIST_TAB), shortlist.editor(saved.id, run.id)),
    }
    side = dmc.Tabs(
        [
            dmc.TabsList([dmc.TabsTab(label, value=key) for key, (label, _) in tabs.items()], grow=True),
            *(dmc.TabsPanel(content, value=key) for key, (_, content) in tabs.items()),
        ],
        value="choose",
        keepMountedMode="display-none",  # Otherwise a field on a hidden tab can miss a value set meanwhile.
    )
    views = [
        filtering.bar(),
        curves.panel(scene, source["pairs"], price_note(run.study_as(Study)), remembered),
        parallel.panel(scene, source["objectives"], remembered),
        table.panel(scene, saved.writable),
    ]
    columns = [html.Div(views, className="stack tradeoffs-views"), card(side, className="tradeoffs-side")]
    return [
        card(id=ids.SUGGESTION, className="tradeoffs-suggestion", **{"aria-live": "polite"}),
        sheet.stage(source, columns, className="tradeoffs-room"),
        *checkup.watcher(run),
        dcc.Store(ids.SOURCE, data=dict(source)),
        dcc.Store(ids.SHEET, data=drawn),
        dcc.Store(ids.PREFERENCES, data=wanted.model_dump()),
        *(dcc.Store(name) for name in (ids.FILTERS, ids.FOCUS, ids.TYPED_LIMIT, ids.CLICKED, ids.REFINE)),
    ]


@callback(
    Output(ids.SUGGESTION, "children"),
    Output(ids.SUGGESTION, "data-marks"),
    Output(ids.OPTIONS, "children"),
    Input(ids.FILTERS, "data"),
    Input(ids.PREFERENCES, "data"),
    Input(ids.FOCUS, "data"),
    Input(shortlist.CHANGED, "data"),
    Input(checkup.NEWS, "data"),
    State(ids.SOURCE, "data"),
)
def give_advice(
    view: dict[str, Any] | None,
    preferences: dict[str, Any],
    focus: dict[str, Any] | None,
    _picks: Any,
    _news: Any,
    source: Source,
) -> tuple[Any, ...]:
    """The suggestion, its alternatives and their marks on the charts in one reply, so that no two can disagree."""
    scene, wanted = Scene.open(source, view), Preferences.model_validate(preferences)
    scene.picks = [pick for pick in store().picks(source["study"]) if pick.run_id == source["run"]]
    try:
        scene.choices = advise(scene.passing, wanted, scene.display, source["objectives"])
    except UserError as reason:
        banner = suggestion.no_suggestion(str(reason))
    else:
        if focus and focus["aid"] == wanted.aid:
            scene.focus = min(focus["place"], len(scene.choices) - 1)
        run = store().run(source["run"])
        banner = suggestion.banner(scene, run.study_as(Study), store().designs(run.id), source["writable"])
        banner.append(checkup.line(run, scene.choices[scene.focus].index, scene.display))
    return banner, json.dumps(sheet.marks(scene)), suggestion.alternatives(scene, wanted.parties, source["writable"])


@callback(Output(ids.SHORTLIST_TAB, "children"), Input(shortlist.CHANGED, "data"), State(ids.SOURCE, "data"))
def show_shortlist_tab(_changed: Any, source: Source) -> list[Any]:
    """The tab carries the picks' letters, so that a new pick shows while another tab is open."""
    picks = store().picks(source["study"])
    if len(picks) > BADGES_IN_TAB:
        return [f"Shortlist ({len(picks)})"]
    return ["Shortlist", *(pick_badge(pick.slot) for pick in picks)]


@callback(Input(ids.CLICKED, "data"), State(ids.SOURCE, "data"), prevent_initial_call=True)
def pick_designs(clicked: dict[str, Any] | None, source: Source) -> None:
    """Shortlist the designs clicked. A second click takes a pick off again, unless that would lose somebody's words."""
    if not clicked or not source["writable"]:
        return
    picked = {pick.index: pick for pick in store().picks(source["study"]) if pick.run_id == source["run"]}
    for index, name in clicked["designs"]:
        old = picked.get(index)
        if old is None:
            store().add_pick(source["study"], source["run"], index, name=name)
        elif name or old.name or old.note or old.recommended:
            notify(f"This design is already on the shortlist as {pick_letter(old.slot)}. Remove it there.")
        else:
            store().delete_pick(old.id)
    shortlist.refresh(source["study"], source["run"])


def _in_browser(function: str, *dependencies: Any, at_start: bool = False) -> None:
    clientside_callback(ClientsideFunction("tradeoffs", function), *dependencies, prevent_initial_call=not at_start)


_in_browser("open", Output(ids.FILTERS, "data"), Input(ids.SHEET, "data"), at_start=True)
_in_browser(
    "view",
    Output(ids.part("title", ALL), "children"),
    *(Input(ids.part(side, ALL), "value") for side in "xy"),
    *(Input(name, "value") for name in (ids.PARALLEL_AXES, ids.COLOUR, ids.ZOOM)),
    State(ids.SHEET, "data"),
    at_start=True,
)
_in_browser("typeLimit", Input(ids.TYPED_LIMIT, "data"))
