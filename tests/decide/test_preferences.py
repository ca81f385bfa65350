import numpy as np
import pytest

from wwtp_dash.decide import DesignTable, nearest, representatives, weighted
from wwtp_dash.decide.clusters import cluster_labels, cluster_leaders
from wwtp_dash.errors import UserError


@pytest.mark.parametrize(
    ("weights", "index"),
    [
        ({"TC": 1, "QI": 0}, 0),
        ({"TC": 0, "QI": 1}, 4),
        ({"TC": 1, "QI": 1}, 2),  # Worst shortfalls: 1, 0.5, 0.35, 0.6, 1.
        ({"TC": 4, "QI": 1}, 1),  # 1, 0.5, 1.2, 2.4, 4.
        ({"TC": 1, "QI": 4}, 3),  # 4, 2, 1.4, 0.6, 1.
    ],
)
def test_more_weight_pulls_the_choice_towards_that_quantity(table, display, weights, index):
    assert weighted(table, weights, display).index == index


def test_weights_of_zero_are_refused_with_the_cure(table, display):
    with pytest.raises(UserError, match="above zero"):
        weighted(table, {"TC": 0, "QI": 0}, display)


def test_an_impossible_wish_names_what_has_to_give(table, display):
    choice = nearest(table, {"TC": 13e6, "QI": 70}, display)  # Shortfalls: 0.8, 0.3, 0.15, 0.3, 0.7.
    assert choice.index == 2
    assert choice.sentence.endswith("have to accept a pollution load of 85.0 kg/d instead of 70 kg/d.")


def test_a_near_miss_is_told_with_enough_digits_to_see_it(table, display):
    assert "10.00 M€ instead of 9.999 M€" in nearest(table, {"TC": 9.999e6}, display).sentence


def test_a_modest_wish_gets_the_design_with_most_room(table, display):
    choice = nearest(table, {"TC": 17e6, "QI": 110}, display)  # Least room: none, 0.1, 0.25, 0.1, none.
    assert (choice.index, choice.title) == (2, "Grants your wish")


def test_each_representative_is_its_clusters_nearest_design_to_the_ideal(display):
    points = [(0, 100), (2, 90), (40, 44), (41, 40), (45, 39), (90, 2), (100, 0)]
    table = DesignTable.of([{"TC": 100 + cost, "QI": 100 + load} for cost, load in points])
    choices = representatives(table, ["TC", "QI"], 3, display)
    assert [choice.index for choice in choices] == [1, 3, 5]
    assert choices[1].sentence.endswith("it stands for 43 % of the best designs.")


def test_asking_for_more_representatives_than_designs_gives_each_once(table, display):
    assert [choice.index for choice in representatives(table, ["TC", "QI"], 9, display)] == [0, 1, 2, 3, 4]


def test_clusters_merge_by_average_and_not_by_nearest_distance():
    share = np.array([0, 0.2, 0.41, 0.7])  # 0.41 is 0.21 from 0.2, but 0.31 from the pair and 0.29 from 0.7.
    labels = cluster_labels(np.column_stack([share, 1 - share]), 2)
    assert labels[0] == labels[1] != labels[2] == labels[3]


@pytest.mark.parametrize("k", [1, 2, 5, 8])
def test_there_are_exactly_k_clusters_even_when_distances_tie(k):
    points = np.array([[0.0, 0.0], *[[1.0, 1.0]] * 4, *[[i, 4.0 - i] for i in range(5)]])
    assert len(set(cluster_leaders(points, cluster_labels(points, k)))) == k
