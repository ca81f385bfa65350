"""The one filter state behind every view: a range for any quantity, and outlines drawn on a projection."""

from collections.abc import Mapping
from typing import Self

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, FiniteFloat

from wwtp_dash.decide.table import SAME, DesignTable, Floats, Mask
from wwtp_dash.decide.words import bound, noun
from wwtp_dash.display import Display
from wwtp_dash.quantities import QUANTITIES


class Range(BaseModel):
    """Closed limits on one quantity, in SI units; `None` leaves that side open."""

    model_config = ConfigDict(frozen=True)

    low: FiniteFloat | None = None
    high: FiniteFloat | None = None

    def holds(self, values: Floats) -> Mask:
        """Which values lie within the limits, to rounding: optima sit on round limits. A missing value does not."""
        low = -np.inf if self.low is None else self.low - SAME * abs(self.low)
        high = np.inf if self.high is None else self.high + SAME * abs(self.high)
        return (values >= low) & (values <= high)

    def describe(self, key: str, display: Display) -> str:
        """The range in words, as on a chip: "Total cost at most 6.00 M€"."""
        name = QUANTITIES[key].name
        if self.low is not None and self.high is not None:
            low, high = display.text(key, self.low), display.text(key, self.high)
            return f"{name} {low.removesuffix(high.partition(' ')[2]).strip()} to {high}"
        if self.high is not None:
            return f"{name} {bound(key, self.high, display, upper=True)}"
        return name if self.low is None else f"{name} {bound(key, self.low, display, upper=False)}"


class Outline(BaseModel):
    """A polygon drawn with the lasso on the projection of `x` against `y`, its corners in SI units."""

    model_config = ConfigDict(frozen=True)

    x: str
    y: str
    corners: list[tuple[FiniteFloat, FiniteFloat]] = Field(min_length=3, max_length=2000)

    def holds(self, x: Floats, y: Floats) -> Mask:
        """Which points lie inside, by the even-odd rule that the lasso itself shows."""
        inside = np.zeros(len(x), dtype=bool)
        for (x0, y0), (x1, y1) in zip(self.corners, [*self.corners[1:], self.corners[0]], strict=True):
            if y0 != y1:
                inside ^= ((y0 > y) != (y1 > y)) & (x < x0 + (y - y0) * (x1 - x0) / (y1 - y0))
        return inside

    def describe(self) -> str:
        """The outline in words, as on a chip."""
        return f"Lasso on {noun(self.x)} and {noun(self.y)}"


class Filters(BaseModel):
    """What a design must satisfy to stay in view. Brushes, boxes, table filters and limits all edit `ranges`."""

    model_config = ConfigDict(frozen=True)

    ranges: dict[str, Range] = {}
    outlines: list[Outline] = []

    def __bool__(self) -> bool:
        return bool(self.ranges or self.outlines)

    def scaled(self, factors: Mapping[str, float]) -> Self:
        """These filters with each quantity's values times its factor. Those on a quantity without one are dropped."""
        ranges = {
            key: Range(**{side: value * factors[key] for side, value in limits if value is not None})
            for key, limits in self.ranges.items()
            if key in factors
        }
        outlines = [
            Outline(x=old.x, y=old.y, corners=[(x * factors[old.x], y * factors[old.y]) for x, y in old.corners])
            for old in self.outlines
            if old.x in factors and old.y in factors
        ]
        return type(self)(ranges=ranges, outlines=outlines)

    def holds(self, table: DesignTable) -> Mask:
        """Which rows pass every filter."""
        passes = np.ones(len(table), dtype=bool)
        for key, limits in self.ranges.items():
            passes &= limits.holds(table.columns[key])
        for outline in self.outlines:
            passes &= outline.holds(table.columns[outline.x], table.columns[outline.y])
        return passes
