"""pymoo's NSGA-III, set up for any number of objectives and made repeatable."""

import warnings
from math import comb
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.core.population import Population
from pymoo.operators.selection.tournament import TournamentSelection
from pymoo.util.reference_direction import das_dennis

from wwtp_dash.search.algorithms.operators import Array, Indices


def reference_directions(n_obj: int, most: int) -> Array:
    """The finest even lattice of directions with no more than `most` points, or the axes if even they are more.

    With more objectives than divisions the lattice lies wholly on the boundary, so a second one, shrunk halfway
    to the centre, takes up the places that are left.
    """
    if n_obj == 1:
        return np.ones((1, 1))
    divisions = _divisions(n_obj, most)
    outer = das_dennis(max(divisions, 1), n_obj)
    if divisions >= n_obj or len(outer) >= most:
        return outer
    inner = das_dennis(_divisions(n_obj, most - len(outer)), n_obj)
    return np.vstack([outer, (inner + 1 / n_obj) / 2])


def _divisions(n_obj: int, most: int) -> int:
    return max(p for p in range(most + 1) if comb(n_obj + p - 1, p) <= most)


def _less_violation(pop: Population, pairs: Indices, **_: Any) -> Indices:
    """The tournament's winners. A tie goes to the first, who was drawn at random.

    pymoo's own rule settles a tie between infeasible points with an unseeded generator.
    """
    violation = pop.get("cv")[pairs]
    return np.take_along_axis(pairs, violation.argmin(axis=1, keepdims=True), axis=1)


class RepeatableNSGA3(NSGA3):
    """NSGA-III whose result depends on the seed alone, and which leaves the process's warning filters as they were."""

    def __init__(self, n_obj: int, pop_size: int, sampling: Any) -> None:
        directions = reference_directions(n_obj, pop_size)
        selection = TournamentSelection(func_comp=_less_violation)
        super().__init__(directions, max(pop_size, len(directions)), sampling, selection)

    def advance(self, infills: Population | None = None, **options: Any) -> Any:
        with warnings.catch_warnings():  # pymoo's normalisation switches every warning off, for good.
            return super().advance(infills, **options)
