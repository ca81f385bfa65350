"""The blocks of a report, shown on a page."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from dash import html
from dash.development.base_component import Component

from wwtp_dash.export import cells, plotly_figures
from wwtp_dash.export.content import Block, Bullets, Cell, Drawing, Facts, Figure, Plot, Section, Table, Text
from wwtp_dash.export.names import file_stem
from wwtp_dash.export.pages import drawing_uri
from wwtp_dash.ui.components import card, notice, stat
from wwtp_dash.ui.figures import TEMPLATE, graph


def section(content: Section, **props: Any) -> Component:
    """A section as a card, under its title and headline."""
    return card(render_all(content.blocks), title=content.title, lead=content.headline, **props)


def render_all(blocks: Sequence[Block], height: int | str = 320) -> Component:
    """The blocks from the top down, with neighbouring plots side by side where there is room."""
    parts: list[Component] = []
    for are_plots, group in groupby(blocks, key=lambda block: isinstance(block, Plot)):
        shown = [render(block, height) for block in group]
        parts += [html.Div(shown, className="columns")] if are_plots else shown
    return html.Div(parts, className="stack")


def render(block: Block, height: int | str = 320, template: dict[str, Any] = TEMPLATE) -> Component:
    """One block. A plot is `height` high, in pixels or any CSS length, and has the look of `template`."""
    match block:
        case Text(text, "good" | "warning" | "bad" as tone):
            return notice(text, tone)
        case Text(text, tone):
            return html.P(text, className=f"block-text {tone}")
        case Bullets(items, title):
            return _titled(title, html.Ul([html.Li(item) for item in items]), "", "block-list")
        case Facts(items):
            stats = [stat(fact.label, html.Span(fact.value, className=fact.tone), fact.note) for fact in items]
            return html.Div(stats, className="stats")
        case Table():
            return _titled(block.title, _table(cells.shown(block)), block.note, "block-table")
        case _:
            return _titled(block.title, _figure(block, height, template), block.note, "block-figure")


def _titled(title: str, body: Component, note: str, kind: str) -> Component:
    heading = html.H3(title) if title else None
    return html.Div([heading, body, html.P(note, className="block-note") if note else None], className=f"block {kind}")


def _figure(figure: Figure, height: int | str, template: dict[str, Any]) -> Component:
    name = file_stem(figure.title)
    if isinstance(figure, Drawing):
        source = drawing_uri(figure)
        return html.Div([html.Img(src=source, alt=figure.title, className="drawing"), _save(name)], className="figure")
    drawn = plotly_figures.figure(figure)
    drawn["layout"]["template"] = template
    return graph(None, drawn, height=height, name=name)


def _save(name: str) -> Component:
    """The buttons that assets/blocks.js answers."""
    marks: list[dict[str, Any]] = [{"data-save": kind, "data-name": name} for kind in ("png", "svg")]
    return html.Div([html.Button(mark["data-save"].upper(), **mark) for mark in marks], className="figure-save")


def _table(table: cells.ShownTable) -> Component:
    def line(row: list[Cell]) -> Component:
        if table.is_heading(row):
            return html.Tr(html.Th(row[0].value, colSpan=len(table.columns)), className="block-subheading")
        return html.Tr([_cell(cell, numeric) for cell, numeric in zip(row, table.numeric, strict=False)])

    head = [
        html.Th([_dot(column.colour), column.heading], scope="col", className="to-right" if numeric else "")
        for column, numeric in zip(table.columns, table.numeric, strict=True)
    ]
    body = html.Table([html.Thead(html.Tr(head)), html.Tbody([line(row) for row in table.rows])])
    return html.Div(body, className="block-scroll", tabIndex=0)


def _cell(cell: Cell, numeric: bool) -> Component:
    note = html.Small(cell.note) if cell.note else None
    classes = [cell.tone, "number" if numeric else "", "strong" if cell.bold else ""]
    return html.Td([_dot(cell.colour), cell.value, note], className=" ".join(filter(None, classes)))


def _dot(colour: str) -> Component | None:
    return html.Span(className="block-dot", style={"background": colour}) if colour else None
