"""Fields for numbers, which take a decimal comma as readily as a decimal point."""

import math
import re
from typing import Any

import dash_mantine_components as dmc
import numpy as np
from dash import html
from dash.development.base_component import Component

from wwtp_dash.display import Display
from wwtp_dash.quantities import Quantity
from wwtp_dash.ui.components import ComponentId, hint

_GROUPED = {
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}


def read_number(text: str | float | None) -> float | None:
    """The number that a user typed or pasted, or None for a blank. A ValueError says what to type instead.

    "1,500" is refused: it is one and a half in Lisbon and fifteen hundred in London, and a wrong guess would not show.
    """
    typed = re.sub(r"[\s'’]", "", "" if text is None else str(text)).replace("−", "-")
    if not typed:
        return None
    marks = sum(typed.count(mark) for mark in _GROUPED)
    if marks == 1 and _GROUPED[","].fullmatch(typed):
        raise ValueError(f"Write {typed.replace(',', '')} or {typed.replace(',', '.')}: the comma could mean either.")
    for mark, grouped in _GROUPED.items():
        if marks > 1 and grouped.fullmatch(typed):
            typed = typed.replace(mark, "")
            break
    try:
        number = float(typed.replace(",", "."))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise ValueError("Enter a number, such as 12.5 or 12,5.")
    return number


def number_text(value: float | None, digits: int = 7) -> str:
    """A number as a field shows it: to `digits` significant figures, with no exponent and no thousands mark."""
    if value is None:
        return ""
    digits = max(digits, len(f"{abs(value):.0f}"))
    return np.format_float_positional(value, precision=digits, fractional=False, trim="-")


def field_label(label: str, help: str = "") -> Component:
    """A field's name, with its explanation at hand."""
    return html.Span([label, hint(help) if help else None], className="field-label")


def number_input(
    id: ComponentId, label: str | None, value: float | None, *, unit: str = "", help: str = "", **props: Any
) -> Component:
    """A field whose `value` is text for `read_number`, sent on Enter or on leaving it.

    Mantine's NumberInput is no use here: it reads a pasted "1,5" as 15.
    """
    if unit:
        props["rightSection"] = html.Span(unit, className="field-unit")
        props["rightSectionWidth"] = f"{1 + 0.42 * len(unit):.2f}rem"
        props["rightSectionPointerEvents"] = "none"
    if label:
        props["label"] = field_label(label, help)
    if help:
        props["aria-description"] = help
    props.setdefault("debounce", True)
    props["inputProps"] = {"inputMode": "decimal", **props.get("inputProps", {})}
    return dmc.TextInput(id=id, value=number_text(value), autoComplete="off", spellCheck=False, **props)


def number_field(
    id: ComponentId, what: str | Quantity, stored: float | None, display: Display, **props: Any
) -> Component:
    """A field for a quantity, or for a study's input as `study.field(path)` gives it, in the units that are shown."""
    quantity = display.quantity(what)
    label = props.pop("label", display.name(quantity))
    shown = display.value(quantity, stored)
    return number_input(id, label, shown, unit=display.unit(quantity), help=quantity.explanation, **props)


def read_field(text: str | float | None, what: str | Quantity, display: Display) -> float | None:
    """What a `number_field` holds, in SI units, or None for a blank. Raises as `read_number` does."""
    return display.to_si(what, read_number(text))
