"""An activated-sludge study: everything that a search needs to know."""

from collections.abc import Mapping
from typing import Any, Literal

from pydantic import Field

from wwtp_dash.display import Display, plain
from wwtp_dash.quantities import DESIGN_VARIABLES, LIMITED, QUANTITIES
from wwtp_dash.study.base import BaseStudy
from wwtp_dash.study.bases import BASES, default_bounds
from wwtp_dash.study.influent import Feed, characterise, oxygen_saturation
from wwtp_dash.study.prices import Costs
from wwtp_dash.study.process import POSSIBLE, Air, Bounds, Kinetics, Quality, Rules, Settler
from wwtp_dash.study.water import Influent, Limits, Primary


class Study(BaseStudy):
    """A town's wastewater, the law's limits and the constants of the model. What is left out comes from the basis."""

    kind: Literal["activated-sludge"] = "activated-sludge"
    basis: Literal["practice", "published"] = Field(
        "practice", title="Basis", description="The defaults: today's practice, or the papers' for comparison."
    )
    layout: Literal["single", "pre-anoxic"] = Field(
        "pre-anoxic", title="Layout", description="One aerated tank, or an unaerated zone first to remove nitrogen."
    )
    influent: Influent
    primary: Primary = Primary()
    limits: Limits = Limits()
    bounds: Bounds = Bounds()
    kinetics: Kinetics = Kinetics()
    air: Air = Air()
    settler: Settler = Settler()
    rules: Rules = Rules()
    quality: Quality = Quality()
    costs: Costs = Costs()

    @classmethod
    def defaults(cls, document: Mapping[str, Any]) -> Mapping[str, Any]:
        return BASES["published" if document.get("basis") == "published" else "practice"]

    @property
    def currency(self) -> str:
        return self.costs.currency

    @property
    def variables(self) -> tuple[str, ...]:
        """The design variables of this layout."""
        return DESIGN_VARIABLES if self.layout == "pre-anoxic" else DESIGN_VARIABLES[:5]

    def design_bounds(self) -> dict[str, tuple[float, float]]:
        """The range of each design variable: the study's own, or else the basis's."""
        usual = default_bounds(self.basis, self.influent.flow, self.influent.peak_flow, self.settler.model)
        return {key: getattr(self.bounds, key) or usual[key] for key in self.variables}

    def feed(self) -> Feed:
        """The wastewater before and after primary treatment, with what had to be estimated."""
        return characterise(self.influent, self.primary, self.kinetics)

    def effluent_limits(self, *, margin: bool = True) -> dict[str, float]:
        """The concentrations (g/m³) that the effluent must keep to, with percentage removals worked in.

        With `margin`, they are lowered by the safety margin, as the search uses them.
        """
        combine, result = max if self.limits.removal_rule == "or" else min, {}
        for key in LIMITED:
            allowed = [] if (limit := getattr(self.limits, key)) is None else [limit]
            if (removal := vars(self.limits.removal).get(key)) is not None and (raw := self.feed().raw[key]) > 0:
                allowed.append(raw * (1 - removal))
            if allowed:
                result[key] = combine(allowed) * (1 - self.limits.margin * margin)
        return result

    def contradictions(self) -> dict[str, str]:
        problems = {**self._influent_problems(), **self._bound_problems()}
        for key in ("MLSS", "TSSr", "HRT"):
            if getattr(self.rules, f"{key}_min") > getattr(self.rules, f"{key}_max"):
                problems[f"rules.{key}_min"] = "The minimum is above the maximum. Lower this or raise the other."
        if self.settler.r_p <= self.settler.r_h:
            problems["settler.r_p"] = "Nothing settles unless r_p is above r_h. Raise this or lower r_h."
        if self.kinetics.i_XB < self.kinetics.f_P * self.kinetics.i_XP:
            problems["kinetics.i_XB"] = "Biomass cannot hold less nitrogen than its remains. Raise this to f_P × i_XP."
        return problems

    def _influent_problems(self) -> dict[str, str]:
        water, problems = self.influent, {}
        if water.peak_flow * 24 < water.flow * (1 - 1e-9):
            mean = Display.of(self).limit(self.field("influent.peak_flow"), water.flow / 24)
            problems["influent.peak_flow"] = f"The peak is below the mean flow, which is {mean}. Enter at least that."
        if water.components is not None:
            if any(self.primary.model_dump().values()):
                problems["primary"] = "Components describe the water that enters the reactor. Set the removals to 0."
            if water.components.S_S + water.components.X_S < 0.1:
                problems["influent.components.S_S"] = "The bacteria have no food. Give S_S or X_S."
            return problems
        blank = [key for key in ("COD", "TSS") if getattr(water, key) is None]
        problems |= {f"influent.{key}": "Enter a value: this one cannot be left blank." for key in blank}
        for part, whole in (("BOD", "COD"), ("NH4", "TKN")):
            if (getattr(water, part) or 0) > (getattr(water, whole) or float("inf")):
                problems[f"influent.{part}"] = f"{part} is part of {whole} and cannot be above it. Check both values."
        if not blank and "influent.BOD" not in problems and (short := self.feed().nitrogen_deficit) > 0:
            problems["influent.TKN"] = (
                f"The inert solids alone hold more nitrogen than this. Enter at least {plain(short * 1.005)} g/m³ "
                "more, or check COD, BOD and the primary removals."
            )
        return problems

    def _bound_problems(self) -> dict[str, str]:
        problems = {}
        for key in DESIGN_VARIABLES:
            if ends := getattr(self.bounds, key):
                problem = self.variable_problem(key, ends[0]) or self.variable_problem(key, ends[1])
                if ends[0] > ends[1]:
                    problem = "The low bound is above the high one. Swap them, or make them equal to fix the value."
                if problem:
                    problems[f"bounds.{key}"] = problem
        return problems

    def variable_problem(self, key: str, value: float) -> str | None:
        """Why the model cannot take `value` for a design variable, if it cannot."""
        low, high = POSSIBLE[key]
        if key == "DO":
            high = min(high, round(0.95 * oxygen_saturation(self.influent.temperature), 1))
        if low <= value <= high:
            return None
        side, end = ("least", low) if value < low else ("most", high)
        return f"Enter a number of at {side} {Display.of(self).limit(QUANTITIES[key], end)}."
