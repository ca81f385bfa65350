"""The formulas that MEGA and EMyO/C are made of, as pure functions of their random numbers."""

import moocore
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]


def sbx_spread(r: Array, eta: float) -> Array:
    """The spread β of simulated binary crossover, for uniform `r` in [0, 1) (paper A, equation 20)."""
    return np.where(r <= 0.5, 2 * r, 1 / (2 * (1 - r))) ** (1 / (eta + 1))


def sbx_children(first: Array, second: Array, beta: Array) -> tuple[Array, Array]:
    """Two children about their parents' mean, β times as far apart as the parents are."""
    return 0.5 * ((1 + beta) * first + (1 - beta) * second), 0.5 * ((1 - beta) * first + (1 + beta) * second)


def polynomial_step(r: Array, eta: float) -> Array:
    """A mutation as a share of the variable's range, from −1 to 1 (paper A, equation 21; paper B, equation 8)."""
    power = 1 / (eta + 1)
    return np.where(r < 0.5, (2 * r) ** power - 1, 1 - (2 * (1 - r)) ** power)


def polynomial_mutation(rng: np.random.Generator, count: int, span: Array, probability: float, eta: float) -> Array:
    """What to add to each of `count` points: a polynomial step in some variables, and zero in the others."""
    shape = (count, len(span))
    return (rng.random(shape) < probability) * span * polynomial_step(rng.random(shape), eta)


def restrict(step: Array, span: Array) -> Array:
    """A step held to half of each variable's range (paper B, equation 9)."""
    return np.clip(step, -span / 2, span / 2)


def constrained_ranks(objectives: Array, violation: Array) -> Indices:
    """Each point's front, counted from 0, under constrained domination.

    Feasible points are ranked by Pareto dominance. Infeasible ones follow in order of violation, and their
    objectives, which may not even be numbers, are never read.
    """
    feasible = violation <= 0
    ranks = np.zeros(len(violation), dtype=np.intp)
    if feasible.any():
        values = objectives[feasible]
        levels = moocore.pareto_rank(values) if values.shape[1] > 1 else values[:, 0]
        ranks[feasible] = np.unique(levels, return_inverse=True)[1]
    first_infeasible = ranks.max() + 1 if feasible.any() else 0
    ranks[~feasible] = first_infeasible + np.unique(violation[~feasible], return_inverse=True)[1]
    return ranks


def nondominated(objectives: Array) -> Indices:
    """Where the points are that no other dominates; of equal points, the first."""
    if objectives.shape[1] == 1:
        return objectives[:, 0].argsort(kind="stable")[:1]
    return np.flatnonzero(moocore.is_nondominated(objectives))


def scaled(objectives: Array, low: Array, high: Array) -> Array:
    """Objectives with `low` at 0 and `high` at 1, so that euros do not drown metres. A constant one becomes 0."""
    return (objectives - low) / np.where(high > low, high - low, 1.0)
