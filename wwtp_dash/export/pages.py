"""How sections flow down the pages of a report, for the PDF and the HTML file alike."""

import re
from base64 import b64encode
from collections.abc import Iterator, Sequence
from itertools import groupby

from wwtp_dash.export.content import Bars, Block, Chart, Document, Drawing, HeatMap, Section, Tornado


def numbered(document: Document) -> Iterator[tuple[str, Section]]:
    """The report's sections with their numbers: 1, 2, 2.1 and so on."""
    chapter = part = 0
    for section in document.sections:
        if section.audience != "slides":
            chapter, part = (chapter, part + 1) if section.level == 2 and chapter else (chapter + 1, 0)
            yield f"{chapter}.{part}" if part else str(chapter), section


def rows_of(blocks: Sequence[Block]) -> list[list[Block]]:
    """The blocks in rows. Neighbouring plots go in pairs, and of an odd number the first has the full width."""
    rows: list[list[Block]] = []
    for narrow, group in groupby(blocks, key=_suits_half_a_page):
        run = list(group)
        alone = len(run) % 2 if narrow else len(run)
        rows += [[block] for block in run[:alone]] + [run[start : start + 2] for start in range(alone, len(run), 2)]
    return rows


def drawing_shape(drawing: Drawing) -> float:
    """The drawing's width over its height."""
    found = re.search(r'viewBox="([^"]+)"', drawing.svg)
    assert found, "A drawing needs a viewBox."
    width, height = map(float, found[1].replace(",", " ").split()[2:])
    return width / height


def drawing_uri(drawing: Drawing) -> str:
    """The drawing as the source of an image, in which a browser runs no script."""
    return "data:image/svg+xml;base64," + b64encode(drawing.svg.encode()).decode()


def _suits_half_a_page(block: Block) -> bool:
    if isinstance(block, Bars):
        return not block.horizontal and len(block.categories) * (1 if block.stacked else len(block.series)) <= 8
    return isinstance(block, Chart | HeatMap | Tornado)
