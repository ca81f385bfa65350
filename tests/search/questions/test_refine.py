"""Paper A's two stages."""

import pytest

from tests.reference import CHEAPEST
from wwtp_dash.catalog import example
from wwtp_dash.errors import InputError, UserError
from wwtp_dash.plant import simulate
from wwtp_dash.runs.task import Reporter
from wwtp_dash.runs.tasks import optimize as task
from wwtp_dash.search.question import SIZES
from wwtp_dash.search.questions.refine import refine, refine_under

STUDY = example("alijo")
QUICK = {"evaluations": 300, "population": 30, "points": 8}


def search(request):
    return task.run(STUDY, request | QUICK, Reporter(STUDY)).designs


@pytest.fixture(scope="module")
def draft():
    return search({"objectives": list(SIZES)})


def test_the_refined_front_keeps_to_the_filter_and_matches_the_drafts_best(draft):
    region = [design for design in draft if design["As"] <= 500 and design["h"] <= 3.2]
    front = search(refine(STUDY, region))
    assert len(front) > 3
    assert max(design["As"] for design in front) <= 500
    assert max(design["h"] for design in front) <= 3.2  # The cheapest design of all is 3.9 m deep.
    for key in ("TC", "QI"):
        assert min(design[key] for design in front) <= min(design[key] for design in region) * (1 + 1e-4)
    assert simulate(STUDY, front[0]) == front[0]


def test_a_highest_size_alone_does_not_shut_out_smaller_plants(draft):
    large = [design for design in draft if design["Va"] > 2000]
    front = search(refine_under(STUDY, large, {"h": 5}))
    assert front[0]["TC"] == pytest.approx(CHEAPEST["alijo"], rel=1e-4)  # Its reactor has 1,025 m³.


def test_a_region_of_one_design_leaves_room_to_search_within_the_studys_bounds(draft):
    design = min(draft, key=lambda one: one["As"])
    bounds = refine(STUDY, [design])["bounds"]
    assert bounds["Va"][0] < design["Va"] < bounds["Va"][1]
    assert bounds["As"][0] == STUDY.design_bounds()["As"][0]


def test_an_empty_region_is_refused_with_the_least_size_there_is(draft):
    with pytest.raises(InputError, match=r"As: No design is this small. The least is 54"):
        refine_under(STUDY, draft, {"As": 1})
    with pytest.raises(UserError, match="No design lies in this region"):
        refine(STUDY, [])
