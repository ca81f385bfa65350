import re

import moocore
import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from tests.design_reference import CASES, reference_study
from wwtp_dash.catalog import example
from wwtp_dash.errors import InputError
from wwtp_dash.plant import Plant, simulate
from wwtp_dash.search import Question, optimize
from wwtp_dash.search.algorithms.convergence import ends, hypervolume
from wwtp_dash.study.cautions import warnings
from wwtp_dash.study.layouts import LAYOUTS

TOWN = example("town")
PLAIN = TOWN.with_changes({"filter": False, "carbon": False})
CHEAPEST = Question(objectives=("TC",), evaluations=600)
PAIR = Question(objectives=("TC", "QI"), evaluations=1000, points=30)


@pytest.fixture(scope="module")
def joint():
    return optimize(PLAIN, PAIR)


def scores(designs):
    return np.array([[design["TC"], design["QI"]] for design in designs])


@pytest.mark.parametrize("layout", CASES)
def test_the_smallest_reactor_is_that_of_an_independent_implementation(layout):
    [design] = optimize(reference_study(layout), Question(objectives=("Va",), evaluations=1000)).designs
    assert design["Va"] == pytest.approx(CASES[layout][2], rel=0.01)


def test_one_search_finds_what_separate_searches_of_each_process_do(joint):
    feasible = [one["layout"] for one in joint.processes if one["cheapest"]]
    apart = scores([d for key in feasible for d in optimize(PLAIN.with_changes({"layout": key}), PAIR).designs])
    apart, ours = apart[moocore.is_nondominated(apart)], scores(joint.designs)
    assert ours[:, 0].min() <= 1.002 * apart[:, 0].min()
    assert hypervolume(ours, *ends(apart)) >= 0.99 * hypervolume(apart, *ends(apart))


def test_the_joint_front_has_no_beaten_design_and_each_solves_again(joint):
    assert moocore.is_nondominated(scores(joint.designs)).all()
    for design in joint.designs[::10]:
        assert design["feasible"]
        assert simulate(PLAIN, design) | {"balances": None} == design | {"balances": None}


def test_each_process_says_how_it_came_out(joint):
    by_layout = {one["layout"]: one for one in joint.processes}
    assert len(by_layout) == 6
    assert by_layout["single"]["why"].endswith("above the limit of 10 g/m³.")
    assert joint.processes[0]["cheapest"]["TC"] == pytest.approx(joint.designs[0]["TC"])
    assert {key for key, one in by_layout.items() if one["status"] == "kept"} == {d["layout"] for d in joint.designs}
    assert (by_layout["single"]["status"], by_layout["pre-anoxic"]["status"]) == ("infeasible", "dropped")
    assert "total nitrogen" in by_layout["single"]["why"]
    assert by_layout["pre-anoxic"]["edges"]["TC,QI"][0][0] == pytest.approx(by_layout["pre-anoxic"]["cheapest"]["TC"])


def test_the_same_seed_gives_the_same_result_on_any_number_of_cores(joint, monkeypatch):
    monkeypatch.setenv("WWTP_DASH_THREADS", "5")
    with threadpool_limits(1):  # As on a machine with one core.
        assert optimize(PLAIN, PAIR) == joint


def test_a_search_that_fails_midway_leaves_blas_with_the_threads_that_it_had(monkeypatch):
    evaluate, batches = Plant.evaluate, iter(range(3))

    def interrupted(plant, x, **how):
        if how.get("near") and next(batches, None) is None:
            raise MemoryError
        return evaluate(plant, x, **how)

    monkeypatch.setattr(Plant, "evaluate", interrupted)
    with threadpool_limits(2, "blas"):
        with pytest.raises(MemoryError):
            optimize(PLAIN.with_changes({"layout": "a2o"}), PAIR)
        assert {one["num_threads"] for one in threadpool_info() if one["user_api"] == "blas"} == {2}


def test_a_cheapest_plant_in_a_narrow_basin_is_found_from_any_seed():
    study = TOWN.with_changes({"layout": "bardenpho5"})
    costs = [
        optimize(study, Question(objectives=("TC",), seed=seed, evaluations=300)).designs[0]["TC"] for seed in (1, 2, 3)
    ]
    assert max(costs) < 1.005 * optimize(PLAIN, Question(objectives=("TC",), evaluations=300)).designs[0]["TC"]


def test_a_cancelled_search_keeps_what_it_had():
    seen = []
    outcome = optimize(TOWN, watch=lambda progress: seen.append(progress.fraction) or len(progress.designs()) > 1)
    assert outcome.cancelled and len(outcome.designs) > 1
    assert max(seen) < 0.2


def test_without_the_polish_every_process_is_evolved():
    outcome = optimize(PLAIN, Question(objectives=("TC", "QI"), evaluations=1200, population=20, polish=False))
    assert outcome.designs and all(design["feasible"] for design in outcome.designs)
    assert outcome.history["TC,QI"][-1][0] == 1200


def test_with_no_nitrogen_limit_no_zone_is_built_only_to_keep_the_nitrifiers_out():
    outcome = optimize(PLAIN.with_changes({"limits.N": None, "limits.P": None}), CHEAPEST)
    assert len(LAYOUTS[outcome.designs[0]["layout"]].zones) <= 2


def test_a_process_that_missed_biological_phosphorus_removal_learns_it_from_the_others():
    study = TOWN.with_changes({"limits": {"TSS": 35, "P": 1}, "filter": False})
    [ours], [apart] = (optimize(one, CHEAPEST).designs for one in (study, study.with_changes({"layout": "a2o"})))
    assert ours["TC"] <= 1.002 * apart["TC"]


def hard_study(water, limits):
    influent = dict(zip(("COD", "BOD", "TSS", "TKN", "TP", "temperature"), water, strict=True))
    return TOWN.with_changes({"influent": {"flow": 20_000, "peak_flow": 1700, **influent}, "limits": limits})


@pytest.mark.parametrize(
    ("water", "limits"),
    [
        ((200, 90, 160, 40, 4, 13), {"N": 10, "NH4": 1.5, "P": 0.5, "TSS": 10}),
        ((430, 200, 210, 38, 6, 18), {"N": 3, "P": 0.5}),
    ],
)
def test_weak_sewage_and_tight_limits_have_an_answer_with_no_help(water, limits):
    [design] = optimize(hard_study(water, limits), CHEAPEST).designs
    assert design["feasible"]
    assert max(design["N"], design["N_warm"]) <= 0.9 * limits["N"]


@pytest.mark.parametrize("limit", [1.2, 2.99, 3])
def test_a_low_nitrogen_limit_that_can_be_met_is_judged_on_the_nitrogen_shown_and_carries_a_warning(limit):
    study = PLAIN.with_changes({"layout": "bardenpho4", "filter": True, "carbon": True, "limits.N": limit})
    [design] = optimize(study.with_changes({"limits.N": 3}), CHEAPEST).designs
    assert simulate(study, design)["margins"]["N"] == pytest.approx(1 - design["N"] / (0.9 * limit), abs=1e-6)
    assert "organic nitrogen" in warnings(study)["limits.N"]


@pytest.mark.parametrize(
    ("limits", "ending"),
    [
        ({"N": 1.1}, "no design can meet this limit."),
        ({"N": 3}, "also limit inorganic nitrogen, to 1 g/m³ less."),
        ({"N": 3, "inorganic_N": 2}, "flatters such designs."),
    ],
)
def test_the_warning_on_a_low_nitrogen_limit_says_what_follows_from_it(limits, ending):
    assert warnings(TOWN.with_changes({"limits": limits}))["limits.N"].endswith(ending)


def test_a_process_that_misses_only_the_safety_margin_says_so():
    open_to_all = PLAIN.with_changes({"limits.N": 7})
    reasons = {one["layout"]: one["why"] for one in optimize(open_to_all, CHEAPEST).processes}
    assert reasons["single"].endswith("above the limit of 7 g/m³.")
    assert reasons["a2o"].endswith("above the limit of 6.3 g/m³ with the margin.")


def test_a_limit_that_no_process_meets_gets_the_lowest_value_reached():
    weak = {"influent.COD": 430, "influent.BOD": 200, "influent.TSS": 210, "influent.TKN": 38, "influent.NH4": None}
    study = TOWN.with_changes({**weak, "influent.temperature": 18, "limits.N": 0.5, "filter": True, "carbon": True})
    diagnosis = optimize(study, CHEAPEST, brief=True).diagnosis
    reached = float(re.search(r"No process can get total nitrogen below ([\d.]+) g/m³", diagnosis.text)[1])
    assert reached == pytest.approx(diagnosis.nearest["inorganic_N"] + 1, abs=0.05)
    assert "includes the 1 g/m³ or more of organic nitrogen" in diagnosis.text
    assert diagnosis.cures[-1].changes == {"limits.N": pytest.approx(reached / 0.9, rel=0.02)}
    assert optimize(study.with_changes(diagnosis.cures[-1].changes), CHEAPEST).designs


@pytest.mark.parametrize(
    ("changes", "cured"),
    [
        ({"layout": "pre-anoxic", "limits.TSS": 4}, {"filter"}),
        ({"layout": "single", "limits.P": None}, {"layout"}),
        ({"layout": "pre-anoxic", "limits.P": None, "influent.alkalinity": 2.5}, {"influent.alkali"}),
        ({"layout": "pre-anoxic", "limits.P": None, "primary": {"COD": 0.6, "BOD": 0.6, "TSS": 0.6}}, {"carbon"}),
    ],
)
def test_what_real_plants_do_comes_before_a_looser_limit_and_has_its_price(changes, cured):
    study = TOWN.with_changes(changes)
    cures = optimize(study, CHEAPEST).diagnosis.cures
    [cure] = [cure for cure in cures if cure.changes.keys() == cured]
    assert not any(key.startswith("limits.") for one in cures[: cures.index(cure)] for key in one.changes)
    assert cure.cost == pytest.approx(optimize(study.with_changes(cure.changes), CHEAPEST).designs[0]["TC"], rel=0.01)
    assert "M€" in cure.label


def test_an_older_basis_refuses_an_objective_that_it_lacks():
    with pytest.raises(InputError, match="design basis"):
        optimize(example("municipal"), Question(objectives=("P",)))
