"""The fonts that are installed with the app, so that a report looks the same on every machine."""

from functools import cache
from pathlib import Path

import font_source_sans_pro
import noto_cjk_sans_jp_regular
from PIL import ImageFont

# Source Sans has Latin, Greek and Cyrillic; this one Noto file has Chinese, Japanese and Korean.
FAMILIES = ("Source Sans Pro", "Noto Sans CJK JP", "DejaVu Sans")
_TEXT = font_source_sans_pro.font_files_ttf
REGULAR, SEMIBOLD, BOLD = (Path(_TEXT[f"SourceSansPro{weight}"]) for weight in ("", "Semibold", "Bold"))
CJK = Path(str(noto_cjk_sans_jp_regular.FONT_PATH))

_MEASURED_AT = 100
_FIRST_WIDE_CHARACTER = 0x2E80


def width(text: str, size: float, *, bold: bool = False) -> float:
    """The width of one line in the unit of `size`. Source Sans is a little wider than the slides' Calibri."""
    narrow = "".join(character for character in text if ord(character) < _FIRST_WIDE_CHARACTER)
    return size * (_face(bold).getlength(narrow) / _MEASURED_AT + len(text) - len(narrow))


def line_count(text: str, size: float, room: float, *, bold: bool = False) -> int:
    """How many lines `text` takes when it is wrapped to `room`."""
    count, space = 0, width(" ", size)
    for paragraph in text.split("\n"):
        count, used = count + 1, -space
        for word in paragraph.split():
            length = width(word, size, bold=bold)
            if used > 0 and used + space + length > room:
                count, used = count + 1, -space
            extra, used = divmod(used + space + length, room + 1e-6)
            count += int(extra)
    return count


@cache
def _face(bold: bool) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(SEMIBOLD if bold else REGULAR, _MEASURED_AT, layout_engine=ImageFont.Layout.BASIC)
