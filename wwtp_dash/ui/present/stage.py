"""The slides in the browser. They are laid out as in PowerPoint, and assets/present.js scales and turns them."""

import copy
from typing import Any

from dash import html
from dash.development.base_component import Component

from wwtp_dash.export import cells, slides
from wwtp_dash.export.content import Document, Table
from wwtp_dash.export.logo import png_uri
from wwtp_dash.export.plots import shortened
from wwtp_dash.export.slides import Box, Placed, Slide
from wwtp_dash.ui import blocks
from wwtp_dash.ui.figures import TEMPLATE

PIXELS = 4 / 3  # For each point: the stage is 1280 by 720.
NARROWER = 0.87  # Inter is wider than the face that the layout is measured in.
PLOT_TEXT = 18


def _large_print() -> dict[str, Any]:
    template = copy.deepcopy(TEMPLATE)
    layout = template["layout"]
    for font in (layout["font"], layout["hoverlabel"]["font"]):
        font["size"] = PLOT_TEXT
    for axis in (layout["xaxis"], layout["yaxis"]):
        axis["tickfont"]["size"], axis["title"]["font"]["size"] = PLOT_TEXT - 1, PLOT_TEXT
    return template


LARGE_PRINT = _large_print()


def deck(document: Document) -> list[Component]:
    """The cover and every slide."""
    story = enumerate(slides.slides(document.sections), start=2)
    return [_cover(document), *(_slide(slide, number, document.title) for number, slide in story)]


def _cover(document: Document) -> Component:
    title_size = slides.size_within(document.title, slides.COVER_TITLE, 44)
    subtitle_size = slides.size_within(document.subtitle, slides.COVER_SUBTITLE, 22)
    client = f"Prepared for {document.client}" if document.client else ""
    parts = [
        html.Div(className="slide-band", style=_at(slides.COVER_BAND)),
        html.H2(document.title, className="slide-title", style=_at(slides.COVER_TITLE, title_size)),
        html.Div(document.subtitle, className="slide-subtitle", style=_at(slides.COVER_SUBTITLE, subtitle_size)),
        html.B(client, style=_at(slides.COVER_CLIENT, slides.size_within(client, slides.COVER_CLIENT, 20))),
        html.Div(document.date, style=_at(slides.COVER_DATE, 16)),
        html.Div(document.origin, className="dimmed", style=_at(slides.COVER_ORIGIN, 12)),
    ]
    if document.logo:
        logo = html.Img(src=png_uri(document.logo), alt="Logo")
        parts.append(html.Div(logo, className="slide-logo", style=_at(slides.COVER_LOGO)))
    return html.Section(parts, className="slide")


def _slide(slide: Slide, number: int, footer: str) -> Component:
    foot = [html.Span(shortened(footer, 110)), html.Span(number)]
    parts = [
        html.Div(shortened(slide.topic, 90), className="slide-topic", style=_at(slides.TOPIC, 14)),
        html.H2(slide.headline, style=_at(slides.HEADLINE, slide.headline_size)),
        *map(_part, slide.parts),
        html.Footer(foot, className="dimmed", style=_at(slides.FOOTER, 11)),
    ]
    return html.Section(parts, className="slide")


def _part(placed: Placed) -> Component:
    block, box, size = placed
    style = _at(box, size)
    if isinstance(block, Table):
        heights = slides.roomy_heights(cells.shown(block), size, slides.inner(block, box))
        style["--table-height"] = f"{sum(heights) * PIXELS:.0f}px"
    return html.Div(blocks.render(block, "100%", LARGE_PRINT), className="slide-part", style=style)


def _at(box: Box, size: float = 0) -> dict[str, str]:
    lengths = dict(zip(("left", "top", "width", "height"), box, strict=True))
    return {name: f"{length * PIXELS:.1f}px" for name, length in (lengths | {"fontSize": size * NARROWER}).items()}
