"""The design of a plant as a pymoo problem, and a search of it generation by generation."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from pymoo.core.evaluator import Evaluator
from pymoo.core.problem import Problem

from wwtp_dash.compiled import Array
from wwtp_dash.search.algorithms import make_algorithm
from wwtp_dash.search.question import Question
from wwtp_dash.search.space import Space


class DesignProblem(Problem):
    """Minimise `objectives` over the unit cube. The one constraint is the sum of the rules' violations."""

    def __init__(self, space: Space, objectives: Sequence[str]) -> None:
        super().__init__(n_var=space.size, n_obj=len(objectives), n_ieq_constr=1, xl=0.0, xu=1.0)
        self.space, self.objectives = space, objectives

    def _evaluate(self, x: Array, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        points = self.space.evaluate(x)
        out["F"], out["G"] = points.scores(self.objectives), points.violation[:, None]


class _Evaluator(Evaluator):
    """Gives each point its violation directly. pymoo would work it out again one by one, slower than the plant."""

    def _eval(self, problem: Problem, pop: Any, *_: Any, **__: Any) -> None:
        scores, violations = problem.evaluate(np.array([one.X for one in pop]), return_values_of=["F", "G"])
        for one, score, violation in zip(pop, scores, violations, strict=True):
            one.F, one.G, one.CV = score, violation, violation
            one.evaluated.update("FGH")


class Generation(NamedTuple):
    """The algorithm's population and best points `u`, and the scores of the feasible ones among the best."""

    evaluations: int
    u: Array
    scores: Array


def evolve(space: Space, objectives: Sequence[str], question: Question, evaluations: int) -> Iterator[Generation]:
    """Run the question's algorithm for as many whole generations as fit in `evaluations`."""
    size = min(question.population, evaluations)
    first = np.random.default_rng([question.seed, 1]).random((size, space.size))
    if question.starts:
        given = np.unique(space.place(question.starts), axis=0)
        given = given[np.linspace(0, len(given) - 1, min(len(given), size // 2), dtype=int)]
        first[: len(given)] = given
    algorithm = make_algorithm(question.algorithm, len(objectives), size, first)
    algorithm.evaluator = _Evaluator()
    algorithm.setup(DesignProblem(space, objectives), termination=("n_gen", evaluations // size), seed=question.seed)
    while algorithm.has_next():
        algorithm.next()
        best = list(algorithm.opt)
        scores = np.array([one.F for one in best if one.G[0] <= 0]).reshape(-1, len(objectives))
        yield Generation(algorithm.evaluator.n_eval, np.array([one.X for one in (*best, *algorithm.pop)]), scores)
