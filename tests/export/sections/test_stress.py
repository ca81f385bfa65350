from dataclasses import replace

import pytest

from wwtp_dash.export import Result, write
from wwtp_dash.export.content import Chart
from wwtp_dash.export.sections import stress
from wwtp_dash.runs.task import Reporter, load
from wwtp_dash.stress.subjects import subject_of


@pytest.fixture(scope="module")
def tested(solved):
    subjects = [subject_of(pick.study, pick.design) for pick in solved.picks]
    requests = {
        "stress": {"scenario": "storm", "settings": {"factor": 4}, "subjects": subjects},
        "stress_chance": {"settings": {"samples": 16}, "subjects": subjects},
    }
    related = [
        Result(kind, request, load(kind).run(solved.study, request, Reporter()).result)
        for kind, request in requests.items()
    ]
    return replace(solved, related=related)


def storm_row(dossier, picks):
    return [cell.value for cell in stress.comparison(dossier, picks).blocks[0].rows[0][1:]]


def test_an_untested_study_has_no_stress_sections(solved):
    assert stress.sections(solved) == [] and stress.comparison(solved, solved.picks) is None


def test_the_report_tells_of_both_tests(tested):
    report = write("html", tested).decode()
    assert "In a storm of 4 times the mean flow for 6 h" in report and "of 16 sampled cases" in report


def test_a_result_follows_its_design_and_not_its_letter(tested):
    first, second = tested.picks
    verdicts = storm_row(tested, [first, second])
    assert verdicts[0] != verdicts[1]
    swapped = [replace(second, slot=first.slot, name="Renamed"), replace(first, slot=second.slot)]
    assert storm_row(tested, swapped) == verdicts[::-1]


def test_a_design_of_other_inputs_does_not_inherit_a_verdict(tested):
    first, second = tested.picks
    stricter = replace(first, study=first.study.with_changes({"limits.TSS": 10}))
    assert storm_row(tested, [stricter, second])[0] == "Not tested"


def test_us_units_reach_the_charts(tested):
    american = replace(tested, study=tested.study.with_changes({"units": "us"}))
    inflow = stress.event(american, "storm").operation()[-1]
    assert isinstance(inflow, Chart) and inflow.y_label == "Inflow (MGD)"
    assert max(inflow.series[0].y) == pytest.approx(40_000 / 3785.411784)
