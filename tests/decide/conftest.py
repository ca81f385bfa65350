import pytest

from wwtp_dash.decide import DesignTable
from wwtp_dash.display import Display


@pytest.fixture
def display():
    return Display()


@pytest.fixture
def designs():
    """A front to work by hand. Scaled from 0 to 1, the first five have

        cost       0    0.1  0.3  0.6  1
        pollution  1    0.5  0.35 0.1  0
        footprint  0.5  1    0    0.75 1

    The sixth is worse than the third on every count, and the seventh would be the best but breaks a rule.
    """
    rows = [(10, 150, 600), (11, 100, 800), (13, 85, 400), (16, 60, 700), (20, 50, 800), (14, 120, 500), (5, 10, 100)]
    return [{"TC": cost * 1e6, "QI": load, "footprint": land, "feasible": cost != 5} for cost, load, land in rows]


@pytest.fixture
def table(designs):
    return DesignTable.of(designs)
