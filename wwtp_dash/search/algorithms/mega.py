"""MEGA, the multi-objective elitist genetic algorithm of paper A (section IV.D), for any pymoo problem."""

from typing import Any

import numpy as np
from pymoo.core.algorithm import Algorithm
from pymoo.core.initialization import Initialization
from pymoo.core.population import Population
from pymoo.operators.sampling.rnd import FloatRandomSampling
from pymoo.util.display.multi import MultiObjectiveOutput
from scipy.spatial.distance import cdist

from wwtp_dash.search.algorithms.operators import (
    Array,
    Indices,
    constrained_ranks,
    nondominated,
    polynomial_mutation,
    sbx_children,
    sbx_spread,
    scaled,
)


def niche_counts(front: Array, sigma_share: float) -> Indices:
    """How many points of the front lie within the sharing radius of each, itself included.

    The radius adapts to the front: it is `sigma_share` of that front's own extent in each objective.
    """
    points = scaled(front, front.min(axis=0), front.max(axis=0))
    return (cdist(points, points) <= sigma_share).sum(axis=1)


def fitness(objectives: Array, violation: Array, sigma_share: float) -> Array:
    """The paper's Algorithm 2; lower is better. Each front starts from the worst fitness of the one before.

    Line 4 as printed ranks the complement of the non-dominated set, a slip: each rank is that set itself.
    """
    ranks = constrained_ranks(objectives, violation)
    counts = np.ones(len(ranks))
    for rank in np.flatnonzero(np.bincount(ranks[violation <= 0]) > 1):
        members = ranks == rank
        counts[members] = niche_counts(objectives[members], sigma_share)
    shared = (ranks + 1) * counts
    worst = np.zeros(ranks.max() + 1)
    np.maximum.at(worst, ranks, shared)
    return (np.cumsum(worst) - worst)[ranks] + shared


def thin(front: Array, size: int) -> Indices:
    """Which `size` points of a front to keep: the closest pair loses a member until few enough remain.

    The best point in each objective stays for as long as any other can go.
    """
    points = scaled(front, front.min(axis=0), front.max(axis=0))
    distance = cdist(points, points)
    np.fill_diagonal(distance, np.inf)
    protection = np.zeros(len(front))
    protection[front.argmin(axis=0)] = front.shape[1]  # More than any distance in the unit cube.
    neighbour = distance.argmin(axis=1)
    gap = distance.min(axis=1) + protection
    keep = np.ones(len(front), dtype=bool)
    for _ in range(len(front) - size):
        dropped = gap.argmin()
        keep[dropped], gap[dropped], distance[:, dropped] = False, np.inf, np.inf
        orphans = np.flatnonzero(keep & (neighbour == dropped))
        neighbour[orphans] = distance[orphans].argmin(axis=1)
        gap[orphans] = distance[orphans, neighbour[orphans]] + protection[orphans]
    return np.flatnonzero(keep)


class MEGA(Algorithm):
    """A generational genetic algorithm with a secondary population of the best points found so far.

    The defaults are the paper's, but for two. The secondary population is bounded, so that a generation's cost
    does not grow with the run. And feasible means what the problem says, where the paper forgives a violation of 0.01.

    Args:
        pop_size: s, the size of the main population.
        elite: e, how many points return from the secondary population in each generation; a tenth of s by default.
        p_crossover: pc, the chance that a pair of parents is crossed.
        eta_crossover: ηc; the larger, the closer children stay to their parents.
        p_mutation: pm, the chance that a variable mutates; one over the number of variables by default.
        eta_mutation: ηm; the larger, the smaller a mutation.
        archive_size: sSP, the most points that the secondary population holds; at least 200 and above s by default.
        sigma_share: the sharing radius, as a share of a front's extent.
        tournament_size: how many points compete for each place as a parent; the paper does not say.
        sampling: a pymoo sampling, or the first population as an array.
    """

    def __init__(
        self,
        pop_size: int = 40,
        elite: int | None = None,
        p_crossover: float = 0.9,
        eta_crossover: float = 20,
        p_mutation: float | None = None,
        eta_mutation: float = 20,
        archive_size: int | None = None,
        sigma_share: float = 0.1,
        tournament_size: int = 4,
        sampling: Any = None,
    ) -> None:
        super().__init__(output=MultiObjectiveOutput())
        self.pop_size = pop_size
        self.elite = max(1, pop_size // 10) if elite is None else elite
        self.p_crossover, self.eta_crossover = p_crossover, eta_crossover
        self.p_mutation, self.eta_mutation = p_mutation, eta_mutation
        self.archive_size = max(200, pop_size + 1) if archive_size is None else archive_size
        self.sigma_share, self.tournament_size = sigma_share, tournament_size
        self.initialization = Initialization(FloatRandomSampling() if sampling is None else sampling)
        self.secondary = Population()

    def _initialize_infill(self) -> Population:
        return self.initialization.do(self.problem, self.pop_size, algorithm=self, random_state=self.random_state)

    def _initialize_advance(self, infills: Population, **_: Any) -> None:
        self._advance(infills)

    def _advance(self, infills: Population, **_: Any) -> None:
        """The children replace their parents, and the best of them enter the secondary population."""
        self.pop = infills
        candidates = Population.merge(self.secondary, infills)
        objectives, violation = np.array([p.F for p in candidates]), np.array([p.cv for p in candidates])
        feasible = np.flatnonzero(violation <= 0)
        best = feasible[nondominated(objectives[feasible])] if len(feasible) else violation.argsort(kind="stable")[:1]
        if len(best) > self.archive_size:
            best = best[thin(objectives[best], self.archive_size)]
        self.secondary = candidates[best]

    def _infill(self) -> Population:
        rng = self.random_state
        low, high = self.problem.bounds()
        first, second = self._tournaments()
        crossed = rng.random((len(first), 1)) < self.p_crossover
        beta = np.where(crossed, sbx_spread(rng.random(first.shape), self.eta_crossover), 1.0)
        children = np.vstack(sbx_children(first, second, beta))[: self.pop_size]
        p_mutation = 1 / self.problem.n_var if self.p_mutation is None else self.p_mutation
        children += polynomial_mutation(rng, len(children), high - low, p_mutation, self.eta_mutation)
        return Population.new(X=np.clip(children, low, high))

    def _tournaments(self) -> tuple[Array, Array]:
        """Pairs of parents, each the fittest of a few drawn from the main population and the elite."""
        rng = self.random_state
        elite = self.secondary[rng.permutation(len(self.secondary))[: self.elite]]
        variables, objectives, violation = Population.merge(self.pop, elite).get("X", "F", "cv")
        score = fitness(objectives, violation, self.sigma_share)
        pool = score.argsort(kind="stable")[: self.pop_size]  # The elite takes the places of the least fit.
        entrants = rng.choice(pool, size=(self.tournament_size, 2, (self.pop_size + 1) // 2))
        first, second = variables[np.take_along_axis(entrants, score[entrants].argmin(axis=0)[None], axis=0)[0]]
        return first, second

    def _set_optimum(self) -> None:
        self.opt = self.secondary
