import numpy as np
import pytest
from matplotlib.path import Path

from wwtp_dash.decide import DesignTable, Filters
from wwtp_dash.decide.filters import Outline
from wwtp_dash.errors import UserError


def passing(filters, table):
    return table.indices[filters.holds(table)].tolist()


def test_limits_include_their_ends_and_combine(table):
    budget = Filters().with_range("TC", high=14e6)
    assert passing(budget, table) == [0, 1, 2, 5]
    assert passing(budget.with_range("QI", 85, 100), table) == [1, 2]


def test_opening_both_sides_removes_a_filter():
    assert not Filters().with_range("TC", high=1).with_range("TC")


def test_a_lower_limit_above_the_upper_is_refused():
    with pytest.raises(UserError, match="lower limit is above"):
        Filters().with_range("TC", 2, 1)


def test_a_design_without_the_quantity_fails_a_limit_on_it():
    table = DesignTable.of([{"TC": 1, "N": 5}, {"TC": 2, "N": None}, {"TC": 3}])
    assert passing(Filters().with_range("N", high=10), table) == [0]


def test_filters_on_a_quantity_that_the_run_lacks_are_dropped(table):
    filters = Filters().with_range("N", high=10).with_range("TC", high=1).with_outline("N", "TC", [(0, 0)] * 3)
    assert filters.fitted_to(table) == Filters().with_range("TC", high=1)


def test_a_new_lasso_replaces_the_old_on_the_same_projection(table):
    first = Filters().with_outline("TC", "QI", [(0, 0), (1, 0), (1, 1)])
    second = first.with_outline("TC", "QI", [(10.5e6, 50), (10.5e6, 130), (15e6, 80)])
    assert (passing(first, table), passing(second, table)) == ([], [1, 2])


@pytest.mark.parametrize("seed", range(5))
def test_a_lasso_holds_the_same_points_as_matplotlibs_polygon(seed):
    rng = np.random.default_rng(seed)
    angles, radii = np.sort(rng.uniform(0, 2 * np.pi, 12)), rng.uniform(0.2, 1, 12)
    corners = np.column_stack([radii * np.cos(angles), radii * np.sin(angles)])
    points = rng.uniform(-1, 1, (500, 2))
    inside = Outline(x="TC", y="QI", corners=corners.tolist()).holds(*points.T)
    assert inside.tolist() == Path(corners).contains_points(points).tolist()
