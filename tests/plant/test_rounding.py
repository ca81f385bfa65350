import pytest

from tests.designs import CHEAPEST, ROOMY
from wwtp_dash.catalog import example
from wwtp_dash.display import Display
from wwtp_dash.plant import simulate
from wwtp_dash.plant.rounding import rounded

STUDY = example("municipal")


@pytest.mark.parametrize("units", ["si", "us"])
def test_an_optimum_is_rounded_without_breaking_a_rule_or_costing_much(units):
    display = Display(units)
    design = rounded(STUDY, CHEAPEST, display)
    for key, value in design.items():
        shown = display.value(key, value)
        assert shown == pytest.approx(float(f"{shown:.{2 if key in ('Va', 'As') else 3}g}"), rel=1e-9)
    solved = simulate(STUDY, design)
    assert solved["feasible"]
    assert solved["TC"] < 1.03 * simulate(STUDY, CHEAPEST)["TC"]


def test_rounding_each_variable_to_its_nearest_would_break_a_rule():
    nearest = CHEAPEST | {"Va": 6100, "As": 940, "SRT": 9, "r": 0.75, "internal_recycle": 1.2}
    assert not simulate(STUDY, nearest)["feasible"]


def test_round_numbers_stay_as_they_are():
    assert rounded(STUDY, ROOMY, Display()) == ROOMY


def test_a_design_that_no_rounding_can_save_gets_the_nearest_numbers():
    assert rounded(STUDY, ROOMY | {"Va": 1234, "SRT": 3.1}, Display()) == ROOMY | {"Va": 1200, "SRT": 3}
