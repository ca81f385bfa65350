"""What a search is asked, and how hard it should look."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import Field, ValidationError

from wwtp_dash.errors import InputError, suggestion
from wwtp_dash.quantities import COST_AND_QUALITY, OVERVIEW_PAIRS, QUANTITIES
from wwtp_dash.search.algorithms import ALGORITHMS
from wwtp_dash.study.fields import Part, parameter
from wwtp_dash.study.messages import explain
from wwtp_dash.study.process import Range

SIZES = ("Va", "GS", "As", "h")

OBJECTIVES = tuple(key for key, quantity in QUANTITIES.items() if quantity.better and quantity.group != "Uncertainty")
"""The quantities that a search can make as good as possible."""

DEFAULT_ALGORITHM = "mega"
USUAL_EVALUATIONS = 10_000
BEFORE_SCOUTS = 3000
"""The usual evaluations for one process in a rugged space, where it is the polish's scouts that find the best basin."""
MAX_EVALUATIONS = 1_000_000


class Question(Part):
    """No `objectives` asks for the overview: the three fronts, and the set that is best in the four sizes.

    `starts` are designs to begin from, and `bounds` replace the study's.
    """

    objectives: tuple[str, ...] = Field((), title="Objectives", max_length=len(OBJECTIVES))
    algorithm: str = Field(DEFAULT_ALGORITHM, title="Algorithm")
    seed: int = parameter(1, "Seed", "", "The same seed gives the same result.", ge=0, le=2**32 - 1)
    evaluations: int | None = parameter(
        None, "Evaluations", "", "Designs tried before the polish; up to 10,000 if blank.", ge=20, le=MAX_EVALUATIONS
    )
    population: int = parameter(100, "Population", "", "Designs in each generation.", ge=10, le=1000)
    polish: bool = Field(True, title="Polish", description="Sharpen the fronts with a local search.")
    points: int = parameter(80, "Points", "", "Designs on each polished front.", ge=2, le=2000)
    stall: bool = Field(False, title="Stop on a stall", description="Stop once the fronts no longer improve.")
    starts: tuple[dict[str, Any], ...] = Field((), max_length=5000)
    bounds: dict[str, Range] = Field(default_factory=dict)

    @property
    def budget(self) -> int:
        return self.evaluations or USUAL_EVALUATIONS

    def budget_for(self, *, rugged: bool) -> int:
        """That of a search of one process."""
        return BEFORE_SCOUTS if rugged and self.polish and self.evaluations is None else self.budget

    @property
    def searches(self) -> list[tuple[str, ...]]:
        """The sets of objectives to evolve."""
        return [self.objectives] if self.objectives else [COST_AND_QUALITY, SIZES]

    @property
    def fronts(self) -> list[tuple[str, ...]]:
        """The sets of objectives to polish and report."""
        return [self.objectives] if self.objectives else [*OVERVIEW_PAIRS, SIZES]

    @classmethod
    def parse(cls, request: Mapping[str, Any]) -> Self:
        """The question that JSON data describes. Raises `InputError`."""
        try:
            return cls.model_validate(request).checked()
        except ValidationError as error:
            raise InputError(explain(error, cls)) from None

    def checked(self) -> Self:
        """This question, if its objectives and algorithm exist. Raises `InputError`."""
        for key in self.objectives:
            if key not in OBJECTIVES:
                raise InputError({"objectives": f"'{key[:40]}' cannot be an objective. {suggestion(key, OBJECTIVES)}"})
            if self.objectives.count(key) > 1:
                raise InputError({"objectives": f"{key} is named twice. Keep one."})
        if self.algorithm not in ALGORITHMS:
            cure = suggestion(self.algorithm, ALGORITHMS)
            raise InputError({"algorithm": f"There is no algorithm '{self.algorithm[:40]}'. {cure}"})
        return self
