from wwtp_dash.catalog import example
from wwtp_dash.display import Display
from wwtp_dash.study.differences import briefly, differences

STUDY = example("municipal")


def after(changes, units="si"):
    return differences(STUDY.with_changes(changes), STUDY, Display(units))


def test_a_name_a_title_and_units_are_not_inputs():
    assert after({"name": "Other", "project.title": "Title", "units": "us"}) == []


def test_limits_come_first_and_a_limit_that_is_dropped_is_named():
    assert after({"settler.DSVI": 150, "limits.N": 10, "limits.BOD": None}) == [
        "Total nitrogen, N (limit): 10 g/m³ instead of 15 g/m³",
        "Degradable matter, BOD (limit): none instead of 25 g/m³",
        "Sludge volume index, DSVI: 150 mL/g instead of 120 mL/g",
    ]


def test_differences_are_in_the_units_shown():
    assert after({"influent.temperature": 10}, "us") == ["Temperature (influent): 50 °F instead of 53.6 °F"]


def test_another_basis_is_one_difference_and_not_one_for_each_default():
    assert after({"basis": "published"}) == ["Basis: published instead of practice"]


def test_a_cost_term_and_a_bound_say_what_they_belong_to():
    assert after({"costs.itemised.tank": {"a": 200, "b": 1.07}, "bounds.SRT": [5, 12]}) == [
        "Sludge age (bounds): 5 d to 12 d instead of none",
        "Factor, a (Reactor construction): 200 instead of 148.6",
    ]


def test_a_long_list_is_cut_short_with_a_count():
    assert briefly(["a", "b", "c", "d"]) == "a; b; and 2 more"
