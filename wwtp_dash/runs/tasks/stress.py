"""The job that takes designs through one event in time.

Its request holds a `scenario`, its `settings` and the `subjects`, and its result an outcome for each subject.
"""

from wwtp_dash.plant import dynamics
from wwtp_dash.runs.records import Json
from wwtp_dash.runs.task import Reporter, TaskResult
from wwtp_dash.stress.scenarios import parse_scenario
from wwtp_dash.stress.subjects import check_subjects, examine_each
from wwtp_dash.stress.trial import try_design
from wwtp_dash.study import BaseStudy

warm = dynamics.warm


def check(study: BaseStudy | None, request: Json) -> None:
    parse_scenario(request.get("scenario", "storm"), request.get("settings", {}))
    check_subjects(request.get("subjects", ()))


def run(study: BaseStudy | None, request: Json, reporter: Reporter) -> TaskResult:
    scenario = parse_scenario(request.get("scenario", "storm"), request.get("settings", {}))
    outcomes = examine_each(
        request.get("subjects", ()),
        lambda own, design, watch: try_design(own, design, scenario, watch, with_curves=True),
        reporter.progress,
    )
    held = sum(outcome.get("passes", False) for outcome in outcomes)
    return TaskResult(result={"outcomes": outcomes}, message=f"{held} of {len(outcomes)} within the limits throughout")
