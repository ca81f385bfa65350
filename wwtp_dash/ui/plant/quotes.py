"""The dialog that fits a cost term to builders' quotes."""

import re
from typing import Any

import dash_mantine_components as dmc
import numpy as np
from dash import ALL, Input, Output, State, callback, dcc, html
from dash.development.base_component import Component

from wwtp_dash.display import Display, number
from wwtp_dash.errors import UserError
from wwtp_dash.study import Study
from wwtp_dash.study.quotes import Fit, Quote, fit, size_conversion
from wwtp_dash.ui import figures
from wwtp_dash.ui.components import notice, pressed, stat
from wwtp_dash.ui.context import store
from wwtp_dash.ui.fields import number_text, read_number
from wwtp_dash.ui.plant import ids
from wwtp_dash.ui.plant.editing import current, refresh

MAX_QUOTES = 200
_POOR_FIT = 0.8


def dialog() -> Component:
    text = dmc.Textarea(
        id=ids.QUOTES_TEXT,
        description="One quote a line, or paste two columns from a spreadsheet.",
        placeholder="400  87000\n1000  190000",
        autosize=True,
        minRows=11,
        maxRows=11,
        debounce=300,
        spellCheck=False,
    )
    body = [
        html.Div([text, html.Div(id=ids.QUOTES_RESULT, className="stack")], className="plant-quotes"),
        dmc.Group(dmc.Button("Use this curve", id=ids.QUOTES_APPLY, disabled=True), justify="flex-end"),
        dcc.Store(id=ids.QUOTES_TERM),
    ]
    return dmc.Modal(html.Div(body, className="stack"), id=ids.QUOTES, size="56rem")


def read_quotes(text: str) -> list[Quote]:
    """Sizes and prices from lines of two numbers. A first line of names is skipped."""
    quotes = []
    for line, typed in enumerate(text.splitlines(), start=1):
        if not re.search(r"\d", re.sub(r"m[23]", "", typed)):
            continue
        splits = (re.split(pattern, typed.strip()) for pattern in (r"[\t;]+", r", +| {2,}", " ", ","))
        cells = next((cells for cells in splits if len(cells) > 1), [])
        try:
            numbers = [value for cell in cells if (value := _read(cell)) is not None]
        except ValueError as error:
            raise UserError(f"Line {line}: {error}") from None
        if len(numbers) != 2:
            raise UserError(f"Line {line}: give a size and a price, with a space or a semicolon between them.")
        quotes.append((numbers[0], numbers[1]))
        if len(quotes) > MAX_QUOTES:
            raise UserError(f"Give at most {MAX_QUOTES} quotes.")
    return quotes


def _read(cell: str) -> float | None:
    cell = cell.strip(" €$£¥")
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", cell):  # Prices are often written so, and a wrong guess would not show.
        raise ValueError(f"Write {cell.replace('.', '')} or {cell}0: the point could mean either.")
    return read_number(cell)


@callback(
    Output(ids.QUOTES, "opened"),
    Output(ids.QUOTES, "title"),
    Output(ids.QUOTES_TERM, "data"),
    Output(ids.QUOTES_TEXT, "label"),
    Output(ids.QUOTES_TEXT, "value"),
    Input(ids.of("quotes", ALL), "n_clicks"),
    State(ids.STUDY, "data"),
    prevent_initial_call=True,
)
def open_dialog(_: list[int], study_id: str) -> tuple[bool, str, str, str, str]:
    path, study = pressed()["key"], current(study_id)
    size, price, factor = _axes(study, path)
    lines = [f"{_text(z * factor)}  {_text(cost)}" for z, cost in study.get(path).quotes]
    return True, f"Quotes: {study.field(path).name}", path, f"{size}, then {price}", "\n".join(lines)


def _text(value: float) -> str:
    """A number that reads back without a doubt about its point."""
    text = number_text(value)
    return text + "0" if re.search(r"\.\d{3}$", text) else text


def _axes(study: Study, path: str) -> tuple[str, str, float]:
    """The titles of size and price, and the shown size of one stored unit."""
    term = study.field(path)
    unit, factor, _ = size_conversion(term, Display.of(study))
    price = "energy (kWh a year)" if path == "costs.itemised.dewatering" else f"price ({study.currency})"
    return f"{term.explanation} ({unit})", price, factor


def _fitted(study: Study, path: str, text: str) -> tuple[Fit, list[Quote], dict[str, Any]]:
    """The curve, the quotes in stored units, and the change that puts both into the study."""
    factor = _axes(study, path)[2]
    quotes = [(size / factor, price) for size, price in read_quotes(text)]
    curve = fit(quotes)
    change = {path: {"a": curve.a, "b": curve.b, "quotes": quotes}}
    study.with_changes(change)
    return curve, quotes, change


@callback(
    Output(ids.QUOTES_RESULT, "children"),
    Output(ids.QUOTES_APPLY, "disabled"),
    Input(ids.QUOTES_TEXT, "value"),
    Input(ids.QUOTES_TERM, "data"),
    State(ids.STUDY, "data"),
    prevent_initial_call=True,
)
def preview(text: str | None, path: str, study_id: str) -> tuple[Any, bool]:
    if not (text or "").strip():
        return notice("Enter quotes for two sizes or more, in today's prices. The fitted curve appears here."), True
    study = current(study_id)
    try:
        curve, quotes, _ = _fitted(study, path, text or "")
    except UserError as error:
        return notice(str(error), "warning"), True
    numbers = {"Factor, a": number(curve.a, 5), "Exponent, b": number(curve.b, 4), "R²": f"{curve.r_squared:.3f}"}
    parts = [
        html.Div([stat(*pair) for pair in numbers.items()], className="stats"),
        figures.graph(None, _figure(study, path, curve, quotes), height=250, name="quotes"),
    ]
    if len(quotes) == 2:
        parts.append(notice("A curve always passes through two quotes, so R² says nothing. Add a third.", "warning"))
    elif curve.r_squared < _POOR_FIT:
        parts.append(
            notice("The quotes scatter widely about the curve. Check that they cover the same work.", "warning")
        )
    return parts, False


def _figure(study: Study, path: str, curve: Fit, quotes: list[Quote]) -> Any:
    size, price, factor = _axes(study, path)
    sizes, prices = np.transpose(quotes)
    z = np.linspace(sizes.min(), sizes.max(), 50)
    hover = "%{x:,.4~r}: %{y:,.0f}<extra></extra>"
    line = {"x": z * factor, "y": curve.a * z**curve.b, "mode": "lines", "line": {"color": figures.FRONT}}
    points = {"x": sizes * factor, "y": prices, "mode": "markers", "marker": {"size": 9, "color": figures.INK}}
    return figures.figure(
        {"name": "Fitted curve", "hovertemplate": hover, **line},
        {"name": "Quotes", "hovertemplate": hover, **points},
        xaxis={"title": {"text": size}},
        yaxis={"title": {"text": figures.plain(price[0].upper() + price[1:])}, "rangemode": "tozero"},
    )


@callback(
    Output(ids.QUOTES, "opened", allow_duplicate=True),
    Input(ids.QUOTES_APPLY, "n_clicks"),
    State(ids.QUOTES_TEXT, "value"),
    State(ids.QUOTES_TERM, "data"),
    State(ids.STUDY, "data"),
    prevent_initial_call=True,
)
def apply(_: int, text: str, path: str, study_id: str) -> bool:
    pressed()
    store().change_study(study_id, _fitted(current(study_id), path, text)[2])
    refresh()
    return False
