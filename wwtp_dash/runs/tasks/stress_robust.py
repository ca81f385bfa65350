"""The job that searches for the front of designs which comply in a chosen share of cases."""

from wwtp_dash.runs.records import Json
from wwtp_dash.runs.task import Reporter, TaskResult
from wwtp_dash.stress.cases import Robustness
from wwtp_dash.study import Study


def check(study: Study, request: Json) -> None:
    Robustness.parse(request.get("settings", {}))


def evaluations(study: Study, request: Json) -> int:
    """About the most: two searches, and 20 designs in every case some 16 times over."""
    return 200_000 + 320 * Robustness.parse(request.get("settings", {})).samples


def run(study: Study, request: Json, reporter: Reporter) -> TaskResult:
    from wwtp_dash.stress.robust import robust_front  # The web process checks requests, and has no use for pymoo.

    front = robust_front(study, Robustness.parse(request.get("settings", {})), reporter.progress)
    return TaskResult(front.designs, front.result, message=f"Designs that passed the fresh check: {len(front.designs)}")
