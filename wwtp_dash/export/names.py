"""Users' text made fit for a file: for its name, and for its XML."""

import re
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

T = TypeVar("T")

LONGEST_STEM = 60
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def file_stem(text: str, fallback: str = "figure") -> str:
    """The letters and digits of `text`, in any script, joined by hyphens."""
    return "-".join(re.findall(r"[^\W_]+", text))[:LONGEST_STEM].rstrip("-") or fallback


def printable(content: T) -> T:
    """Content without the control characters that pasted text can carry, and that XML forbids."""
    return _cleaned(content)


def _cleaned(value: Any) -> Any:
    if isinstance(value, str):
        return _UNPRINTABLE.sub("", value)
    if isinstance(value, list | tuple):
        return [_cleaned(item) for item in value]
    if is_dataclass(value) and not isinstance(value, type):
        return replace(value, **{field.name: _cleaned(getattr(value, field.name)) for field in fields(value)})
    return value
