"""Shown for an address that is no page."""

import dash
from dash.development.base_component import Component

from wwtp_dash.ui.components import card, empty_state, link_button
from wwtp_dash.ui.links import href

dash.register_page(__name__, path="/not-found", title="Page not found · wwtp-dash")


def layout(**_: str) -> Component:
    onward = link_button("Go to Studies", href("/"))
    return card(empty_state("There is no such page", "Check the address, or start again from your studies.", onward))
