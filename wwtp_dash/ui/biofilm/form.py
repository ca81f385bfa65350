"""The study's fields, generated from its schema."""

from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from wwtp_dash.biofilm.bounds import RISKS
from wwtp_dash.biofilm.quantities import QUANTITIES
from wwtp_dash.biofilm.schema import BiofilmStudy
from wwtp_dash.biofilm.settler import CLASSES
from wwtp_dash.display import Display
from wwtp_dash.ui.biofilm import ids
from wwtp_dash.ui.components import card
from wwtp_dash.ui.fields import field_label, number_field

_OPTIONS: dict[str, dict[Any, str]] = {
    "units": {"si": "SI", "us": "US customary"},
    "search.objective": {key: f"{QUANTITIES[key].name}, {key}" for key in ("TCI", "EQI", "OCI")},
    "works.settleability": {key: f"{key.capitalize()}, SVI {each.SVI}" for key, each in CLASSES.items()},
}
_FOLDED = {
    "prices": "A published study's, until you enter your own",
    "kinetics": "To be calibrated on a real plant",
    "film": "To be calibrated on a real plant",
}


def works(study: BiofilmStudy) -> list[Component]:
    """What exists and how it is run today, with the constants folded away."""
    today = [_part(study, "influent"), _part(study, "regular")]
    built = [_part(study, "works")]
    about = html.Div([_field(study, "name"), _field(study, "units")], className="biofilm-about")
    folded = [
        dmc.AccordionItem(
            [
                dmc.AccordionControl([html.Strong(study.field(part).name), " ", html.Span(lead, className="dimmed")]),
                dmc.AccordionPanel(_fields(study, *_keys(study, part))),
            ],
            value=part,
        )
        for part, lead in _FOLDED.items()
    ]
    return [
        html.Div([html.Div(cards, className="stack") for cards in (today, built)], className="columns"),
        card(about),
        dmc.Accordion(folded, multiple=True, className="card biofilm-folded"),
    ]


def doses(study: BiofilmStudy) -> list[Component]:
    return [card(_fields(study, "search.step", "search.floor", "search.removal_loss"), title="Doses to try")]


def flows(study: BiofilmStudy) -> list[Component]:
    lead = "The settlers must also clarify and thicken."
    return [
        card(_fields(study, "search.objective", "search.settlers"), title="What to optimise"),
        card(_fields(study, *_keys(study, "essential")), title="Essential bounds", lead=lead),
    ]


def refinement(study: BiofilmStudy) -> list[Component]:
    rows = []
    for key in RISKS:
        path = f"refinement.apply.{key}"
        named: dict[str, Any] = {"aria-label": study.field(path).name}
        switch = dmc.Switch(id=ids.of("applied", path), checked=study.get(path), **named)
        rows.append(html.Div([_field(study, f"refinement.{key}"), switch], className="biofilm-bound"))
    return [card(html.Div(rows, className="biofilm-fields"), title="Refinement bounds", lead="Edit or switch off any.")]


def _keys(study: BiofilmStudy, part: str) -> list[str]:
    return [f"{part}.{name}" for name, _ in study.get(part)]


def _part(study: BiofilmStudy, part: str) -> Component:
    return card(_fields(study, *_keys(study, part)), title=study.field(part).name)


def _fields(study: BiofilmStudy, *keys: str) -> Component:
    return html.Div([_field(study, key) for key in keys], className="biofilm-fields")


def _field(study: BiofilmStudy, key: str) -> Component:
    what, value, id = study.field(key), study.get(key), ids.of("field", key)
    label = field_label(what.name, what.explanation)
    if key in _OPTIONS:
        data = [{"value": option, "label": text} for option, text in _OPTIONS[key].items()]
        return dmc.Select(id=id, label=label, data=data, value=value, allowDeselect=False, withCheckIcon=False)
    if isinstance(value, str):
        return dmc.TextInput(id=id, label=label, value=value, debounce=True)
    return number_field(id, what, value, Display.of(study), placeholder="as today" if key == "search.settlers" else "")
