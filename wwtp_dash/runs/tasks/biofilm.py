"""The job that takes a biofilm study through paper E's four steps."""

from wwtp_dash.biofilm import words
from wwtp_dash.biofilm.case import Case
from wwtp_dash.biofilm.method import solve_case
from wwtp_dash.biofilm.schema import BiofilmStudy
from wwtp_dash.errors import UserError
from wwtp_dash.runs.records import Json
from wwtp_dash.runs.task import Reporter, TaskResult
from wwtp_dash.study import BaseStudy


def check(study: BaseStudy | None, request: Json) -> None:
    if not isinstance(study, BiofilmStudy):
        raise UserError("This is not a biofilm study. Start one from the example biofilm-a.")


def run(study: BiofilmStudy, request: Json, reporter: Reporter) -> TaskResult:
    """The alternatives are the run's designs. The study holds the whole question, so `request` is empty."""
    most = len(study.search.doses())

    def watch(case: Case) -> None:
        done = f"Solved the {words.name(case.alternatives[-1])}"
        reporter.progress(len(case.alternatives) / most, done, designs=case.alternatives, result=case.result)

    reporter.progress(0, "Solving regular operation")
    case = solve_case(study, watch)
    return TaskResult(case.alternatives, case.result(), message=words.headline(case))
