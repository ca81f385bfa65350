"""The whole plant where one stands already. It is run and renewed as a whole, but only what is added is bought."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from wwtp_dash.compiled import Array
from wwtp_dash.plant.batch import Values
from wwtp_dash.plant.rules import Rule
from wwtp_dash.plant.season import Season
from wwtp_dash.plant.whole import WholePlant
from wwtp_dash.plant.whole.additions import WALLS, Additions, beyond
from wwtp_dash.plant.whole.site import Block, Shape, Site, SitePlan
from wwtp_dash.quantities import Quantity
from wwtp_dash.study import DesignStudy
from wwtp_dash.study.influent import Feed

_DEPTH = Quantity("depth_max", "Settler depth needed", "m", "The settlers keep the depth that they were built with.")
AIR = Quantity("air_max", "Peak air flow needed", "m³/h", "What the blowers give.", us_unit="scfm from m³/h")
_ADDED = {"lane": ("added_Va", "lanes"), "settler": ("added_As", "settlers"), "blower": ("added_air", "blowers")}


def standing_rules(study: DesignStudy, rules: Sequence[Rule], depth: float) -> tuple[Rule, ...]:
    """The rules where settlers of this depth stand. They need no leave for their width, and new ones keep to it."""
    kept = [rule for rule in rules if rule.key not in ("depth_max", "diameter_max")]
    return (*kept, *[Rule(_DEPTH, "h_needed", depth, True, "existing.h")] * (study.settler.model != "de"))


class Upgrade(WholePlant):
    """The `Appraisal` of a study with an existing plant. Its `labels` count the old units, and its designs all."""

    def __init__(self, study: DesignStudy, feed: Feed) -> None:
        super().__init__(study, feed)
        self.additions = Additions(study)
        self.plant = self.additions.plant
        self.rules = standing_rules(study, self.rules, self.plant.h)
        self.site = ExtendedSite(self.additions, self.labels, self.treatment)

    def complete(self, v: Values, seasons: Sequence[Season]) -> dict[str, Array]:
        v["h"] = np.full(len(v["Va"]), self.plant.h)
        items = super().complete(v, seasons)
        for key, added in self.additions.sizes(v).items():
            size, units = _ADDED[key]
            v[size], v[f"added_{units}"] = added, np.nan_to_num(self.additions.count(key, added))
            v[units] = self.labels[units] + v[f"added_{units}"]
        v["air_built"] = np.maximum(v["air_peak"], self.plant.air_peak or 0)
        v["added_walls"] = self.additions.wall_count(self.additions.walls(v))
        each = np.minimum(v["As"], self.plant.As) / self.labels["settlers"]
        v["settler_diameter"] = np.sqrt(
            4 / np.pi * np.maximum(each, v["added_As"] / np.maximum(v["added_settlers"], 1))
        )
        return items

    def _tankage(self, v: dict[str, Any]) -> Any:
        added, lacking = self.additions.sizes(v), self.additions.lacking
        others = sum(volume for key, volume in self._other_tanks(v).items() if key in lacking)
        return added["lane"] + added["settler"] * v["h"] + others

    def _bought(self, v: Mapping[str, Any], sizes: Mapping[str, Any], anew: dict[str, Any]) -> dict[str, Any]:
        bought = {key: one.cost for key, one in self.additions.of(v, sizes, anew).items()}
        bought["lane"] = bought["lane"] + bought.pop(WALLS)
        return bought


class ExtendedSite(Site):
    """New lanes lie beside the old ones and are as long, and new settlers follow the old ones."""

    def __init__(self, additions: Additions, counts: Mapping[str, int], treatment: str) -> None:
        super().__init__(additions.study, counts, treatment)
        self.additions, self.plant = additions, additions.plant

    def _bands(self, v: Mapping[str, Any]) -> tuple[list[Block], list[Block]]:
        old, rest = super()._bands({**v, "Va": self.plant.Va, "As": self.plant.As})
        water, area = [], beyond(v["As"], self.plant.As)
        for block in old:
            wider = 1 + beyond(v["Va"], self.plant.Va) / self.plant.Va
            water.append(replace(block, width=block.width * wider) if block.key == "lane" else block)
            if block.key == "settler":
                count: Any = np.nan_to_num(self.additions.count("settler", area)).astype(int)
                diameter, rows = np.sqrt(4 / np.pi * area / np.maximum(count, 1)), np.clip(count, 1, block.rows)
                water.append(Block("settler", "New settler", diameter, None, count, rows))
        return water, rest

    def plan(self, v: Mapping[str, float]) -> SitePlan:
        plan, lacking = super().plan(v), set(self.additions.lacking)
        if {"iron_dosing", "acid_dosing"} <= lacking:
            lacking.add("dosing")
        named = [replace(one, name=f"New {one.name.lower()}") if one.key in lacking else one for one in plan.shapes]
        shapes = [replace(one, new=one.name.startswith("New ")) for one in named]
        places = [place for place, one in enumerate(shapes) if one.key == "lane"]
        shapes[places[0] : places[-1] + 1] = self._lanes([shapes[place] for place in places], v["Va"])
        return replace(plan, shapes=shapes)

    def _lanes(self, widened: list[Shape], volume: float) -> list[Shape]:
        """The lanes that were drawn wider, parted into the old ones and the new."""
        first, added = widened[0], float(beyond(volume, self.plant.Va))
        count, across = int(self.additions.count("lane", added)), len(widened) * first.width / (self.plant.Va + added)
        lanes = [(one.name, self.plant.Va / len(widened), False) for one in widened]
        lanes += [("New lane" + f" {place + 1}" * (count > 1), added / count, True) for place in range(count)]
        edge, found = first.y + first.width / 2, []
        for name, held, new in lanes:
            found.append(replace(first, name=name, y=edge - across * held / 2, width=across * held, new=new))
            edge -= across * held
        return found
