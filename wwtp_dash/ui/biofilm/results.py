"""What each tab shows of a run. The content is the report's own sections."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import dash_mantine_components as dmc
from dash.development.base_component import Component

from wwtp_dash.biofilm import words
from wwtp_dash.biofilm.case import Case
from wwtp_dash.export import Option
from wwtp_dash.export.content import Bullets, Figure, Section, Table, Text
from wwtp_dash.export.sections.biofilm import result, steps
from wwtp_dash.quantities import Design
from wwtp_dash.ui import blocks
from wwtp_dash.ui.biofilm import ids
from wwtp_dash.ui.components import card, icon


def answer(case: Case, picks: Sequence[Option]) -> list[Component]:
    summary = result.summary(case)
    shown = [block for block in summary.blocks if not isinstance(block, Text)]  # The page has its own notices.
    if cautions := words.cautions(case):
        shown.append(Bullets(cautions, "Before acting"))
    others = [*result.shortlist(case, picks), *result.comparison(case)]
    return [
        card(blocks.render_all(shown, "14.5rem"), title=summary.headline, className="biofilm-answer"),
        *_cards(others),
    ]


def doses(case: Case, _picks: Sequence[Option]) -> list[Component]:
    return _cards([steps.doses(case)], 260)


def biofilms(case: Case, _picks: Sequence[Option]) -> list[Component]:
    index = steps.usual_profile(case)
    if index is None:
        return [card("No alternative converged, so there is no biofilm to show.")]
    choice = _choice("profile", case, index, "Alternative to show", lambda each: each["converged"])
    return [card(dmc.Box(profiles(case, index), id=ids.of("profiles", 0)), title="Step 2: biofilms", actions=[choice])]


def profiles(case: Case, index: int) -> Component:
    """One alternative's biofilms: a row of two plots for each reactor."""
    section = steps.biofilms(case, index)
    plots = [block for block in section.blocks if isinstance(block, Figure)]
    rows = [blocks.render_all(plots[first : first + 2], 280) for first in range(0, len(plots), 2)]
    table = blocks.render_all([Text(section.headline), section.blocks[-1]])
    return dmc.Stack([table, *rows], gap="sm")


def flows(case: Case, _picks: Sequence[Option]) -> list[Component]:
    first, *others = steps.flows(case)
    return [*_cards([first]), dmc.Stack(_cards(others, 230), className="biofilm-wide")]


def refinement(case: Case, picks: Sequence[Option]) -> list[Component]:
    return _cards(steps.refinement(case, picks))


def picker(case: Case) -> list[Component]:
    """The controls that put an alternative which reached step 4 on the shortlist."""
    first = case.chosen or case.best_before_refinement
    if first is None:
        return []
    choice = _choice("candidate", case, case.alternatives.index(first), "Alternative to add", case.optimal.__contains__)
    return [choice, dmc.Button("Add to shortlist", id=ids.of("pick", 0), variant="default", leftSection=icon("plus"))]


def _cards(sections: Sequence[Section], height: int = 320) -> list[Component]:
    return [card(_body(each, height), title=each.title, lead=each.headline) for each in sections]


def _body(section: Section, height: int) -> Component:
    """A table that opens a card needs no title besides the card's."""
    first, *rest = section.blocks
    return blocks.render_all([replace(first, title="") if isinstance(first, Table) else first, *rest], height)


def _choice(kind: str, case: Case, value: int, label: str, offered: Callable[[Design], bool]) -> Component:
    data = [
        {"value": str(index), "label": f"{words.name(each)} · {words.outcome(each).lower()}"}
        for index, each in enumerate(case.alternatives)
        if offered(each)
    ]
    named: dict[str, Any] = {"aria-label": label}
    return dmc.Select(id=ids.of(kind, 0), data=data, value=str(value), allowDeselect=False, miw="18rem", **named)
