import numpy as np
import pytest
from matplotlib.path import Path

from wwtp_dash.decide import DesignTable, Filters
from wwtp_dash.decide.filters import Outline


def passing(table, outlines=(), **ranges):
    return table.indices[Filters(ranges=ranges, outlines=outlines).holds(table)].tolist()


def test_limits_include_their_ends_and_combine(table):
    assert passing(table, TC={"high": 14e6}) == [0, 1, 2, 5]
    assert passing(table, TC={"high": 14e6}, QI={"low": 85, "high": 100}) == [1, 2]


def test_an_optimum_that_sits_on_a_limit_to_rounding_passes_it():
    assert passing(DesignTable.of([{"h": 3.0000004}, {"h": 3.001}]), h={"high": 3}) == [0]


def test_a_design_without_the_quantity_fails_a_limit_on_it():
    assert passing(DesignTable.of([{"TC": 1, "N": 5}, {"TC": 2, "N": None}, {"TC": 3}]), N={"high": 10}) == [0]


def test_a_lasso_and_a_limit_on_another_quantity_both_apply(table):
    lasso = [Outline(x="TC", y="QI", corners=[(10.5e6, 50), (10.5e6, 130), (15e6, 80)])]
    assert passing(table, lasso) == [1, 2]
    assert passing(table, lasso, footprint={"high": 500}) == [2]


def test_a_change_of_units_drops_the_filters_on_quantities_that_the_run_lacks():
    lasso = Outline(x="N", y="TC", corners=[(0, 0), (1, 0), (1, 1)])
    filters = Filters(ranges={"N": {"high": 10}, "TC": {"high": 6}}, outlines=[lasso])
    assert filters.scaled({"TC": 1e6}) == Filters(ranges={"TC": {"high": 6e6}})


@pytest.mark.parametrize("seed", range(5))
def test_a_lasso_holds_the_same_points_as_matplotlibs_polygon(seed):
    rng = np.random.default_rng(seed)
    angles, radii = np.sort(rng.uniform(0, 2 * np.pi, 12)), rng.uniform(0.2, 1, 12)
    corners = np.column_stack([radii * np.cos(angles), radii * np.sin(angles)])
    points = rng.uniform(-1, 1, (500, 2))
    inside = Outline(x="TC", y="QI", corners=corners.tolist()).holds(*points.T)
    assert inside.tolist() == Path(corners).contains_points(points).tolist()
