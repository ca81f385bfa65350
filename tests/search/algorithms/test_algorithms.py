"""The four algorithms on problems whose answers are known. `benchmarks/algorithms.py` has the long runs."""

import warnings

import numpy as np
import pytest
from pymoo.core.problem import Problem
from pymoo.optimize import minimize
from pymoo.problems import get_problem

from wwtp_dash.errors import InputError
from wwtp_dash.search.algorithms import ALGORITHMS, make_algorithm
from wwtp_dash.search.algorithms.convergence import Convergence, hypervolume
from wwtp_dash.search.algorithms.emyoc import EMyOC
from wwtp_dash.search.algorithms.mega import MEGA
from wwtp_dash.search.algorithms.nsga3 import reference_directions

each_algorithm = pytest.mark.parametrize("name", ALGORITHMS)


class Bowl(Problem):
    """Least x² + y² with x + y at least `floor`. Like a plant that does not converge, a corner has no objectives."""

    def __init__(self, floor, n_obj=1):
        super().__init__(n_var=2, n_obj=n_obj, n_ieq_constr=1, xl=0, xu=1)
        self.floor = floor

    def _evaluate(self, x, out, **_):
        total = x.sum(axis=1)
        value = np.where(total < 0.7, np.nan, (x**2).sum(axis=1))
        out["F"] = np.repeat(value[:, None], self.n_obj, axis=1)
        out["G"] = np.where(total < 0.7, 10, self.floor - total)


def solve(name, problem, generations, seed=1):
    algorithm = make_algorithm(name, problem.n_obj, 20)
    return minimize(problem, algorithm, ("n_gen", generations), seed=seed).algorithm


@pytest.mark.parametrize(("name", "options"), [("zdt1", {"n_var": 5}), ("bnh", {})])
def test_mega_reaches_95_percent_of_the_true_hypervolume(name, options):
    problem = get_problem(name, **options)
    true = problem.pareto_front(n_points=1000) if name == "bnh" else problem.pareto_front()
    ends = true.min(axis=0), true.max(axis=0)
    found = minimize(problem, MEGA(), ("n_eval", 5000), seed=1).F
    assert hypervolume(found, *ends) >= 0.95 * hypervolume(true, *ends)


def test_megas_archive_stays_within_its_bound():
    sizes = []
    algorithm = MEGA(archive_size=50)
    minimize(get_problem("bnh"), algorithm, ("n_gen", 15), seed=1, callback=lambda run: sizes.append(len(run.opt)))
    assert max(sizes) == sizes[-1] == 50


def test_emyoc_reaches_90_percent_of_nsga3_on_five_objectives():
    problem, ends = get_problem("dtlz2", n_obj=5), (np.zeros(5), np.ones(5))
    emyoc, nsga3 = (
        hypervolume(minimize(problem, make_algorithm(name, 5, 70), ("n_gen", 40), seed=1).F, *ends)
        for name in ("emyoc", "nsga3")
    )
    assert emyoc >= 0.9 * nsga3 > 0.4


def test_emyoc_does_not_care_what_units_the_objectives_have():
    class InEuros(type(get_problem("zdt1"))):
        def _evaluate(self, x, out, **options):
            super()._evaluate(x, out, **options)
            out["F"] = out["F"] * [2.0**20, 1]

    plain, euros = (solve("emyoc", problem, 15) for problem in (get_problem("zdt1", n_var=3), InEuros(n_var=3)))
    assert np.array_equal(plain.pop.get("X"), euros.pop.get("X"))


def test_every_child_of_emyoc_is_in_bounds_and_differs_from_its_parent_by_at_most_half_the_range():
    algorithm = EMyOC(pop_size=200).setup(get_problem("zdt1", n_var=3), seed=1)
    algorithm.next()
    parents, children = algorithm.pop.get("X"), algorithm.ask().get("X")
    assert (children != parents).any(axis=1).all()
    assert np.abs(children - parents).max() == pytest.approx(0.5)
    assert 0 <= children.min() <= children.max() <= 1


@each_algorithm
def test_one_objective_is_minimised_up_to_its_constraint(name):
    best = solve(name, Bowl(floor=1), 100).opt
    assert best.get("F").min() == pytest.approx(0.5, rel=0.05)
    assert best.get("feas").all()


@each_algorithm
@pytest.mark.parametrize("n_obj", [1, 2])
def test_with_nothing_feasible_the_best_is_the_least_infeasible(name, n_obj):
    best = solve(name, Bowl(floor=3, n_obj=n_obj), 15).opt
    assert best.get("cv") == pytest.approx(1, abs=0.1)


@each_algorithm
def test_the_seed_alone_decides_the_result(name):
    first, again, other = (solve(name, Bowl(floor=1.5, n_obj=2), 4, seed).pop.get("X") for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@each_algorithm
def test_a_starting_design_is_not_lost(name):
    start = np.vstack([[0.5, 0.5], 0.6 + 0.4 * np.random.default_rng(0).random((19, 2))])
    result = minimize(Bowl(floor=1), make_algorithm(name, 1, 20, start), ("n_gen", 3), seed=1)
    assert result.F.min() == 0.5


def test_nsga3_leaves_warnings_switched_on():
    before = list(warnings.filters)
    solve("nsga3", get_problem("bnh"), 3)
    assert warnings.filters == before


@pytest.mark.parametrize(("n_obj", "count"), [(1, 1), (2, 100), (4, 84), (10, 65)])
def test_reference_directions_fit_the_population_and_lie_on_the_simplex(n_obj, count):
    directions = reference_directions(n_obj, 100)
    assert directions.sum(axis=1) == pytest.approx(np.ones(count))


def test_an_unknown_algorithm_is_refused_with_the_known_names():
    with pytest.raises(InputError, match="mega, emyoc"):
        make_algorithm("moead", 2)


@pytest.mark.parametrize("n_obj", [1, 2, 4, 10])
def test_one_point_dominates_its_box(n_obj):
    share = hypervolume(np.full((1, n_obj), 2.2), np.full(n_obj, 2.0), np.full(n_obj, 4.0))
    assert share == pytest.approx((1 / 1.1) ** n_obj, rel=0.05 if n_obj > 5 else 1e-12)


@pytest.mark.parametrize("front", [FRONT := np.array([[1.0, 2.0], [2.0, 1.0]]), FRONT[:1, :1]])
def test_a_search_stalls_only_after_it_has_found_designs_and_stopped_improving_them(front):
    convergence, stalled = Convergence(), []
    fronts = [front[:0]] * 30 + [front + 0.01 * left for left in range(30, 0, -1)] + [front] * 21
    for generation, found in enumerate(fronts, start=1):
        convergence.record(100 * generation, found)
        stalled.append(convergence.stalled())
    assert stalled == [False] * 80 + [True]
    evaluations, volumes = zip(*convergence.curve(), strict=True)
    assert (evaluations[0], volumes[0], evaluations[-1]) == (100, 0, 8100)
    assert list(volumes) == sorted(volumes)
