"""The designs that a search may choose from, as a unit cube, and what the plant makes of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import moocore
import numpy as np

from wwtp_dash.compiled import Array
from wwtp_dash.plant import Batch, Plant
from wwtp_dash.plant.steady import OVERLOADED
from wwtp_dash.quantities import DOSES, QUANTITIES, Design
from wwtp_dash.study import DesignStudy
from wwtp_dash.study.layouts import Process

LOGARITHMIC = ("Va", "As", "SRT")
ROUNDING = 1e-12
"""The only shortfall in a margin that a search forgives."""
LEAST_CARBON = 2.0
"""Where a process is also tried without carbon, a smaller dose (g/m³) is no other process."""
_FAR = 1e3
_MOST_KNOWN = 20_000


@dataclass(frozen=True)
class Scored:
    """Points `u` of the cube, with the `values` of their quantities, of which they may be only some `rows`.

    `margins` has a column for each rule, and a last one that is negative where there is no steady state.
    """

    u: Array
    margins: Array
    values: Mapping[str, Array]
    rows: slice

    def part(self, start: int, stop: int) -> "Scored":
        rows = slice(self.rows.start + start, self.rows.start + stop)
        return Scored(self.u[start:stop], self.margins[start:stop], self.values, rows)

    @property
    def violation(self) -> Array:
        """Zero for a feasible design, and larger the further it is from being one."""
        return np.maximum(-self.margins - ROUNDING, 0).sum(axis=1)

    def scores(self, keys: Sequence[str]) -> Array:
        """A column for each key, signed so that lower is better."""
        signs = [-1 if key in QUANTITIES and QUANTITIES[key].better == "high" else 1 for key in keys]
        scores = np.array([self.values[key][self.rows] for key in keys]).T * signs
        return np.where(np.isfinite(scores), scores, 1e30)

    def front(self, keys: Sequence[str]) -> Array:
        """The rows of the feasible designs that no other beats on `keys`, by rising first key."""
        rows = np.flatnonzero(self.violation == 0)
        return rows[unbeaten(self.scores(keys)[rows])]


@dataclass(frozen=True)
class Points(Scored):
    """With the whole of their solved designs."""

    batch: Batch


def unbeaten(scores: Array) -> Array:
    """The rows that no other beats, by rising first score."""
    if scores.shape[1] == 1 or len(scores) == 0:
        return np.argsort(scores[:, 0], kind="stable")[:1]
    best = np.flatnonzero(moocore.is_nondominated(scores))
    return best[np.argsort(scores[best, 0], kind="stable")]


def dose_bounds(study: DesignStudy, process: Process) -> dict[str, tuple[float, float]]:
    """What keeps one of a study's processes from turning into another, by dosing nothing."""
    if process.carbon and study.carbon is None and not study.bounds.carbon:
        return {"carbon": (LEAST_CARBON, study.design_bounds()["carbon"][1])}
    return {}


class Space:
    """One axis for each variable that its bounds leave free. `evaluations` counts the designs solved.

    A `rugged` space has several basins, as when iron or bacteria can take the phosphorus. `sizing` marks the axes that
    set a plant's size, `zoning` its zones' shares, and `dosing` its doses.
    """

    def __init__(self, plant: Plant, bounds: Mapping[str, Sequence[float]] | None = None) -> None:
        self.plant = plant
        self.bounds = {**plant.study.design_bounds(), **(bounds or {})}
        self.low, self.high = np.array([self.bounds[key] for key in plant.variables], float).T
        self.free = self.low < self.high
        self.size = max(int(self.free.sum()), 1)  # With all fixed, one idle axis keeps the algorithms working.
        self.cube = [(0.0, 1.0)] * self.size
        self.evaluations = 0
        self._known: dict[bytes, Array] = {}
        self._keys: list[str] = []
        self._logarithmic = np.array([key in LOGARITHMIC for key in plant.variables])
        self.rugged = isinstance(plant.study, DesignStudy)
        axes = np.array(plant.variables)[self.free] if self.free.any() else [""]
        self.sizing, self.dosing = np.isin(axes, LOGARITHMIC), np.isin(axes, DOSES)
        self.zoning = np.isin(axes, [zone.share for zone in plant.layout.zones if isinstance(zone.share, str)])
        self._origin = self._warp(self.low)
        self._span = self._warp(self.high) - self._origin

    def _warp(self, x: Array) -> Array:
        return np.where(self._logarithmic, np.log(np.maximum(x, 1e-300)), x)

    def variables(self, u: Array) -> Array:
        """The design variables at points of the cube. Its faces give the bounds exactly."""
        whole = np.zeros((len(u), len(self.low)))
        whole[:, self.free] = u
        x = self._origin + whole * self._span
        x[:, self._logarithmic] = np.exp(x[:, self._logarithmic])
        return np.where(whole < 1e-9, self.low, np.where(whole > 1 - 1e-9, self.high, x))

    def locate(self, x: Array) -> Array:
        """The points of the cube that are nearest to rows of design variables."""
        if not self.free.any():
            return np.zeros((len(x), 1))
        return np.clip((self._warp(x) - self._origin)[:, self.free] / self._span[self.free], 0, 1)

    def place(self, designs: Sequence[Mapping[str, Any]]) -> Array:
        """As `locate`, for designs by name. A variable that a design lacks is put in the middle of its range."""
        middle = dict(zip(self.plant.variables, (self.low + self.high) / 2, strict=True))
        return self.locate(self.plant.rows([{**middle, **design} for design in designs]))

    def evaluate(self, u: Array, *, near: bool = False, groups: int = 1) -> Points:
        """It is faster if told that the points come in equal `groups`, each `near` its first point."""
        self.evaluations += len(u)
        return self.solve(u, near=near, groups=groups)

    def solve(self, u: Array, *, near: bool = False, groups: int = 1) -> Points:
        """As `evaluate`, for points that have been counted already."""
        batch = self.plant.evaluate(self.variables(u), near=near, groups=groups)
        graded = batch.converged | (batch.status == OVERLOADED)
        margins = np.column_stack([batch.margins, np.where(graded, 1.0, -1.0)])
        margins = np.where(margins > -_FAR, np.minimum(margins, _FAR), -_FAR)
        return Points(u, margins, batch.values, slice(0, len(u)), batch)

    def recall(self, u: Array) -> Scored:
        """As `solve`, for points that will be asked for again: each is solved only the first time."""
        if not len(u):
            return self.solve(u)
        if len(self._known) > _MOST_KNOWN:
            self._known.clear()
        names = [point.tobytes() for point in u]
        if new := [row for row, name in enumerate(names) if name not in self._known]:
            points = self.solve(u[new])
            self._keys = [key for key in QUANTITIES if key in points.values]
            table = np.column_stack([*(points.values[key] for key in self._keys), points.margins])
            self._known.update(zip((names[row] for row in new), table, strict=True))
        table = np.array([self._known[name] for name in names])
        return Scored(u, table[:, len(self._keys) :], dict(zip(self._keys, table.T, strict=False)), slice(0, len(u)))

    def distinct_designs(self, u: Array) -> list[Design]:
        return self.designs(u[np.unique(u.round(5), axis=0, return_index=True)[1]])

    def designs(self, u: Array) -> list[Design]:
        return self.plant.evaluate(self.variables(u)).designs() if len(u) else []
