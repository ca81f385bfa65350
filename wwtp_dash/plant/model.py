"""A study's plant, ready to solve any number of designs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Protocol

import numpy as np

from wwtp_dash.compiled import Array
from wwtp_dash.errors import InputError, suggestion
from wwtp_dash.plant.air import air_flow
from wwtp_dash.plant.batch import Batch, Values
from wwtp_dash.plant.biology import biology_of
from wwtp_dash.plant.costs import ITEMS, annuity
from wwtp_dash.plant.hydraulics import Trains, Water
from wwtp_dash.plant.rules import Rule
from wwtp_dash.plant.season import Season
from wwtp_dash.plant.settler import Settling
from wwtp_dash.plant.sludge import SludgeLine
from wwtp_dash.plant.stage import Stage
from wwtp_dash.plant.steady import OVERLOADED, SOLVED, solve_seasons
from wwtp_dash.plant.whole import WholePlant
from wwtp_dash.plant.whole.upgrade import Upgrade
from wwtp_dash.quantities import Design
from wwtp_dash.study import DesignStudy, Study
from wwtp_dash.study.layouts import LAYOUTS, LEAST_SHARE

USUAL_EFFLUENT_SOLIDS = 20.0


class Appraisal(Protocol):
    """What a basis makes of a steady state.

    `labels` go into every design. `escapes_count` says whether the sludge age counts the effluent's solids.
    """

    rules: tuple[Rule, ...]
    labels: dict[str, Any]
    escapes_count: bool

    def settler_zones(self, v: dict[str, Any]) -> dict[str, Any]:
        """The depth (m) that each zone of the settler needs, from the top."""

    def complete(self, v: Values, seasons: Sequence[Season]) -> dict[str, Array]:
        """Add its own quantities to `v`, and return the items of cost."""


class Plant:
    """One process. A design is a row of `variables`. `waters` has each season's, the coldest first."""

    def __init__(self, study: Study) -> None:
        self.study, self.layout, self.variables = study, LAYOUTS[study.layout], study.variables
        feed, s = study.feed(), study.settler
        self.people, self.biology = feed.population_equivalent, biology_of(study, feed)
        self.appraisal: Appraisal = (
            (Upgrade if study.existing else WholePlant)(study, feed) if isinstance(study, DesignStudy) else Stage(study)
        )
        self.rules = self.appraisal.rules
        self.line = SludgeLine(study, feed, self.biology) if isinstance(study, DesignStudy) else None
        components = self.biology.row(feed.components)
        self.waters = {
            temperature: Water(feed.flow, components, self.biology.at(temperature), study.air.saturation(temperature))
            for temperature in study.influent.temperatures
        }
        self.water = self.waters[study.influent.temperature]
        assumed = s.model == "atv" and (s.effluent_TSS or study.effluent_limits().get("TSS", USUAL_EFFLUENT_SOLIDS))
        self.settling = Settling.of(s, float(assumed), self.appraisal.escapes_count)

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
            for key in design.keys() - {*self.variables, *self.appraisal.labels.keys() & {"layout", "filter"}}:
                problems[key] = (
                    f"This is no variable of the {self.study.layout} layout. {suggestion(key, self.variables)}"
                )
        if not problems and sum(self.layout.claimed(whole)) > 1 - LEAST_SHARE + 1e-9:
            shares = [zone.share for zone in self.layout.zones if isinstance(zone.share, str)]
            problems[max(shares, key=whole.__getitem__)] = "The zones leave no room for the aerated one. Lower this."
        if problems:
            raise InputError(problems)
        return self.rows([whole])

    def trains(self, x: Array) -> Trains:
        return self._trains(self._columns(x))

    def _trains(self, v: Mapping[str, Array]) -> Trains:
        trains = Trains.of(self.layout, self.biology, self.water.Q, v)
        if self.line is None or not self.line.treats:
            return trains
        trains.dosed[:, 0] += self.line.primary_liquor
        return trains._replace(liquor=self.line.liquor, filtered=self.appraisal.labels["filter"])

    def _columns(self, x: Array) -> Values:
        return Values(zip(self.variables, np.array(x.T, float, order="C"), strict=True))

    def evaluate(self, x: Array, *, near: bool = False, groups: int = 1) -> Batch:
        """Solve a batch of designs, one a row, on all cores. `near` and `groups` are as for `solve_seasons`.

        The `values` of near designs are worked out only as far as they are asked for.
        """
        v = self._columns(x)
        trains, filtered = self._trains(v), self.appraisal.labels.get("filter", False)
        solved = solve_seasons(list(self.waters.values()), self.settling, trains, near=near, groups=groups)
        seasons = [
            Season(temperature, self.biology, water, trains, states, filtered, self.line)
            for (temperature, water), states in zip(self.waters.items(), solved, strict=True)
        ]
        return self._describe(v, seasons, whole=not near)

    def evaluate_one(self, design: Mapping[str, Any]) -> Batch:
        """Solve one design that a user asks about. An overloaded settler is marched in time, to show the overload."""
        x = self.checked_row(design)
        batch = self.evaluate(x)
        if batch.status[0] != OVERLOADED:
            return batch
        from wwtp_dash.plant.march import march  # SciPy's integrators take half a second to import.

        seasons = []
        for season in batch.seasons:
            if season.states.status[0] == OVERLOADED:
                season = replace(season, states=march(season.water, self.settling, season.built, season.states))
            if season.states.status[0] != SOLVED:
                return batch
            seasons.append(season)
        return self._describe(self._columns(x), seasons)

    @np.errstate(all="ignore")
    def _describe(self, v: Values, seasons: Sequence[Season], *, whole: bool = True) -> Batch:
        study, cold, q = self.study, seasons[0], self.water.Q
        v |= cold.values()
        above_feed = [season.states.layers[:, : self.settling.feed + 1].max(axis=1) for season in seasons]
        v["blanket"] = np.maximum(above_feed[0], above_feed[-1])
        v["Qr"], v["Qa"] = cold.built.Qr, q * v.get("internal_recycle", 0 * v["r"])
        v["KLa"] = cold.states.KLa.max(axis=1)
        v["HRT"] = v["Va"] / (q + v["Qr"])
        v["overflow"] = study.influent.peak_flow / v["As"]
        v["GS"] = air_flow(cold.transfer.sum(axis=1), study.air, cold.temperature)
        if study.settler.model == "de":
            v["h"] = v["h_needed"] = np.full(len(v["Va"]), study.settler.depth)
        else:
            v["h_needed"] = sum(self.appraisal.settler_zones(v).values())
            v["h"] = np.maximum(v["h_needed"], study.settler.min_depth)
        v["QI"] = sum(weight * v[key] for key, weight in vars(study.quality).items()) * v["Qef"] / 1000

        costs = self.appraisal.complete(v, seasons)
        v["investment"] = sum(cost for key, cost in costs.items() if ITEMS[key].investment)
        v["operation"] = sum(cost for key, cost in costs.items() if not ITEMS[key].investment)
        v["TC"] = v["investment"] + v["operation"]
        yearly = v["TC"] / annuity(study.costs.discount_rate, study.costs.life)
        v["cost_per_m3"], v["cost_per_pe"] = yearly / (365 * q), yearly / self.people
        if whole:
            v.finish()

        margins = np.array([rule.margin(v) for rule in self.rules]).T
        return Batch(v, costs, self.rules, margins, tuple(seasons), self.appraisal.labels)


def simulate(study: Study, design: Mapping[str, Any]) -> Design:
    """The steady state, margins and costs of one design, given its variables by name. Raises `InputError`."""
    return Plant(study.for_design(design)).evaluate_one(design).designs()[0]
