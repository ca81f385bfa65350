"""The whole plant of the `design` basis: its sizes, rules, land, carbon and costs, from its steady states."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from wwtp_dash.compiled import Array
from wwtp_dash.plant import a131
from wwtp_dash.plant.air import air_flow, blower_power
from wwtp_dash.plant.batch import Values
from wwtp_dash.plant.biology import OXYGEN
from wwtp_dash.plant.costs import annuity
from wwtp_dash.plant.season import Season
from wwtp_dash.plant.whole import carbon, costs, energy, finance
from wwtp_dash.plant.whole.rules import rules_of
from wwtp_dash.plant.whole.site import Site
from wwtp_dash.study import DesignStudy
from wwtp_dash.study.cautions import INERT_NITROGEN
from wwtp_dash.study.design.units import PRIMARY_DEPTH, PRIMARY_OVERFLOW
from wwtp_dash.study.influent import Feed
from wwtp_dash.study.layouts import LAYOUTS


class WholePlant:
    """The `Appraisal` of a study that is held to one process."""

    escapes_count = True

    def __init__(self, study: DesignStudy, feed: Feed) -> None:
        self.study, self.layout = study, LAYOUTS[study.layout]
        self.people, self.load = feed.population_equivalent, feed.settled["BOD"] * feed.flow / 1000
        self.treatment = study.sludge_treatment()
        self.rules = rules_of(study, feed, self.load)
        self.labels: dict[str, Any] = {
            "layout": study.layout,
            "filter": bool(study.filter),
            **study.numbers()._asdict(),
        }
        self.loads, self.site = feed.loads, Site(study, self.labels, self.treatment)

    def settler_zones(self, v: dict[str, Any]) -> dict[str, Any]:
        return a131.settler_zones(v["MLSS"], v["overflow"], self.study.settler)

    def complete(self, v: Values, seasons: Sequence[Season]) -> dict[str, Array]:
        study, cold, flow = self.study, seasons[0], self.study.influent.flow
        warm = seasons[-1].values() if len(seasons) > 1 else v
        v |= {f"{key}_warm": warm[key] for key in (*study.LIMITED, "alkalinity")}
        held, aerated = cold.tank_solids * cold.built.volume, self.layout.aerated
        v["aerated_age"] = v["SRT"] * held[:, aerated].sum(axis=1) / held.sum(axis=1)
        unaerated = cold.built.volume[:, ~aerated].sum(axis=1)
        v["unaerated"], v["mixer_power"] = unaerated / v["Va"], unaerated * study.costs.whole.mixing / 1000
        v["sludge_loading"] = v["overflow"] * a131.sludge_volume(v["MLSS"], study.settler)
        v["settler_diameter"] = np.sqrt(4 / np.pi * v["As"] / self.labels["settlers"])
        v["recycled"] = v["Qr"] + cold.built.recycled.sum(axis=(1, 2))
        v["iron"], v["acid"] = (v.get(key, 0 * v["Va"]) * flow / 1000 for key in ("metal", "carbon"))
        v |= self._air(v["SRT"], seasons)
        v |= self._sludge(seasons) | {"mean_Qw": (v["Qw"] + warm["Qw"]) / 2}
        used = energy.uses(study, v, self.treatment)
        v["electricity"] = sum(used.values())
        v["bought"] = np.maximum(v["electricity"] - v["generated"], 0)
        v["self_sufficiency"] = v["generated"] / v["electricity"]
        v.later = self._seldom_needed
        return self._money(v, used)

    def _seldom_needed(self, v: Values) -> None:
        v["footprint"], v["tankage"] = self.site.land(v), self._tankage(v)
        activities = carbon.activities(self.study, v, self.loads)
        v["CO2e"] = sum(carbon.emitted(activities, carbon.factors(self.study)).values())
        for season in ("", "_warm"):
            v[f"real_N{season}"] = np.maximum(v[f"N{season}"], v[f"inorganic_N{season}"] + INERT_NITROGEN)

    def _tankage(self, v: dict[str, Any]) -> Any:
        """The volume (m³) of all the tanks that are built."""
        return sum(self._other_tanks(v).values(), v["Va"] + v["As"] * v["h"])

    def _other_tanks(self, v: dict[str, Any]) -> dict[str, Any]:
        primary = self.study.influent.peak_flow / PRIMARY_OVERFLOW * PRIMARY_DEPTH * self.study.settles_first
        return {"digester": v["digester_volume"], "primary_settler": primary}

    def _bought(self, v: Mapping[str, Any], sizes: Mapping[str, Any], anew: dict[str, Any]) -> dict[str, Any]:
        """The installed price of each term that has to be bought: on an empty field, all of them."""
        return anew

    def _sludge(self, seasons: Sequence[Season]) -> dict[str, Array]:
        """The line is built for the cold season, which makes the most sludge. Amounts are the mean of both."""
        study, lines = self.study, [season.sludge_outputs for season in seasons]
        mean = {
            key: (lines[0][key] + lines[-1][key]) / 2 for key in ("raw", "pressed", "methane", "BOD", "leaving_TSS")
        }
        generated = study.sludge.power_efficiency * energy.burnt(study, mean["methane"])
        held = study.sludge.retention / (1000 * study.sludge.thickened) * (self.treatment == "digested")
        found = {
            "raw_sludge": lines[0]["raw"],
            "mean_raw": mean["raw"],
            "digester_volume": held * lines[0]["thickened"],
            "methane": mean["methane"],
            "generated": generated,
            "engine_power": generated / 24,
            "polymer": study.sludge.polymer / 1000 * mean["pressed"],
            "cake": mean["leaving_TSS"],
            "BOD_degraded": np.maximum(self.loads["BOD"] - mean["BOD"], 0),
        }
        if self.treatment == "digested":
            lacking = [energy.heat_lacking(study, x, one.temperature) for x, one in zip(lines, seasons, strict=True)]
            found["heat_lacking"] = (lacking[0] + lacking[-1]) / 2
        return found

    def _money(self, v: dict[str, Any], used: dict[str, Array]) -> dict[str, Array]:
        study, counted = self.study, v | self.labels
        built = costs.installed(study, counted, sizes := study.term_sizes(counted))
        bought = self._bought(counted, sizes, built)
        v |= costs.works(study, built)
        yearly = costs.running(study, v, used, self.people, self.treatment)
        v["yearly_cost"] = sum(yearly.values())
        items = costs.cost_items(study, bought, v["machinery"], yearly)
        lifetime = annuity(study.costs.discount_rate, study.costs.life)
        works = study.costs.whole.works_factor * sum(bought.values())
        building = finance.burden(study) * study.costs.whole.engineering_factor * works + items["renewal"]
        v["cost_per_household"] = (building / lifetime + v["yearly_cost"]) / finance.households(study, self.people)
        return items

    def _air(self, age: Array, seasons: Sequence[Season]) -> dict[str, Array]:
        """The blowers are built for the season whose busiest hour needs more air."""
        air, biology = self.study.air, seasons[0].biology
        oxygen = np.array([season.oxygen for season in seasons]) / 1000
        grown = np.array([season.states.turnover[:, :, biology.nitrifying].sum(axis=1) for season in seasons])
        peak = a131.peak_oxygen(oxygen, -biology.matrix[biology.nitrifying, OXYGEN] * grown / 1000, age, self.load)
        mean_air = np.array([air_flow(one.transfer.sum(axis=1), air, one.temperature) for one in seasons])
        peak_air = mean_air * peak / np.maximum(oxygen, 1e-12)
        most = peak_air.max(axis=0)
        return {
            "oxygen": oxygen[0],
            "oxygen_peak": np.where(peak_air[0] == most, peak[0], peak[-1]),
            "air_peak": most,
            "blower_power": blower_power(most, air),
            "aeration_energy": blower_power(mean_air[0] + mean_air[-1], air) / 2,
        }
