"""Validation: the product against a benchmark plant and the papers' tables, computed on request."""

import dash
import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from wwtp_dash.export.content import Bullets
from wwtp_dash.study.cautions import NOT_COVERED
from wwtp_dash.ui import blocks
from wwtp_dash.ui.components import card, empty_state, icon, page
from wwtp_dash.ui.validation import report

dash.register_page(__name__, path="/validation", title="Validation · wwtp-dash")

INVITATION = (
    "The checks solve the international benchmark plant, work the papers' tables out again and search for their four "
    "towns' cheapest designs. No result is stored: they run on this server, with the code that makes your designs, "
    "in under a minute."
)
NOTES = {
    "The papers": (
        "A: a multi-objective genetic algorithm for plant design, and the cost formula.",
        "B: the same plant with ten objectives.",
        "C: the cheapest plants for four Portuguese towns.",
        "D: builders' quotes, three settler models and the cost of sludge.",
        "E: running an industrial biofilm and activated-sludge works.",
    ),
    "What no check here covers": NOT_COVERED,
}


def layout(**_: str) -> Component:
    button = dmc.Button("Run the checks", id=report.RUN, leftSection=icon("player-play"))
    invitation = card(empty_state("See for yourself", INVITATION, button, icon_name="checklist"))
    return page(
        "Validation",
        "How this tool compares with published results, and why where it differs.",
        html.Div(id=report.TOTALS, className="validation-totals"),
        html.Div(invitation, id=report.REPORT),
        html.Div(
            [card(blocks.render(Bullets(items)), title=title) for title, items in NOTES.items()], className="columns"
        ),
    )
