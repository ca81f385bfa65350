import json
import re
from dataclasses import replace

import numpy as np
import pytest

from wwtp_dash.biofilm import bounds, settler, words
from wwtp_dash.biofilm.film import LAYERS
from wwtp_dash.biofilm.method import solve_case
from wwtp_dash.biofilm.performance import perform
from wwtp_dash.biofilm.works import Reactors
from wwtp_dash.errors import InputError, UserError
from wwtp_dash.export import Dossier, Result, write
from wwtp_dash.validation.biofilm import optima, regular_operation

COARSE = 10  # Layers, where the film's own accuracy is not the point.


@pytest.mark.parametrize(("letter", "removal", "age", "count"), [("A", 0.76, 19, 17), ("B", 0.85, 30, 15)])
def test_regular_operation_matches_the_paper(cases, letter, removal, age, count):
    case = cases[letter]
    assert case.regular["removal"] == pytest.approx(removal, abs=0.03)
    assert case.regular["SRT"] == pytest.approx(age, abs=3)
    assert [each["dose"] for each in case.alternatives] == pytest.approx(1 - 0.05 * np.arange(count))


@pytest.mark.parametrize("letter", "AB")
def test_the_choice_doses_less_costs_less_and_meets_the_refinement_bounds(cases, letter):
    case = cases[letter]
    chosen = case.chosen
    assert chosen["dose_N"] < case.regular["dose_N"]
    assert chosen["TCI"] < case.regular["TCI"]
    passing = [a for a in case.alternatives if a["TN"] >= 4 and a["P"] >= 0.3 and a["NO3"] <= 8 and a["SRT"] <= 40]
    assert passing == case.having("accepted")
    assert chosen["TCI"] == min(each["TCI"] for each in passing)


@pytest.mark.parametrize("letter", "AB")
def test_every_alternative_balances_and_follows_the_papers_equations(cases, letter):
    case = cases[letter]
    flow = case.study.influent.flow
    for a in (case.regular, *case.alternatives):
        assert max(a["balances"][element] for element in ("COD", "N", "P")) < 1e-6
        harm = 20 * a["TKN"] + a["COD"] + 2 * a["BOD"] + 2 * a["TSS"] + 20 * a["NO3"] + 100 * a["P"]
        assert a["EQI"] == pytest.approx(harm * (flow - a["Qw"]) / 1000)
        assert a["TCI"] == pytest.approx(50 * a["EQI"] + a["OCI"])
        assert a["costs"]["sludge"] == pytest.approx(75 * a["Qw"] * a["TSSr"] / 1000)
        assert a["costs"]["pumping"] == pytest.approx(25 * (0.008 * a["R"] * flow + 0.05 * a["Qw"]))
        assert a["SRT"] == pytest.approx(47_000 * a["MLSS"] / (a["Qw"] * a["TSSr"] + (flow - a["Qw"]) * a["TSS"]))


def test_doubling_the_grid_moves_no_index_by_one_per_cent(cases, study):
    fine = solve_case(study.with_changes({"search.step": 0.4}), layers=2 * LAYERS)
    usual = {each["dose"]: each for each in cases["A"].alternatives}
    for ours, finer in [(cases["A"].regular, fine.regular), *((usual[a["dose"]], a) for a in fine.alternatives)]:
        for index in ("TCI", "EQI", "OCI"):
            assert ours[index] == pytest.approx(finer[index], rel=0.01)


@pytest.mark.parametrize("objective", ["TCI", "EQI", "OCI"])
def test_no_flows_on_a_fine_grid_beat_the_optimum(short, objective):
    study = short.with_changes({"search.objective": objective, "search.step": 0.5, "search.floor": 0.5})
    case, reactors = solve_case(study, layers=COARSE), Reactors(study, COARSE)
    best, water = case.alternatives[-1], reactors.pretreat(0.5)
    tanks = reactors.tanks(water.outlet, 47_000 / np.geomspace(3, 100, 200))
    values = perform(study, water, tanks, np.tile(np.linspace(0.5, 1.5, 101), (200, 1)), 2).values
    allowed = np.all(np.broadcast_arrays(*(b.margin >= 0 for b in bounds.essential(study, values).values())), axis=0)
    assert best[objective] <= values[objective][allowed].min() * (1 + 1e-6)
    assert not bounds.broken(bounds.essential(study, best))
    assert settler.solids_outflow(30_350, best["R"], best["Qw"], 0.012) == pytest.approx(47_000 / best["SRT"])


def test_the_doses_end_where_cod_removal_is_lost(short):
    starved = short.with_changes({"influent.N": 0, "influent.P": 0, "search.step": 0.3, "search.floor": 0})
    case = solve_case(starved.with_changes({"regular.dose_N": 0.6}), layers=COARSE)
    *kept, last = case.alternatives
    assert last["verdict"] == "removal lost"
    assert last["dose"] > 0.1
    assert last["removal"] < 0.98 * case.regular["removal"] <= min(each["removal"] for each in kept)
    assert case.complete


def test_each_rejection_names_its_risk_and_the_advice_admits_an_alternative(short):
    case = solve_case(short.with_changes({"refinement.SRT_max": 12}), layers=COARSE)
    assert [each["risks"] for each in case.alternatives] == [["rising sludge"]] * 3 + [["bulking", "pin-point floc"]]
    assert case.chosen is None
    limit = re.match(r"To admit the 50 % dose, raise the maximum effluent nitrate to ([\d.]+)", words.advice(case)[0])[
        1
    ]
    assert solve_case(short.with_changes({"refinement.NO3_max": float(limit)}), layers=COARSE).chosen["dose"] == 0.5


def test_a_bound_that_is_off_rejects_nothing(short):
    case = solve_case(short.with_changes({"refinement.apply": {"TN_min": False, "P_min": False}}), layers=COARSE)
    assert case.chosen["dose"] == 0.25


def test_too_many_settlers_leave_no_flows_and_the_advice_says_so(short):
    case = solve_case(short.with_changes({"search.settlers": 4, "search.floor": 0.75}), layers=COARSE)
    assert [each["verdict"] for each in case.alternatives] == ["infeasible"] * 2
    assert "time in the settlers 5.24 h is above 3 h" in words.advice(case)[0]
    assert "fewer settlers" in words.advice(case)[-1]


def test_an_alternative_that_does_not_converge_is_listed_without_numbers(short, monkeypatch):
    pretreat = Reactors.pretreat

    def failing_at_half(self, dose, near=None):
        water = pretreat(self, dose, near)
        return replace(water, mbbrs=[replace(water.mbbrs[0], converged=dose != 0.5)])

    monkeypatch.setattr(Reactors, "pretreat", failing_at_half)
    case = solve_case(short.with_changes({"refinement.apply.NO3_max": False}), layers=COARSE)
    assert [each["verdict"] for each in case.alternatives] == ["accepted", "accepted", "not converged", "rejected"]
    assert [case.alternatives[2][key] for key in ("TCI", "R", "removal", "feasible")] == [None, None, None, False]
    assert "50 % dose" in words.cautions(case)[0]
    json.dumps(case.alternatives, allow_nan=False)
    dossier = Dossier(case.study, Result("biofilm", result=case.result(), designs=case.alternatives))
    for format in ("csv", "html"):
        assert b"Did not converge" in write(format, dossier)


def test_a_works_that_removes_nothing_is_refused(short):
    with pytest.raises(UserError, match="removes no COD"):
        solve_case(short.with_changes({"works.mbbr_volume": 1, "works.tank_volume": 1}), layers=COARSE)


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("influent.flow", -1),
        ("influent.COD", None),
        ("influent.N", float("nan")),
        ("regular.Qw", 40_000),
        ("essential.R_min", 2),
        ("works.settleability", "fiar"),
        ("kinetics.i_NI", 0.1),
        ("search.step", 1e-6),
    ],
)
def test_bad_input_names_its_field(study, field, value):
    with pytest.raises(InputError) as raised:
        study.with_changes({field: value})
    assert list(raised.value.problems) == [field]


def test_validation_sets_both_tables_beside_ours(cases):
    regular, best = regular_operation(cases).rows, optima(cases).rows
    assert [row.verdict for row in regular if row.tolerance] == ["agrees"] * 4
    row = next(row for row in best if (row.case, row.quantity) == ("Case B, chosen", "Total cost per volume"))
    assert (row.published, row.ours) == (0.270, cases["B"].chosen["TCI_per_m3"])
    assert len(best) == 4 * 13
