"""Paper B's ten objectives, reduced by clustering and set against the front of cost and pollution load."""

from collections.abc import Sequence
from typing import ClassVar

from wwtp_dash import decide, search
from wwtp_dash.display import Display
from wwtp_dash.quantities import COST_AND_QUALITY
from wwtp_dash.search.question import SIZES
from wwtp_dash.search.questions.inquiry import Answer, Inquiry, Json
from wwtp_dash.study import Study
from wwtp_dash.study.fields import parameter

TEN_OBJECTIVES = (*SIZES, "TSS", "COD", "BOD", "TKN", "NO3", "Qef")


class ManyObjectives(Inquiry):
    """The result lists places in the designs: the cost `front`, the ten-objective `set` and its `representatives`."""

    usual_algorithm: ClassVar[str] = "emyoc"

    clusters: int = parameter(10, "Representative designs", "", "One stands for each cluster.", ge=2, le=20)

    def parts(self, study: Study) -> list[Json]:
        return [{"objectives": list(keys)} for keys in (COST_AND_QUALITY, TEN_OBJECTIVES)]

    def solve(self, study: Study, part: Json) -> Json:
        outcome = search.optimize(study, self.asking(part["objectives"]))
        return {"designs": outcome.designs, "history": outcome.history}

    def combine(self, study: Study, solved: Sequence[Json]) -> Answer:
        found = {tuple(part["objectives"]): part["designs"] for part in solved}
        front, many = found.get(COST_AND_QUALITY, []), found.get(TEN_OBJECTIVES, [])
        table = decide.DesignTable.of(many)
        chosen = decide.representatives(table, TEN_OBJECTIVES, self.clusters, Display.of(study)) if many else []
        result = {
            "feasible": bool(front or many),
            "front": list(range(len(front))),
            "set": list(range(len(front), len(front) + len(many))),
            "representatives": [len(front) + choice.index for choice in chosen],
            "history": {keys: curve for part in solved for keys, curve in part["history"].items()},
        }
        return Answer(result, front + many)
