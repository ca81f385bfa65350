"""One local search by SLSQP. Each step solves a design and its neighbours for the gradient in a single batch."""

import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from wwtp_dash.compiled import Array
from wwtp_dash.search.space import ROUNDING, Points, Space

STEP = 1e-6
CLEARANCE = 1e-7
"""The margin that a search aims for, so that what is left of its error falls on the safe side of a rule."""

Goal = Callable[[Points], tuple[Array, Array]]
"""For each point, the value to minimise (of order 1) and a row of margins to keep at or above zero."""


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
        self._at = np.full(space.size, np.nan)
        self.best = Found(np.inf, np.inf, start)

    def __call__(self, u: Array) -> tuple[Array, Array]:
        if not (u == self._at).all():
            self._at, u = u.copy(), np.clip(u, 0, 1)
            steps = np.where(u > 0.5, -STEP, STEP)
            value, margins = self._goal(self._space.evaluate(np.vstack([u, u + np.diag(steps)])))
            table = np.column_stack([value, margins])
            self._result = table[0], np.ascontiguousarray((table[1:] - table[0]).T / steps)
            shortfall = float(np.maximum(-margins[0] - ROUNDING, 0).sum())
            self.best = best_of([self.best, Found(shortfall, float(value[0]), u)])
        return self._result

    def clearance(self, u: Array) -> Array:
        """What to aim each margin at. One that no variable moves, as when a value is fixed at its limit, gets none."""
        return np.where(np.abs(self(u)[1][1:]).max(axis=1) > 1e-8, CLEARANCE, -ROUNDING)


def descend(space: Space, goal: Goal, start: Array, *, tolerance: float = 1e-9, iterations: int = 60) -> Found:
    """Go downhill from `start`, which need not keep the margins."""
    probe = Probe(space, goal, start)
    clearance = probe.clearance(start)
    constraint = {"type": "ineq", "fun": lambda u: probe(u)[0][1:] - clearance, "jac": lambda u: probe(u)[1][1:]}
    _slsqp(lambda u: probe(u)[0][0], lambda u: probe(u)[1][0], constraint, start, space.cube, tolerance, iterations)
    return probe.best


def approach(space: Space, start: Array, soft: Array | None = None) -> Found:
    """Make the worst of the `soft` margins (a mask; all by default) as good as can be, while the others hold.

    The value found is that margin's shortfall, or zero once all are kept.
    """
    mask = np.ones(len(space.plant.rules) + 1, bool) if soft is None else soft

    def goal(points: Points) -> tuple[Array, Array]:
        # The logarithm tames margins that are broken many times over, and leaves small ones as they are.
        return np.zeros(len(points.u)), np.arcsinh(points.margins)

    probe, best = Probe(space, goal, start), Found(np.inf, np.inf, start)

    def margins(z: Array) -> Array:
        nonlocal best
        row = probe(z[:-1])[0][1:]
        short = np.maximum(-np.sinh(row) - ROUNDING, 0)
        best = best_of([best, Found(float(short[~mask].sum()), float(short[mask].max()), np.clip(z[:-1], 0, 1))])
        return row + mask * z[-1] - clearance

    clearance = probe.clearance(start)
    constraint = {"type": "ineq", "fun": margins, "jac": lambda z: np.column_stack([probe(z[:-1])[1][1:], mask])}
    slack = np.append(np.zeros(space.size), 1.0)
    z = np.append(start, max(-probe(start)[0][1:][mask].min(), 0))
    _slsqp(lambda z: z[-1], lambda z: slack, constraint, z, [*space.cube, (0, np.inf)], 1e-9, 60)
    return best


def _slsqp(
    value: Callable[[Array], float],
    slope: Callable[[Array], Array],
    constraint: dict[str, object],
    start: Array,
    bounds: list[tuple[float, float]],
    tolerance: float,
    iterations: int,
) -> None:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Values in x were outside bounds")
        options = {"ftol": tolerance, "maxiter": iterations}
        minimize(value, start, jac=slope, method="SLSQP", bounds=bounds, constraints=constraint, options=options)
