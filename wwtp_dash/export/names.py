"""Names that are safe for a file on any system."""

import re

LONGEST_STEM = 60


def file_stem(text: str, fallback: str = "figure") -> str:
    """The letters and digits of `text`, in any script, joined by hyphens."""
    return "-".join(re.findall(r"[^\W_]+", text))[:LONGEST_STEM].rstrip("-") or fallback
