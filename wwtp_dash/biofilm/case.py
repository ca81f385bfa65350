"""The outcome of the four steps for one study."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, Self

from wwtp_dash.biofilm.schema import BiofilmStudy
from wwtp_dash.errors import UserError
from wwtp_dash.quantities import Design

Verdict = Literal["accepted", "rejected", "infeasible", "removal lost", "not converged"]
"""An alternative meets every bound, breaks a refinement bound, has no flows that meet the essential bounds, removes too
little COD (which ends the list), or has no steady state that the solver found."""

Profile = dict[str, list[float]]
"""One biofilm: each layer's `height` above the carrier (µm) and components (g/m³), and those in the `liquid`."""


@dataclass
class Case:
    """Regular operation and the alternatives, from the highest dose down. `profiles` has each one's MBBRs."""

    study: BiofilmStudy
    regular: Design
    alternatives: list[Design] = field(default_factory=list)
    profiles: list[list[Profile]] = field(default_factory=list)

    @classmethod
    def restore(cls, study: BiofilmStudy, designs: Sequence[Design], result: Mapping[str, Any]) -> Self:
        """The case that a run stored as its designs and its `result`."""
        if not designs:
            raise UserError("This run ended before its first alternative. Run the study again.")
        return cls(study, result["regular"], list(designs), result["profiles"])

    def result(self) -> dict[str, Any]:
        """What a run stores beside the alternatives."""
        return {"regular": self.regular, "profiles": self.profiles}

    def having(self, *verdicts: Verdict) -> list[Design]:
        return [alternative for alternative in self.alternatives if alternative["verdict"] in verdicts]

    @property
    def least_removal(self) -> float:
        """The COD removal below which step 1 ends."""
        return self.regular["removal"] * (1 - self.study.search.removal_loss)

    @property
    def complete(self) -> bool:
        """False for a run that was stopped before its last dose."""
        return bool(self.having("removal lost")) or len(self.alternatives) == len(self.study.search.doses())

    @property
    def optimal(self) -> list[Design]:
        """The alternatives that reach step 4."""
        return self.having("accepted", "rejected")

    @property
    def best_before_refinement(self) -> Design | None:
        return self._least(self.optimal)

    @property
    def chosen(self) -> Design | None:
        """The alternative with the least index among those that meet every bound."""
        return self._least(self.having("accepted"))

    def _least(self, alternatives: list[Design]) -> Design | None:
        return min(alternatives, key=lambda alternative: alternative[self.study.search.objective], default=None)
