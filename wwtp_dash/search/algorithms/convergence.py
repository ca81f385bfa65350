"""How far a search has come: hypervolume against evaluations, and whether it has stalled."""

from dataclasses import dataclass, field

import moocore
import numpy as np

from wwtp_dash.search.algorithms.operators import Array, nondominated, scaled

REFERENCE = 1.1
"""The hypervolume's reference point, where a front's ends are at 0 and 1."""

MOST_EXACT_OBJECTIVES = 5
"""Exact hypervolume takes exponential time in the number of objectives; beyond this it is estimated."""

LEAST_EXTENT = 0.05
"""An objective that hardly varies along a front is scaled to this share of its value, and not to its noise."""

STALL_GENERATIONS = 20
STALL_GAIN = 1e-3
CURVE_POINTS = 40


def hypervolume(front: Array, low: Array, high: Array) -> float:
    """The share (0 to 1) of the reference box that a front dominates, with `low` scaled to 0 and `high` to 1."""
    points = scaled(front, low, high)
    points = points[(points < REFERENCE).all(axis=1)]
    n_obj = front.shape[1]
    if not len(points):
        return 0.0
    if n_obj == 1:
        volume = REFERENCE - points.min()
    elif n_obj <= MOST_EXACT_OBJECTIVES:
        volume = moocore.hypervolume(points, ref=REFERENCE)
    else:
        volume = moocore.hv_approx(points, ref=REFERENCE, nsamples=4096)  # Quasi-random, so repeatable.
    return float(volume / REFERENCE**n_obj)


def ends(front: Array) -> tuple[Array, Array]:
    """The `low` and `high` that a front is scaled to."""
    low = front.min(axis=0)
    return low, np.maximum(front.max(axis=0), low + LEAST_EXTENT * np.abs(low))


@dataclass
class Convergence:
    """The fronts of one search, generation by generation."""

    evaluations: list[int] = field(default_factory=list)
    fronts: list[Array] = field(default_factory=list)

    def record(self, evaluations: int, feasible: Array) -> None:
        """Note the objectives (one row a point, maybe none) of the best feasible points after so many evaluations."""
        self.evaluations.append(int(evaluations))
        self.fronts.append(feasible[nondominated(feasible)] if len(feasible) else feasible)

    def stalled(self) -> bool:
        """Whether the last 20 generations added under 0.1 % of hypervolume. Looking for a first design is no stall."""
        if len(self.fronts) <= STALL_GENERATIONS or not len(self.fronts[-1 - STALL_GENERATIONS]):
            return False
        before, now = self.fronts[-1 - STALL_GENERATIONS], self.fronts[-1]
        scale = ends(np.vstack([before, now]))
        return hypervolume(now, *scale) < (1 + STALL_GAIN) * hypervolume(before, *scale)

    def curve(self) -> list[tuple[int, float]]:
        """Up to 40 pairs of evaluations and hypervolume, all scaled to the ends of the latest front."""
        if not self.fronts or not len(self.fronts[-1]):
            return []
        scale = ends(self.fronts[-1])
        # A search gains most at its start, so that is where the points are closest.
        shown = np.unique(np.round(np.linspace(0, 1, CURVE_POINTS) ** 1.5 * (len(self.fronts) - 1)).astype(int))
        return [
            (self.evaluations[i], hypervolume(self.fronts[i], *scale) if len(self.fronts[i]) else 0.0) for i in shown
        ]
