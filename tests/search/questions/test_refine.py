"""Paper A's two stages."""

import pytest

from wwtp_dash.catalog import example
from wwtp_dash.errors import InputError, UserError
from wwtp_dash.plant import simulate
from wwtp_dash.runs.task import Reporter
from wwtp_dash.runs.tasks import optimize as task
from wwtp_dash.search.question import SIZES
from wwtp_dash.search.questions.refine import refine, within

STUDY = example("alijo")
QUICK = {"evaluations": 300, "population": 30, "points": 8}


def search(request):
    return task.run(STUDY, request | QUICK, Reporter(STUDY)).designs


@pytest.fixture(scope="module")
def draft():
    return search({"objectives": list(SIZES)})


def test_the_refined_front_keeps_to_the_filter_and_matches_the_drafts_best(draft):
    region = within(draft, {"As": 500, "h": 3.2}, STUDY)
    front = search(refine(STUDY, region))
    assert len(front) > 3
    assert max(design["As"] for design in front) <= 500
    assert max(design["h"] for design in front) <= 3.2  # The cheapest design of all is 3.9 m deep.
    for key in ("TC", "QI"):
        assert min(design[key] for design in front) <= min(design[key] for design in region) * (1 + 1e-4)
    assert simulate(STUDY, front[0]) == front[0]


def test_a_region_of_one_design_leaves_room_to_search_within_the_studys_bounds(draft):
    design = min(draft, key=lambda one: one["As"])
    bounds = refine(STUDY, [design])["bounds"]
    assert bounds["Va"][0] < design["Va"] < bounds["Va"][1]
    assert bounds["As"][0] == STUDY.design_bounds()["As"][0]


def test_an_empty_region_is_refused_with_the_least_size_there_is(draft):
    with pytest.raises(InputError, match=r"As: No design is this small. The least is 54"):
        within(draft, {"As": 1}, STUDY)
    with pytest.raises(UserError, match="No design lies in this region"):
        refine(STUDY, [])
