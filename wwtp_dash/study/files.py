"""Reading a study file, however an editor saved it."""

import codecs
import json
from pathlib import Path
from typing import Any

from wwtp_dash.errors import InputError

MAX_BYTES = 5_000_000


def read_document(source: str | Path | bytes) -> Any:
    """The JSON data in a file, given its path or its bytes. Raises `InputError`."""
    data = source if isinstance(source, bytes) else _read(Path(source))
    if len(data) > MAX_BYTES:
        raise InputError({"": f"The file is over {MAX_BYTES // 10**6} MB, which no study is. Choose a study file."})
    text = _decode(data).rstrip("\x1a\0")
    if not text.strip():
        raise InputError({"": "The file is empty. `wwtp-dash example NAME` prints a study to start from."})
    try:
        return json.loads(text, object_pairs_hook=_unique)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        cure = "Use straight double quotes and decimal points, with no comment and no comma after the last item."
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError({"": f"The file is not valid JSON at {where}: {error.msg}. {cure}"}) from None
    except (RecursionError, ValueError):
        raise InputError({"": "The file nests too deeply or holds an endless number. Choose a study file."}) from None


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError({"": f"Cannot read {path}: {error.strerror}. Check the path."}) from None


def _decode(data: bytes) -> str:
    """JSON's own encodings. A legacy code page is refused, since a guess could garble the study's name."""
    try:
        return data.decode(json.detect_encoding(data)).removeprefix(codecs.BOM_UTF8.decode())
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError({"": f"Line {line} is not UTF-8 text. Save the file with the UTF-8 encoding."}) from None


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError({key[:200]: "This key is given twice. Keep one."})
        found[key] = value
    return found
