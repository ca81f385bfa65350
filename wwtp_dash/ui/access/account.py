"""The corner of the header that says who is signed in."""

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from wwtp_dash.runs.records import LAPTOP_USER, Visitor
from wwtp_dash.ui.access.sharing import share_dialog
from wwtp_dash.ui.components import icon
from wwtp_dash.ui.context import settings, visitor
from wwtp_dash.ui.links import href


def account_menu() -> Component | None:
    """The user's name with Sign out, or a mark that the visit is read-only. Nothing on a laptop."""
    who = visitor()
    if who in (LAPTOP_USER, Visitor()):
        return None
    if who.name is None:
        parts = [dmc.Badge("Read only", variant="light", color="gray"), html.A("Sign in", href=href("/sign-in"))]
    else:
        parts = [html.Span(icon("user"), title=who.name), html.Span(who.name, className="account-name"), share_dialog()]
        if not settings().proxy_header:
            parts.append(html.Form(html.Button("Sign out", type="submit"), action=href("/sign-out"), method="post"))
    return html.Div(parts, className="account")
