"""The operators against the papers' formulas, with numbers that can be worked out by hand."""

import numpy as np
import pytest

from wwtp_dash.search.algorithms import operators
from wwtp_dash.search.algorithms.mega import fitness, niche_counts, thin


def test_sbx_spread_is_equation_20():
    beta = operators.sbx_spread(np.array([0, 0.125, 0.5, 0.875]), eta=1)
    assert beta == pytest.approx([0, 0.5, 1, 2])


def test_sbx_children_keep_their_parents_mean_and_are_beta_times_as_far_apart():
    one, other = operators.sbx_children(np.array([2.0, 2.0]), np.array([6.0, 6.0]), beta=np.array([0.5, 2.0]))
    assert one == pytest.approx([3, 0])
    assert other == pytest.approx([5, 8])


def test_polynomial_step_is_equation_21():
    step = operators.polynomial_step(np.array([0, 0.125, 0.5, 0.875, 1]), eta=1)
    assert step == pytest.approx([-1, -0.5, 0, 0.5, 1])


def test_mutation_touches_its_share_of_variables_in_proportion_to_their_range():
    steps = operators.polynomial_mutation(np.random.default_rng(0), 40_000, np.array([1.0, 100.0]), 0.25, eta=20)
    assert (steps != 0).mean() == pytest.approx(0.25, rel=0.03)
    assert np.abs(steps).mean(axis=0) == pytest.approx(0.25 * np.array([1, 100]) / 22, rel=0.03)  # E|δ| = 1/(η+2)


def test_a_differential_step_is_held_to_half_the_range():
    assert operators.restrict(np.array([-3.0, 0.5, 9.0]), np.array([4.0, 4.0, 10.0])) == pytest.approx([-2, 0.5, 5])


def test_feasible_points_rank_by_dominance_and_the_others_follow_by_violation():
    objectives = np.array([[1, 2], [2, 1], [3, 3], [0, 0], [np.nan, np.nan], [0, 0]])
    ranks = operators.constrained_ranks(objectives, np.array([0, 0, 0, 5, 0.1, 5]))
    assert list(ranks) == [0, 0, 1, 3, 2, 3]


FRONT = np.array([[0, 1], [0.05, 0.95], [0.5, 0.5], [1, 0]])


def test_the_sharing_radius_adapts_to_the_units_and_extent_of_a_front():
    assert list(niche_counts(FRONT, 0.1)) == [2, 2, 1, 1]
    assert list(niche_counts(FRONT * [1e6, 1e-3] + 7, 0.1)) == [2, 2, 1, 1]


def test_fitness_is_the_worst_of_the_front_before_plus_rank_times_niche_count():
    objectives = np.vstack([FRONT, [[2, 3], [3, 2], [0, 0]]])
    violation = np.array([0, 0, 0, 0, 0, 0, 1.0])
    assert list(fitness(objectives, violation, 0.1)) == [2, 2, 1, 1, 2 + 2, 2 + 2, 4 + 3]


def test_thinning_drops_the_crowded_points_and_keeps_the_ends():
    assert list(thin(FRONT, 3)) == [0, 2, 3]
    assert list(thin(FRONT, 2)) == [0, 3]
