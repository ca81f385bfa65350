"""The deck's theme, its two layouts and its cover. New slides that a user adds in PowerPoint inherit all of it."""

import copy
import re
from datetime import UTC, datetime
from typing import Any

from pptx import Presentation
from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn
from pptx.presentation import Presentation as Deck
from pptx.slide import Slide as Sheet
from pptx.util import Pt

from wwtp_dash.export import plots, slides
from wwtp_dash.export.content import Document
from wwtp_dash.export.slides import COVER_SUBTITLE, COVER_TITLE, Slide
from wwtp_dash.export.writers.powerpoint import shapes
from wwtp_dash.palette import ACCENT, INK, SERIES, SOFT_INK

COVER_LAYOUT, SLIDE_LAYOUT = "Title Slide", "Title Only"
THEME_COLOURS = {"dk1": INK, "dk2": SOFT_INK, "lt2": plots.WASH, "accent1": ACCENT} | {
    f"accent{number}": colour for number, colour in enumerate(SERIES[:5], start=2)
}
NUMBER = slides.FOOTER._replace(x=slides.WIDTH - slides.MARGIN - 60, width=60)


def blank_deck(document: Document) -> Deck:
    """python-pptx's own template, made 16:9 and restyled."""
    deck = Presentation()
    deck.slide_width, deck.slide_height = Pt(slides.WIDTH), Pt(slides.HEIGHT)
    deck.element.sldSz.attrib.pop("type", None)
    for layout in list(deck.slide_layouts):
        if layout.name not in (COVER_LAYOUT, SLIDE_LAYOUT):
            deck.slide_layouts.remove(layout)
    _recolour(deck)
    cover, ordinary = deck.slide_layouts
    for owner in (deck.slide_master, cover, ordinary):
        _restyle(owner)
    about = deck.core_properties
    about.title, about.subject, about.comments = document.title, document.client, document.origin
    about.author = about.last_modified_by = "wwtp-dash"
    about.created = about.modified = datetime.now(UTC).replace(tzinfo=None)
    return deck


def add_cover(deck: Deck, document: Document) -> None:
    sheet: Any = deck.slides.add_slide(deck.slide_layouts[0])
    band = shapes.add_panel(sheet, slides.COVER_BAND, ACCENT)
    sheet.shapes[0].element.addprevious(band.element)  # Behind the title.
    _set_text(sheet.shapes.title, document.title, slides.size_within(document.title, COVER_TITLE, 44))
    _set_text(sheet.placeholders[1], document.subtitle, slides.size_within(document.subtitle, COVER_SUBTITLE, 22))
    if document.client:
        box, client = slides.COVER_CLIENT, f"Prepared for {document.client}"
        shapes.add_words(sheet, client, box, slides.size_within(client, box, 20), bold=True)
    shapes.add_words(sheet, document.date, slides.COVER_DATE, 16)
    shapes.add_words(sheet, document.origin, slides.COVER_ORIGIN, 12, colour=SOFT_INK)
    if document.logo:
        shapes.add_picture(sheet, document.logo, slides.COVER_LOGO, "Logo", towards=1)


def add_slide(deck: Deck, slide: Slide, footer: str) -> Sheet:
    """A slide with its topic, headline, footer and number."""
    layout: Any = deck.slide_layouts[1]
    sheet: Any = deck.slides.add_slide(layout)
    _set_text(sheet.shapes.title, slide.headline, slide.headline_size)
    for placeholder in layout.placeholders:
        if placeholder.placeholder_format.type in (PP_PLACEHOLDER.FOOTER, PP_PLACEHOLDER.SLIDE_NUMBER):
            sheet.shapes.title.element.addnext(copy.deepcopy(placeholder.element))
    for placeholder in sheet.placeholders:
        if placeholder.placeholder_format.type == PP_PLACEHOLDER.FOOTER:
            placeholder.text = plots.shortened(footer, 110)
    if slide.topic:
        shapes.add_words(sheet, plots.shortened(slide.topic, 90), slides.TOPIC, 14, bold=True, colour=ACCENT)
    return sheet


def _set_text(placeholder: Any, text: str, size: float) -> None:
    placeholder.text = " ".join(text.split())
    for run in placeholder.text_frame.paragraphs[0].runs:
        run.font.size = Pt(size)


def _recolour(deck: Deck) -> None:
    """Set the theme's colours, and drop the shadows that it gives to every shape."""
    theme: Any = deck.slide_master.part.part_related_by(RELATIONSHIP_TYPE.THEME)
    xml = theme.blob.decode()
    for name, colour in THEME_COLOURS.items():
        xml = re.sub(f"(?s)<a:{name}>.*?</a:{name}>", f'<a:{name}><a:srgbClr val="{colour[1:]}"/></a:{name}>', xml)
    theme._blob = re.sub(
        "(?s)<a:effectStyle>.*?</a:effectStyle>", "<a:effectStyle><a:effectLst/></a:effectStyle>", xml
    ).encode()


def _restyle(owner: Any) -> None:
    looks = {
        PP_PLACEHOLDER.TITLE: (slides.HEADLINE, 26, "tx1", "l", "t"),
        PP_PLACEHOLDER.BODY: (slides.BODY, 20, "tx1", "l", "t"),
        PP_PLACEHOLDER.CENTER_TITLE: (COVER_TITLE, 44, "bg1", "l", "b"),
        PP_PLACEHOLDER.SUBTITLE: (COVER_SUBTITLE, 22, "bg1", "l", "t"),
        PP_PLACEHOLDER.FOOTER: (slides.FOOTER._replace(width=760), 11, "tx2", "l", "ctr"),
        PP_PLACEHOLDER.SLIDE_NUMBER: (NUMBER, 11, "tx2", "r", "ctr"),
    }
    for placeholder in list(owner.placeholders):
        kind = placeholder.placeholder_format.type
        if kind not in looks:
            placeholder.element.getparent().remove(placeholder.element)
            continue
        box, size, colour, across, up = looks[kind]
        placeholder.left, placeholder.top, placeholder.width, placeholder.height = shapes.emu(box)
        bold = int(kind in (PP_PLACEHOLDER.TITLE, PP_PLACEHOLDER.CENTER_TITLE))
        body = placeholder.element.txBody
        body.replace(
            body.find(qn("a:bodyPr")),
            parse_xml(f'<a:bodyPr {nsdecls("a")} lIns="0" tIns="0" rIns="0" bIns="0" anchor="{up}"/>'),
        )
        style = (
            f'<a:lstStyle {nsdecls("a")}><a:lvl1pPr marL="0" indent="0" algn="{across}"><a:buNone/>'
            f'<a:defRPr sz="{size * 100}" b="{bold}"><a:solidFill><a:schemeClr val="{colour}"/></a:solidFill>'
            "</a:defRPr></a:lvl1pPr></a:lstStyle>"
        )
        body.replace(body.find(qn("a:lstStyle")), parse_xml(style))
