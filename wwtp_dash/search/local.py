"""One local search by SLSQP. Each step solves a design and its neighbours for the gradient in a single batch."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import minimize

from wwtp_dash.compiled import Array
from wwtp_dash.search import blas
from wwtp_dash.search.space import ROUNDING, Points, Space

STEP = 1e-6
CLEARANCE = 1e-7
"""The margin that a search aims for, so that what is left of its error falls on the safe side of a rule."""
BRISK_CLEARANCE = 3e-5
_STUCK = 9  # Steps without gain that end a brisk search.
_MENDABLE, _MENDING_STEPS = 0.1, 4
_PENALTY = 50.0  # What a broken margin counts for in that gain.
_PATIENCE = 20  # Steps without gain, after which rules that cannot be met are given up.

# Searches run side by side, so none of them can set a filter of its own and take it away again.
warnings.filterwarnings("ignore", "Values in x were outside bounds", module="scipy.optimize")

Goal = Callable[[Points], tuple[Array, Array]]
"""For each point, the value to minimise (of order 1) and a row of margins to keep at or above zero."""
_Smooth = tuple[Callable[[Array], Any], Callable[[Array], Array]]  # A function and its slopes.


class Found(NamedTuple):
    """The best point visited that keeps the margins, or else the one that came nearest."""

    shortfall: float
    value: float
    u: Array

    @property
    def feasible(self) -> bool:
        return self.shortfall == 0


def best_of(found: list[Found]) -> Found:
    return min(found, key=lambda one: one[:2])


class Probe:
    """A goal's value and margins at a point, as one row, and their forward differences. It remembers the best point."""

    def __init__(self, space: Space, goal: Goal, start: Array) -> None:
        self._space, self._goal = space, goal
        self._at = b""
        self._neighbours = np.eye(space.size + 1, space.size, -1)
        self.best = Found(np.inf, np.inf, start)

    def __call__(self, u: Array) -> tuple[Array, Array]:
        if u.tobytes() != self._at:
            self._at, u = u.tobytes(), u.clip(0, 1)
            steps = np.where(u > 0.5, -STEP, STEP)
            value, margins = self._goal(self._space.evaluate(u + self._neighbours * steps, near=True))
            table = np.column_stack([value, margins])
            self._result = table[0], np.ascontiguousarray((table[1:] - table[0]).T / steps)
            shortfall = float(np.maximum(-margins[0] - ROUNDING, 0).sum())
            self.best = best_of([self.best, Found(shortfall, float(value[0]), u)])
        return self._result

    def clearance(self, u: Array, aim: float = CLEARANCE) -> Array:
        """What to aim each margin at. One that no variable moves, as when a value is fixed at its limit, gets none."""
        return np.where(np.abs(self(u)[1][1:]).max(axis=1) > 1e-8, aim, -ROUNDING)


class _Settled(Exception):
    """A search has nothing more to gain."""


def descend(
    space: Space, goal: Goal, start: Array, tolerance: float = 1e-9, iterations: int = 60, *, brisk: bool = False
) -> Found:
    """Go downhill from `start`, which need not keep the margins.

    A `brisk` search keeps further clear of them, and stops once it gains less than the tolerance. With many variables,
    the last digits otherwise take most of the steps.
    """
    probe, aim = Probe(space, goal, start), BRISK_CLEARANCE if brisk else CLEARANCE
    clearance = probe.clearance(start, aim)
    scale = max(tolerance / aim, 1.0)  # SLSQP forgives margins as much as its tolerance, unless they are scaled.
    merits: list[float] = []
    visited: list[Array] = []

    def value(u: Array) -> float:
        row = probe(u)[0]
        if brisk:
            merits.append(row[0] + _PENALTY * np.maximum(-row[1:], 0).sum())
            visited.append(u.clip(0, 1))
            arrived = len(merits) > 2 and max(merits[-3:]) < min(merits) + tolerance
            stuck = len(merits) > _STUCK and min(merits[-_STUCK:]) > min(merits[:-_STUCK]) - tolerance
            if stuck or (arrived and probe.best.feasible and probe.best.value < min(merits) + tolerance):
                raise _Settled
        return row[0]

    with suppress(_Settled):
        _slsqp(
            (value, lambda u: probe(u)[1][0]),
            (lambda u: scale * (probe(u)[0][1:] - clearance), lambda u: scale * probe(u)[1][1:]),
            start,
            space.cube,
            {"ftol": tolerance / 10 if brisk else tolerance, "maxiter": iterations * (1 + brisk)},
        )
    if merits and not (probe.best.feasible and probe.best.value < min(merits) + 2 * tolerance):
        _step_inside(probe, visited[int(np.argmin(merits))])
    return probe.best


def _step_inside(probe: Probe, u: Array) -> None:
    """From a good point that just breaks some margins, take the shortest steps that mend them.

    Along a sharply bent margin, SLSQP can circle outside for good, and all that it has gained would be lost.
    """
    for _ in range(_MENDING_STEPS):
        row, slopes = probe(u)
        margins, slopes = row[1:], slopes[1:]
        if not -_MENDABLE < margins.min() < 0:
            return
        near, free = margins < 10 * BRISK_CLEARANCE, (u > 1e-6) & (u < 1 - 1e-6)
        wanted, step = np.maximum(BRISK_CLEARANCE - 1.3 * margins[near], 0), np.zeros(len(u))
        step[free] = np.linalg.lstsq(slopes[near][:, free], wanted, rcond=1e-6)[0]
        u = (u + step).clip(0, 1)
    probe(u)


def approach(space: Space, start: Array, soft: Array | None = None) -> Found:
    """Break the `soft` rules (a mask; all by default) as little as can be, while the others hold.

    The value found is the sum of their shortfalls, which tends to leave few of them broken.
    """
    mask = np.ones(len(space.plant.rules) + 1, bool) if soft is None else soft
    # The inverse sinh tames margins that are broken many times over, and leaves small ones as they are.
    probe = Probe(space, lambda points: (np.zeros(len(points.u)), np.arcsinh(points.margins)), start)
    clearance, size, slacks = probe.clearance(start), space.size, np.eye(len(mask))[:, mask]
    total = np.concatenate([np.zeros(size), np.ones(mask.sum())])
    visited: list[Found] = []
    least: list[float] = []

    def margins(z: Array) -> Array:
        row = probe(z[:size])[0][1:]
        short = np.maximum(-row - ROUNDING, 0)
        visited.append(Found(float(short[~mask].sum()), float(short[mask].sum()), np.clip(z[:size], 0, 1)))
        least.append(min([100 * visited[-1].shortfall + visited[-1].value, *least[-1:]]))
        if least[-1] == 0 or (len(least) > _PATIENCE and least[-1] > 0.9999 * least[-_PATIENCE]):
            raise _Settled
        return row + slacks @ z[size:] - clearance

    with suppress(_Settled):
        _slsqp(
            (lambda z: total @ z, lambda z: total),
            (margins, lambda z: np.hstack([probe(z[:size])[1][1:], slacks])),
            np.concatenate([start, np.maximum(clearance - probe(start)[0][1:], 0)[mask]]),
            space.cube + [(0, np.inf)] * int(mask.sum()),
            {"ftol": 1e-8, "maxiter": 50},
        )
    return best_of(visited)


def _slsqp(
    value: _Smooth, margins: _Smooth, start: Array, bounds: list[tuple[float, float]], options: dict[str, float]
) -> None:
    kept = {"type": "ineq", "fun": margins[0], "jac": margins[1]}
    with blas.one_thread():
        minimize(value[0], start, jac=value[1], method="SLSQP", bounds=bounds, constraints=kept, options=options)
