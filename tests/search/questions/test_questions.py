"""The papers' questions, asked as a worker asks them, and what the pages and the report then say."""

from functools import cache

import pytest

from tests.reference import CHEAPEST
from wwtp_dash.catalog import example
from wwtp_dash.errors import InputError
from wwtp_dash.export import Dossier, Result
from wwtp_dash.export.sections import questions
from wwtp_dash.plant import simulate
from wwtp_dash.runs.task import Reporter, Stopped
from wwtp_dash.runs.tasks import question as task
from wwtp_dash.search.algorithms import ALGORITHMS
from wwtp_dash.search.questions import parse_inquiry
from wwtp_dash.search.questions.variants import sweepable, usual_values

ALIJO, MUNICIPAL = example("alijo"), example("municipal")
QUICK = {"evaluations": 200, "population": 20, "points": 8}


def ask(study, question, reporter=None, **options):
    request = {"question": question, "search": QUICK, **options}
    done = task.run(study, request, reporter or Reporter(study))
    return Result("question", request, done.result, done.designs, study)


@cache
def primary_sweep():
    return ask(ALIJO, "sweep")


def designs_of(run):
    return {case["value"]: case["design"] for case in run.result["cases"]}


def test_more_primary_removal_makes_the_plant_cheaper():
    costs = {value: design["TC"] for value, design in designs_of(primary_sweep()).items()}
    assert costs[0.4] > costs[0.55] > costs[0.7] == pytest.approx(CHEAPEST["alijo"], rel=1e-4)
    chart = questions.answer(primary_sweep()).blocks[0]
    assert chart.series[0].x == pytest.approx([40, 55, 70])
    assert chart.series[0].y[-1] == pytest.approx(10.54, abs=0.005)


def test_a_sweep_says_why_a_value_has_no_design():
    run = ask(ALIJO, "sweep", input="limits.COD", values=[125, 10])
    impossible, possible = run.result["cases"]
    assert (impossible["design"], possible["design"]["feasible"]) == (None, True)
    assert "cannot get COD below" in questions.answer(run).blocks[2].items[0]


def test_a_design_variable_is_swept_by_holding_it_fixed():
    designs = designs_of(ask(ALIJO, "sweep", input="SRT", values=[10, 15]))
    assert {value: design["SRT"] for value, design in designs.items()} == {10: 10, 15: 15}


def test_every_input_that_has_usual_values_can_be_swept_over_them():
    offered = {key: usual_values(MUNICIPAL, key) for key in sweepable(MUNICIPAL)}
    assert {"influent.flow", "limits.N", "kinetics.mu_A", "costs.life", "costs.itemised.tank.a"} <= {
        key for key, values in offered.items() if values
    }
    for key in ("costs.life", "influent.temperature", "Va"):
        parts = parse_inquiry({"question": "sweep", "input": key, "values": offered[key]}).parts(MUNICIPAL)
        assert [part["value"] for part in parts] == offered[key]


@pytest.mark.parametrize(
    ("request_", "field", "words"),
    [
        ({"question": "swep"}, "question", "Did you mean 'sweep'"),
        ({"question": "sweep", "input": "limit.N"}, "input", "Did you mean 'limits.N'"),
        ({"question": "sweep", "values": [0.4, 0.4]}, "values", "2 to 40 different"),
        ({"question": "sweep", "values": [0.4, 1.5]}, "values", "150 % does not suit"),
        ({"question": "sweep", "input": "influent.BOD", "values": [300, 900]}, "values", "cannot be above"),
        ({"question": "solvers", "starts": 0}, "starts", "1"),
        ({"question": "many", "search": {"algorithm": "mego"}}, "algorithm", "Did you mean 'mega'"),
    ],
)
def test_a_bad_question_is_refused_before_it_is_queued(request_, field, words):
    with pytest.raises(InputError) as refusal:
        task.check(MUNICIPAL, request_)
    assert words in refusal.value.problems[field]


def test_either_settler_model_alone_gives_a_cheaper_design_that_fails_the_other():
    run = ask(ALIJO, "settlers")
    designs, broken = designs_of(run), {case["value"]: case["broken"] for case in run.result["cases"]}
    assert max(designs["atv"]["TC"], designs["de"]["TC"]) < designs["atv+de"]["TC"]
    assert designs["de"]["As"] < designs["atv"]["As"] == pytest.approx(217, abs=0.5)  # Paper C's area.
    assert [bool(rules) for rules in broken.values()] == [True, True, False]
    assert "Neither model alone" in questions.answer(run).headline


def test_biosolids_add_paper_ds_term_and_leave_alijos_design_alone():
    run = ask(ALIJO, "biosolids")
    without, counted = designs_of(run).values()
    term = 12.46 * (544.4 * counted["Va"] ** 0.63 + 0.02 * counted["Qw"] * counted["TSSr"])
    assert counted["TC"] - without["TC"] == pytest.approx(term, rel=1e-3)
    assert questions.answer(run).headline.endswith("is then the same.")


@pytest.mark.parametrize("name", ["alijo", "sanfins"])
def test_sqp_and_the_interior_point_method_both_find_the_best_known_cost(name):
    run = ask(example(name), "solvers", starts=2)
    assert [one["design"]["TC"] for one in run.result["methods"].values()] == pytest.approx([CHEAPEST[name]] * 2, 1e-3)
    assert "The two methods agree" in questions.answer(run).headline


def test_solvers_that_stop_at_different_costs_are_said_to_differ():
    design = primary_sweep().result["cases"][0]["design"]
    solved = [
        {"method": method, "design": {**design, "TC": cost}, "evaluations": 1}
        for method, cost in (("sqp", 5e6), ("interior", 6e6))
    ]
    answer = parse_inquiry({"question": "solvers"}).combine(ALIJO, solved)
    shown = questions.answer(Result("question", {"question": "solvers"}, answer.result, answer.designs, ALIJO))
    assert not answer.result["agree"]
    assert "differ by 20 %; the lower is 5.000 M€" in shown.headline


def test_ten_objectives_are_reduced_to_representatives_that_do_not_beat_the_cost_front():
    run = ask(ALIJO, "many", clusters=4)
    front, chosen = ([run.designs[i] for i in run.result[part]] for part in ("front", "representatives"))
    assert len(chosen) == 4
    assert set(run.result["representatives"]) < set(run.result["set"])
    for design in chosen:
        assert simulate(ALIJO, design)["feasible"]
        assert not any(design["TC"] < 0.999 * one["TC"] and design["QI"] < 0.999 * one["QI"] for one in front)
    assert questions.answer(run).blocks[0].series[-1].labels == ["1", "2", "3", "4"]


def test_each_algorithm_gets_a_share_of_the_best_front_for_each_seed():
    run = ask(ALIJO, "algorithms", seeds=2)
    assert list(run.result["algorithms"]) == list(ALGORITHMS)
    for standing in run.result["algorithms"].values():
        assert len(set(standing["final"])) == 2
        assert 0 < min(standing["final"]) <= max(standing["final"]) <= 1
        assert standing["curve"][0][1] < standing["curve"][-1][1]
    assert len(questions.answer(run).blocks[1].rows) == 4


@pytest.mark.parametrize("question", ["sweep", "biosolids", "many", "solvers", "algorithms"])
def test_a_cancelled_question_keeps_and_shows_its_first_part(question):
    class Cancelling(Reporter):
        def progress(self, fraction, message="", designs=None, result=None):
            if fraction:
                self.kept = Result("question", {"question": question}, result, designs, ALIJO)
                raise Stopped

    reporter = Cancelling(ALIJO)
    with pytest.raises(Stopped):
        ask(ALIJO, question, reporter)
    assert reporter.kept.result["feasible"]
    assert questions.answer(reporter.kept).title


def test_a_question_about_an_infeasible_study_gets_the_studys_diagnosis():
    run = ask(ALIJO.with_changes({"limits.COD": 10}), "solvers", starts=1)
    assert questions.answer(run) is None
    assert "limits.COD" in run.result["diagnosis"]["cures"][-1]["changes"]


def test_the_report_takes_the_latest_answer_and_none_for_other_inputs():
    related = [primary_sweep(), primary_sweep()]
    assert len(questions.sections(Dossier(ALIJO, Result("optimize"), related=related))) == 1
    assert questions.sections(Dossier(ALIJO.with_changes({"limits.N": 9}), Result("optimize"), related=related)) == []
