"""A project's logo, checked and brought to one form."""

import warnings
from base64 import b64decode, b64encode
from io import BytesIO

from PIL import Image, ImageOps

from wwtp_dash.errors import UserError

LARGEST = (720, 320)  # Pixels: sharp on a cover, and under the study's 1 MB even as noise.
MOST_PIXELS = 40_000_000
_PREFIX = "data:image/png;base64,"


def logo_uri(data: bytes) -> str:
    """An uploaded picture as the data URI that a study keeps."""
    return png_uri(_as_png(data))


def png_uri(png: bytes) -> str:
    return _PREFIX + b64encode(png).decode()


def logo_png(uri: str | None) -> bytes | None:
    """A study's logo as a PNG."""
    if not uri:
        return None
    encoded = uri.partition(",")[2].rstrip("=")
    return _as_png(b64decode(encoded[: len(encoded) - (len(encoded) % 4 == 1)] + "=="))


def _as_png(data: bytes) -> bytes:
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(BytesIO(data), formats=("PNG", "JPEG")) as opened:
            if opened.width * opened.height > MOST_PIXELS:
                raise Image.DecompressionBombError
            picture = ImageOps.exif_transpose(opened).convert("RGBA")
    except Image.DecompressionBombError:
        raise UserError(f"The logo has over {MOST_PIXELS // 10**6} megapixels. Choose a smaller picture.") from None
    except (OSError, ValueError, SyntaxError):
        raise UserError("The logo cannot be read. Choose a PNG or JPEG picture on the Present page.") from None
    picture.thumbnail(LARGEST)
    out = BytesIO()
    picture.save(out, "PNG")
    return out.getvalue()
