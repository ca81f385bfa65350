"""The dialog in which a study's owner shares it with colleagues and makes read-only links."""

from typing import Any

import dash
import dash_mantine_components as dmc
import flask
from dash import ALL, Input, Output, State, callback, dcc, html
from dash.development.base_component import Component

from wwtp_dash.runs.records import Link
from wwtp_dash.runs.store.sharing import MAX_LABEL
from wwtp_dash.ui.components import icon, icon_button, pressed
from wwtp_dash.ui.context import settings, store

DIALOG = "share-dialog"
STUDY = "share-study"
COLLEAGUE = "share-colleague"
ACCESS = "share-access"
LABEL = "share-label"

_LEVELS = {"read": "Can read", "edit": "Can edit and run"}


def _opener(study_id: Any, place: Any) -> dict[str, Any]:
    return {"share": study_id, "place": place}


def _action(action: Any, subject: Any = "") -> dict[str, Any]:
    return {"share-action": action, "subject": subject}


def share_button(study_id: str, place: str = "page") -> Component | None:
    """Opens the dialog. There is none on a laptop, or for anybody but the owner. `place` tells two buttons apart."""
    if not store().visitor.name or store().access(study_id) != "own":
        return None
    return dmc.Button("Share", id=_opener(study_id, place), leftSection=icon("share"), variant="default", size="xs")


def share_dialog() -> Component:
    """The one dialog that every share button opens."""
    dialog = dmc.Modal(id=DIALOG, size="lg", closeButtonProps={"aria-label": "Close"})
    return html.Div([dcc.Store(id=STUDY), dialog], hidden=True)


def link_address(link: Link) -> str:
    root = settings().url or flask.request.url_root.rstrip("/")
    return f"{root}/shared/{link.token}"


def _colleagues(study_id: str) -> list[Component]:
    shared, colleagues = store().shares(study_id), store().colleagues()
    rows = [
        html.Li(
            [
                html.Span(name, className="share-name"),
                html.Span(_LEVELS[access], className="dimmed"),
                icon_button("x", f"Stop sharing with {name}", id=_action("unshare", name.encode().hex())),
            ]
        )
        for name, access in shared.items()
    ]
    levels: list[Any] = [{"value": value, "label": label} for value, label in _LEVELS.items()]
    hint = "Choose a colleague" if colleagues else "Nobody else has an account yet"
    form = [
        dmc.Select(id=COLLEAGUE, label="Colleague", data=colleagues, placeholder=hint, searchable=True, flex=1),
        dmc.Select(id=ACCESS, label="Access", data=levels, value="read", allowDeselect=False, w="10.5rem"),
        dmc.Button("Share", id=_action("share"), variant="default", disabled=not colleagues),
    ]
    return _section("Colleagues", "The study appears among their own. Only you can share or delete it.", rows, form)


def _links(study_id: str) -> list[Component]:
    rows = [
        html.Li(
            [
                html.Span(link.label or f"Link of {link.created:%d %b %Y}", className="share-name"),
                html.Code(link_address(link)),
                dcc.Clipboard(content=link_address(link), title="Copy the link", className="share-copy"),
                dmc.Button(
                    "Revoke", id=_action("revoke", link.token), variant="subtle", color="red", size="compact-sm"
                ),
            ]
        )
        for link in store().links(study_id)
    ]
    form = [
        dmc.TextInput(
            id=LABEL, label="Who it is for", placeholder="Optional", inputProps={"maxLength": MAX_LABEL}, flex=1
        ),
        dmc.Button("Make a link", id=_action("link"), variant="default"),
    ]
    lead = (
        "Anybody with a link can see and download the whole study, with its prices and notes, and change nothing. "
        "They need no account."
    )
    return _section("Read-only links", lead, rows, form)


def _section(title: str, lead: str, rows: list[Any], form: list[Any]) -> list[Component]:
    return [
        dmc.Title(title, order=3),
        html.Div(lead, className="card-lead"),
        html.Ul(rows, className="share-list"),
        dmc.Group(form, align="end", gap="xs"),
    ]


def _content(study_id: str) -> Component:
    return html.Div([*_colleagues(study_id), dmc.Divider(my="md"), *_links(study_id)], className="share")


@callback(Input(_opener(ALL, ALL), "n_clicks"), prevent_initial_call=True)
def open_dialog(_clicks: list[int | None]) -> None:
    study_id = pressed()["share"]
    dash.set_props(
        DIALOG, {"children": _content(study_id), "title": f"Share {store().study(study_id).name}", "opened": True}
    )
    dash.set_props(STUDY, {"data": study_id})


@callback(
    Output(DIALOG, "children"),
    Input(_action(ALL, ALL), "n_clicks"),
    State(STUDY, "data", allow_optional=True),
    State(COLLEAGUE, "value", allow_optional=True),
    State(ACCESS, "value", allow_optional=True),
    State(LABEL, "value", allow_optional=True),
    prevent_initial_call=True,
)
def change_sharing(_clicks: list[int | None], study_id: str, colleague: str, access: str, label: str) -> Component:
    button = pressed()
    match button["share-action"]:
        case "share":
            store().share(study_id, colleague, access)
        case "unshare":
            store().share(study_id, bytes.fromhex(button["subject"]).decode(), None)
        case "link":
            store().create_link(study_id, (label or "").strip())
        case "revoke":
            store().revoke_link(study_id, button["subject"])
    return _content(study_id)
