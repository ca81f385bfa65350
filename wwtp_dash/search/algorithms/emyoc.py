"""EMyO/C, the many-objective algorithm with clustering-based selection of paper B (section 3)."""

from typing import Any

import numpy as np
from pymoo.core.algorithm import Algorithm
from pymoo.core.initialization import Initialization
from pymoo.core.population import Population
from pymoo.operators.sampling.rnd import FloatRandomSampling
from pymoo.util.display.multi import MultiObjectiveOutput

from wwtp_dash.decide.clusters import cluster_labels, cluster_leaders
from wwtp_dash.search.algorithms.operators import Array, constrained_ranks, polynomial_mutation, restrict, scaled

MAX_REDRAWS = 100
"""A child that equals its parent is drawn again, but not for ever: every variable may be fixed."""


class EMyOC(Algorithm):
    """Differential evolution whose last accepted front is thinned by clustering, for any pymoo problem.

    The defaults are the paper's. Unlike the paper, it scales each objective before clustering.

    Args:
        pop_size: μ, the size of the population.
        crossover_rate: CR, the chance that a variable takes its step.
        p_mutation: pm, the chance that a step gains a polynomial mutation; one over the number of variables by default.
        eta_mutation: ηm; the larger, the smaller a mutation.
        sampling: a pymoo sampling, or the first population as an array.
    """

    def __init__(
        self,
        pop_size: int = 300,
        crossover_rate: float = 0.15,
        p_mutation: float | None = None,
        eta_mutation: float = 20,
        sampling: Any = None,
    ) -> None:
        super().__init__(output=MultiObjectiveOutput())
        self.pop_size = pop_size
        self.crossover_rate = crossover_rate
        self.p_mutation, self.eta_mutation = p_mutation, eta_mutation
        self.initialization = Initialization(FloatRandomSampling() if sampling is None else sampling)

    def _initialize_infill(self) -> Population:
        return self.initialization.do(self.problem, self.pop_size, algorithm=self, random_state=self.random_state)

    def _initialize_advance(self, infills: Population, **_: Any) -> None:
        self.reference = np.full(self.problem.n_obj, np.inf)
        self._replace(infills)

    def _advance(self, infills: Population, **_: Any) -> None:
        self._replace(Population.merge(self.pop, infills))

    def _infill(self) -> Population:
        """One child for each parent, different from it in at least one variable."""
        parents = self.pop.get("X")
        children = parents.copy()
        for _ in range(MAX_REDRAWS):
            unchanged = (children == parents).all(axis=1)
            if not unchanged.any():
                break
            children[unchanged] = self._vary(parents[unchanged], parents)
        return Population.new(X=children)

    def _vary(self, parents: Array, population: Array) -> Array:
        """Equations 7 to 11: step by the difference of two members, now and then mutated, and stay in bounds."""
        rng = self.random_state
        low, high = self.problem.bounds()
        count, size = len(parents), len(population)
        first = rng.integers(size, size=count)
        second = (first + rng.integers(1, max(size, 2), size=count)) % size
        p_mutation = 1 / self.problem.n_var if self.p_mutation is None else self.p_mutation
        mutation = polynomial_mutation(rng, count, high - low, p_mutation, self.eta_mutation)
        step = restrict(population[first] - population[second] + mutation, high - low)
        return np.clip(parents + step * (rng.random(parents.shape) <= self.crossover_rate), low, high)

    def _replace(self, candidates: Population) -> None:
        """Accept whole fronts while they fit, then the representatives of the next."""
        objectives, violation = candidates.get("F", "cv")
        ranks = constrained_ranks(objectives, violation)
        # Only feasible points move the reference point: a plant that breaks the rules can be absurdly cheap.
        self.reference = np.vstack([self.reference, objectives[violation <= 0]]).min(axis=0)
        last_rank = np.sort(ranks)[: self.pop_size][-1]
        accepted, last = np.flatnonzero(ranks < last_rank), np.flatnonzero(ranks == last_rank)
        places = self.pop_size - len(accepted)
        if violation[last[0]] <= 0:
            offsets = scaled(objectives[last], self.reference, objectives[last].max(axis=0))
            last = last[cluster_leaders(offsets, cluster_labels(offsets, places))]
        survivors = np.concatenate([accepted, last[:places]])
        self.pop = candidates[survivors]
        self.opt = self.pop[ranks[survivors] == 0]

    def _set_optimum(self) -> None:
        """The replacement has already found the first front."""
