"""A study's plant, ready to solve any number of designs."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from wwtp_dash.compiled import Array
from wwtp_dash.errors import InputError, suggestion
from wwtp_dash.plant import atv
from wwtp_dash.plant.air import air_flow
from wwtp_dash.plant.asm1 import biology_at, stoichiometry
from wwtp_dash.plant.balances import measured, outlets
from wwtp_dash.plant.batch import Batch
from wwtp_dash.plant.costs import ITEMS, annuity, cost_items
from wwtp_dash.plant.rules import rules_of
from wwtp_dash.plant.settler import Settling
from wwtp_dash.plant.steady import OVERLOADED, SOLVED, States, Trains, solve
from wwtp_dash.plant.tanks import Water
from wwtp_dash.quantities import Design
from wwtp_dash.study import Study
from wwtp_dash.study.influent import oxygen_saturation

USUAL_EFFLUENT_SOLIDS = 20.0


class Plant:
    """A design is a row of `variables`."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.variables = study.variables
        self.rules = rules_of(study)
        feed, temperature, s = study.feed(), study.influent.temperature, study.settler
        self.people = feed.population_equivalent
        self.water = Water(
            study.influent.flow,
            np.array(list(feed.components.values())),
            biology_at(study.kinetics, temperature),
            stoichiometry(study.kinetics),
            oxygen_saturation(temperature),
        )
        assumed = s.model == "atv" and (s.effluent_TSS or study.effluent_limits().get("TSS", USUAL_EFFLUENT_SOLIDS))
        self.settling = Settling.of(s, float(assumed))

    def rows(self, designs: Sequence[Mapping[str, Any]]) -> Array:
        """The variables of designs that are known to be whole, as an array for `evaluate`."""
        return np.array([[design[key] for key in self.variables] for design in designs], float).reshape(
            -1, len(self.variables)
        )

    def checked_row(self, design: Mapping[str, Any]) -> Array:
        """A user's design as one row. A variable that the bounds fix may be left out. Raises `InputError`."""
        fixed = {key: low for key, (low, high) in self.study.design_bounds().items() if low == high}
        whole, problems = {**fixed, **design}, {}
        for key in self.variables:
            value = whole.get(key)
            if isinstance(value, bool) or not isinstance(value, int | float | np.number):
                problems[key] = f"Enter a number: this layout needs {', '.join(self.variables)}."
            elif problem := self.study.variable_problem(key, float(value)):
                problems[key] = problem
        if "converged" not in design:  # A solved design carries its results along.
            for key in design.keys() - set(self.variables):
                problems[key] = (
                    f"This is no variable of the {self.study.layout} layout. {suggestion(key, self.variables)}"
                )
        if problems:
            raise InputError(problems)
        return self.rows([whole])

    def trains(self, x: Array) -> Trains:
        """The tanks and flows of each design: an unaerated tank first if the layout has one, then an aerated one."""
        v = dict(zip(self.variables, np.array(x.T, float, order="C"), strict=True))
        zero, q = np.zeros(len(x)), self.water.Q
        if self.study.layout == "single":
            volume, oxygen, recycle = v["Va"][:, None], v["DO"][:, None], zero
        else:
            anoxic = v["Va"] * v["anoxic_fraction"]
            volume, oxygen = np.column_stack([anoxic, v["Va"] - anoxic]), np.column_stack([zero, v["DO"]])
            recycle = q * v["internal_recycle"]
        return Trains(volume, np.zeros_like(volume), oxygen, q * v["r"], recycle, v["As"], v["SRT"], zero)

    def evaluate(self, x: Array) -> Batch:
        """Solve a batch of designs, one a row, on all cores."""
        trains = self.trains(x)
        return self._describe(x, trains, solve(self.water, self.settling, trains))

    def evaluate_one(self, design: Mapping[str, Any]) -> Batch:
        """Solve one design that a user asks about. An overloaded settler is marched in time, to show the overload."""
        x = self.checked_row(design)
        batch = self.evaluate(x)
        if batch.states.status[0] == OVERLOADED:
            from wwtp_dash.plant.march import march  # SciPy's integrators take half a second to import.

            states = march(self.water, self.settling, batch.trains, batch.states)
            if states.status[0] == SOLVED:
                return self._describe(x, batch.trains, states)
        return batch

    @np.errstate(all="ignore")
    def _describe(self, x: Array, trains: Trains, states: States) -> Batch:
        study, k, q = self.study, self.water.biology, self.water.Q
        v = dict(zip(self.variables, np.array(x.T, float), strict=True))
        mlss = measured(states.tanks[:, -1], study.kinetics)["TSS"]
        out = outlets(states, mlss)
        v |= measured(out.effluent, study.kinetics) | {"TSS": states.layers[:, 0]}
        v |= {
            "MLSS": mlss,
            "TSSr": states.layers[:, -1],
            "blanket": states.layers[:, : self.settling.feed + 1].max(axis=1),
        }
        v |= {"Qw": states.Qw, "Qef": q - states.Qw, "Qr": trains.Qr, "Qa": trains.Qa, "KLa": states.KLa[:, -1]}
        v["sludge"] = states.Qw * v["TSSr"] / 1000
        v["HRT"] = v["Va"] / (q + trains.Qr)
        v["overflow"] = study.influent.peak_flow / v["As"]
        v["return_needed"] = mlss * (1 + 1 / v["r"])
        aerated_age = v["SRT"] * (1 - v.get("anoxic_fraction", 0.0))
        v["nitrification"] = aerated_age * (k.mu_A * v["DO"] / (k.K_OA + v["DO"]) - k.b_A)
        v["GS"] = air_flow((states.KLa * trains.volume).sum(axis=1), study.air, study.influent.temperature)
        if study.settler.model == "de":
            v["h"] = v["h_needed"] = np.full(len(x), study.settler.depth)
        else:
            v["h_needed"] = atv.depth(mlss, v["Va"], v["As"], study.settler.DSVI)
            v["h"] = np.maximum(v["h_needed"], study.settler.min_depth)
        v["footprint"] = v["Va"] / study.air.depth + v["As"]
        v["QI"] = sum(weight * v[key] for key, weight in vars(study.quality).items()) * v["Qef"] / 1000

        costs = cost_items(study.costs, v)
        v["investment"] = sum(cost for key, cost in costs.items() if ITEMS[key].investment)
        v["operation"] = sum(cost for key, cost in costs.items() if not ITEMS[key].investment)
        v["TC"] = v["investment"] + v["operation"]
        yearly = v["TC"] / annuity(study.costs.discount_rate, study.costs.life)
        v["cost_per_m3"], v["cost_per_pe"] = yearly / (365 * q), yearly / self.people

        margins = np.array([rule.margin(v) for rule in self.rules]).T
        return Batch(v, costs, self.rules, margins, states, trains, out, self.water, study.kinetics)


def simulate(study: Study, design: Mapping[str, Any]) -> Design:
    """The steady state, margins and costs of one design, given its variables by name. Raises `InputError`."""
    return Plant(study).evaluate_one(design).designs()[0]
