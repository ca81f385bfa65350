"""What a check against outside truth reports."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal

Verdict = Literal["agrees", "fails", "comparison"]

YES_OR_NO = "1 = yes"
"""The unit of a row that compares two outcomes and not two amounts."""


@dataclass(frozen=True)
class Row:
    """One published number beside ours, both in `unit`.

    `tolerance` is the relative difference within which the two must agree. It is None where they are not expected
    to, because the source rests on something that this model does differently; `note` or the section then says what.
    """

    quantity: str
    unit: str
    published: float
    ours: float
    tolerance: float | None
    case: str = ""
    note: str = ""

    @property
    def difference(self) -> float:
        """Ours less the published value, as a share of the published value (or as it is, where that is zero)."""
        return (self.ours - self.published) / (abs(self.published) or 1.0)

    @property
    def verdict(self) -> Verdict:
        if self.tolerance is None:
            return "comparison"
        return "agrees" if abs(self.difference) <= self.tolerance else "fails"


@dataclass(frozen=True)
class Section:
    """The checks against one source.

    `summary` says in plain words what is compared and what agreement shows, and `reasons` why any rows differ.
    A section that cannot be computed here has no rows, and `unavailable` says how to enable it.
    """

    title: str
    source: str
    summary: str
    rows: list[Row] = field(default_factory=list)
    reasons: list[str] = field(default_factory=list)
    unavailable: str = ""

    @property
    def tally(self) -> str:
        """As in "12 of 12 agree, 2 for comparison"."""
        count = Counter(row.verdict for row in self.rows)
        held = count["agrees"] + count["fails"]
        parts = [
            held and f"{count['agrees']} of {held} agree",
            count["comparison"] and f"{count['comparison']} for comparison",
        ]
        return ", ".join(part for part in parts if part) or "Not available"
