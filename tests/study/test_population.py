import pytest

from wwtp_dash.catalog import example
from wwtp_dash.study.population import Population, harmon_factor


def test_an_estimated_influent_has_the_population_equivalent_that_it_was_made_from():
    study = example("municipal").with_changes({"influent": Population(people=25_000, water=150).influent()})
    assert (study.influent.flow, study.influent.COD) == (3750, 800)
    assert study.feed().population_equivalent == pytest.approx(25_000)
    assert "not measured" in study.influent.source


def test_small_towns_peak_harder():
    assert [harmon_factor(people) for people in (1000, 100_000)] == pytest.approx([3.8, 2])
