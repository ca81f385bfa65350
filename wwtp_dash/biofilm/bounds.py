"""The essential bounds, which limit the flows, and the refinement bounds, which judge the result."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from wwtp_dash.biofilm.schema import BiofilmStudy
from wwtp_dash.biofilm.settler import CLASSES

RISKS = {"TN_min": "bulking", "P_min": "bulking", "NO3_max": "rising sludge", "SRT_max": "pin-point floc"}


@dataclass(frozen=True)
class Bound:
    """A limit on a quantity. `field` is the input that sets it, if one does. Value and limit may be arrays."""

    name: str
    quantity: str
    is_least: bool
    value: Any
    limit: Any
    field: str = ""

    @property
    def margin(self) -> Any:
        """The room left, as a share of the limit; below 0 the bound is broken."""
        return (self.value / self.limit - 1) * (1 if self.is_least else -1)


def essential(study: BiofilmStudy, values: Mapping[str, Any]) -> dict[str, Bound]:
    """The bounds of step 3, for an alternative or for arrays of them."""
    sludge = CLASSES[study.works.settleability]
    velocity = sludge.settling_velocity(values["MLSS"])
    flux = sludge.limiting_flux(values["R"] * study.influent.flow, values["settlers"] * study.works.settler_area)
    return {
        **{key: _set_by(study, "essential", key, values) for key in type(study.essential).model_fields},
        "clarification": Bound("Clarification", "hydraulic_load", False, values["hydraulic_load"], velocity),
        "thickening": Bound("Thickening", "solids_load", False, values["solids_load"], flux),
    }


def refinement(study: BiofilmStudy, values: Mapping[str, Any]) -> dict[str, Bound]:
    """The bounds of step 4 that are switched on."""
    return {key: _set_by(study, "refinement", key, values) for key, on in study.refinement.apply if on}


def broken(bounds: Mapping[str, Bound]) -> dict[str, Bound]:
    """Those of one alternative's bounds that it does not meet."""
    return {key: bound for key, bound in bounds.items() if bound.margin < 0}


def _set_by(study: BiofilmStudy, part: str, key: str, values: Mapping[str, Any]) -> Bound:
    quantity, _, side = key.rpartition("_")
    field = f"{part}.{key}"
    return Bound(study.field(field).name, quantity, side == "min", values[quantity], study.get(field), field)
