"""Present: the story of a study, full screen for a meeting, with its cover and every export."""

from typing import Any

import dash
import dash_mantine_components as dmc
from dash import Input, Output, State, callback, ctx, dcc, html
from dash.development.base_component import Component

from wwtp_dash.errors import UserError
from wwtp_dash.export import Dossier, report
from wwtp_dash.export.logo import logo_uri
from wwtp_dash.runs.records import SavedStudy
from wwtp_dash.ui import downloads, guards
from wwtp_dash.ui.components import card, empty_state, icon, icon_button, link_button, notice, page
from wwtp_dash.ui.context import settings, store, uploaded
from wwtp_dash.ui.links import href
from wwtp_dash.ui.present.stage import deck

dash.register_page(__name__, path="/present", title="Present · wwtp-dash")

SLIDES, TITLE, CLIENT = "present-slides", "present-title", "present-client"
LOGO, NO_LOGO = "present-logo", "present-no-logo"


def layout(study: str | None = None, run: str | None = None, **_: str) -> Component:
    if not study:
        return guards.no_study()
    saved = store().study(study)
    chosen = downloads.chosen_run(saved, run)
    if chosen is None or not chosen.n_designs:
        return _nothing_yet(saved)
    dossier = report.completed(downloads.dossier_of(saved, chosen.id))
    try:
        slides = _slides(dossier)
    except UserError as error:  # A damaged logo, which can be replaced right here.
        slides = [html.Section(empty_state("The slides cannot be drawn", str(error)), className="slide")]
    start = dmc.Button("Present full screen", leftSection=icon("maximize"), **_turns("full"))
    side = [card(downloads.shelf(saved.id, chosen.id), title="Take away"), card(_cover_form(saved), title="Cover")]
    body = [
        html.Div([_stage(slides), _advice(saved, chosen.id, dossier)], className="stack"),
        html.Div(side, className="stack present-side"),
    ]
    lead = "The story for a meeting. Arrow keys turn the slides."
    return page("Present", lead, html.Div(body, className="present"), actions=[start])


def _nothing_yet(saved: SavedStudy) -> Component:
    if saved.kind != "biofilm":
        return guards.no_designs(saved.id)
    onward = link_button("Go to Biofilm", href("/biofilm", study=saved.id), icon_name="arrow-right")
    return card(empty_state("No results yet", "Run this study, and its story appears here.", onward))


def _turns(action: str) -> dict[str, Any]:
    """Marks a button for assets/present.js."""
    return {"data-present": action}


def _slides(dossier: Dossier) -> list[Component]:
    return deck(report.document(dossier, slides_only=True))


def _stage(slides: list[Component]) -> Component:
    announced: dict[str, Any] = {"aria-live": "polite"}
    controls = [
        icon_button("chevron-left", "Previous slide", **_turns("back")),
        html.Span(className="present-count", **announced),
        icon_button("chevron-right", "Next slide", **_turns("next")),
        icon_button("minimize", "Leave full screen", **_turns("leave")),
    ]
    screen = html.Div(html.Div(slides, id=SLIDES, className="present-slides"), className="present-screen")
    return html.Div([screen, html.Div(controls, className="present-controls")], className="present-stage")


def _advice(saved: SavedStudy, run_id: str, dossier: Dossier) -> Component | None:
    """What the story still lacks, and where to add it."""
    if saved.kind == "biofilm" or dossier.recommended or not saved.writable:
        return None
    lack = (
        "These are the suggested designs. Pick your own"
        if dossier.suggested
        else "Nothing is recommended yet. Press a pick's star in the shortlist"
    )
    return notice([f"{lack} on ", dcc.Link("Trade-offs", href=href("/tradeoffs", study=saved.id, run=run_id)), "."])


def _cover_form(saved: SavedStudy) -> Component:
    project, locked = saved.study.project, not saved.writable
    field: dict[str, Any] = {"debounce": 400, "disabled": locked, "size": "xs", "inputProps": {"maxLength": 200}}
    button: dict[str, Any] = {"size": "xs", "disabled": locked}
    choose = dmc.Button("Choose a logo", variant="default", leftSection=icon("upload", 14), **button)
    logo = [
        dcc.Upload(choose, id=LOGO, disabled=locked, max_size=settings().max_upload_bytes),
        dmc.Button("Remove logo", id=NO_LOGO, variant="subtle", display=_when(project.logo), **button),
    ]
    fields = [
        dmc.TextInput(id=TITLE, label="Project title", value=project.title, placeholder=saved.name, **field),
        dmc.TextInput(id=CLIENT, label="Client", value=project.client, **field),
        dmc.Group(logo, gap="xs", mt=4),
    ]
    return dmc.Stack(fields, gap=6)


def _when(shown: object) -> str:
    return "block" if shown else "none"


@callback(
    Output(SLIDES, "children"),
    Output(NO_LOGO, "display"),
    Output(LOGO, "contents"),
    Input(TITLE, "value"),
    Input(CLIENT, "value"),
    Input(LOGO, "contents"),
    Input(NO_LOGO, "n_clicks"),
    State(downloads.SUBJECT, "data"),
    prevent_initial_call=True,
)
def change_cover(
    title: str, client: str, logo: str | None, _: int | None, subject: dict[str, str]
) -> tuple[list[Component], str, None]:
    """Saves only what was touched, so that a colleague's edit of the other fields stands."""
    touched = set(ctx.triggered_prop_ids.values())
    typed = {TITLE: ("project.title", title), CLIENT: ("project.client", client), NO_LOGO: ("project.logo", "")}
    changes = {path: text or None for field, (path, text) in typed.items() if field in touched}
    if LOGO in touched and logo:
        changes["project.logo"] = logo_uri(uploaded(logo))
    saved = store().change_study(subject["study"], changes)
    dossier = report.completed(downloads.dossier_of(saved, subject["run"]))
    return _slides(dossier), _when(saved.study.project.logo), None
