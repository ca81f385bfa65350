from functools import cache

import moocore
import numpy as np
import pytest

from tests.reference import CHEAPEST, FRONTS
from wwtp_dash import decide
from wwtp_dash.catalog import example
from wwtp_dash.errors import InputError
from wwtp_dash.plant import simulate
from wwtp_dash.search import Question, optimize

MUNICIPAL = example("municipal")
QUICK = {"evaluations": 600, "points": 8}


@cache
def overview(name):
    return optimize(example(name)).designs


def table(designs, keys):
    return np.array([[design[key] for key in keys] for design in designs])


@pytest.mark.parametrize("name", FRONTS)
def test_the_overview_reaches_the_best_known_fronts(name):
    designs = overview(name)
    assert all(design["feasible"] and min(design["margins"].values()) >= -1e-12 for design in designs)
    assert designs[0]["TC"] == pytest.approx(CHEAPEST[name], rel=1e-3)
    for pair, (low, high, best_known) in FRONTS[name].items():
        scaled = (table(designs, pair) - low) / np.subtract(high, low)
        assert moocore.hypervolume(scaled, ref=[1.1, 1.1]) >= 0.99 * best_known, pair


def test_oxygen_that_the_sizes_leave_free_is_set_by_cost():
    designs = optimize(example("alijo"), Question(objectives=("Va", "As"), **QUICK)).designs
    assert table(designs, ["DO"]).max() == pytest.approx(2, abs=0.01)


def test_every_design_of_the_overview_solves_to_itself():
    designs = overview("municipal")
    for row in decide.edge(designs, "As", "h")[::20]:
        assert simulate(MUNICIPAL, designs[row]) == designs[row]


def test_the_cheapest_design_is_one_design():
    [design] = optimize(MUNICIPAL, Question(objectives=("TC",), evaluations=500)).designs
    assert design["TC"] == pytest.approx(CHEAPEST["municipal"], rel=1e-5)


def test_the_same_seed_gives_the_same_result_and_another_seed_another():
    first, again, other = (optimize(MUNICIPAL, Question(seed=seed, **QUICK)) for seed in (3, 3, 4))
    assert first == again
    assert first.designs != other.designs


def test_stopping_keeps_the_designs_found_so_far():
    seen = []

    def watch(progress):
        seen.append(progress.fraction)
        return len(seen) == 10

    outcome = optimize(MUNICIPAL, watch=watch)
    assert outcome.cancelled
    assert seen == sorted(seen)
    assert outcome.evaluations == 1000
    assert outcome.designs
    assert all(design["feasible"] for design in outcome.designs)


def test_fixing_every_variable_gives_that_design():
    fixed = {"Va": 1500, "As": 250, "r": 2, "DO": 2}
    study = example("alijo").with_changes({"bounds": {key: [x, x] for key, x in fixed.items()}})
    assert optimize(study, Question(**QUICK)).designs == [simulate(study, fixed)]


def test_a_quantity_that_is_better_high_is_maximised():
    designs = optimize(MUNICIPAL, Question(objectives=("TC", "alkalinity"), **QUICK)).designs
    assert (np.diff(table(designs, ["alkalinity"]), axis=0) > 0).all()


@pytest.mark.parametrize(
    "request_", [{"objectives": ["Tc"]}, {"objectives": ["TC", "TC"]}, {"algorithm": "x"}, {"evaluations": 10**9}]
)
def test_a_bad_question_names_its_field(request_):
    with pytest.raises(InputError) as caught:
        Question.parse(request_)
    assert list(caught.value.problems) == list(request_)
