"""The most that an existing plant can take, as a multiple of the study's flow and load.

A steady state depends on the load only through the sizes of the tanks over the flow. So the largest load on these tanks
is found as the smallest tanks, in the same proportion, for a fixed load. A 131's safety and peak factors do follow the
load, and so the search is repeated at the load that it found.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wwtp_dash.compiled import Array
from wwtp_dash.display import Display
from wwtp_dash.existing.words import PARTS
from wwtp_dash.plant import Plant
from wwtp_dash.plant.batch import Values
from wwtp_dash.plant.rules import Check, Rule
from wwtp_dash.plant.whole.upgrade import AIR, standing_rules
from wwtp_dash.quantities import Design, Json
from wwtp_dash.search.space import Space
from wwtp_dash.search.upgrades import least
from wwtp_dash.study import DesignStudy
from wwtp_dash.study.cautions import limits_nitrogen
from wwtp_dash.study.design.standing import as_it_stands, require_existing

LOADS = (0.02, 50.0)
"""The multiples that are tried. A plant that fails at all of them has a capacity of 0."""

_OWN_RULES = {
    "nitrogen": ("N", "inorganic_N"),
    "phosphorus": ("P", "metal_min"),
    "settlers": ("TSS", "overflow_max", "sludge_loading_max", "depth_max"),
    "blowers": (AIR.key,),
}
_PART_OF = {key + season: part for part, keys in _OWN_RULES.items() for key in keys for season in ("", "_warm")}
_SETTLING = ("blanket", "TSSr_max")  # The reactor's rules that a settler can break too.
_AMPLE = 3.0  # m² of settler for each m³/h of peak flow.
_SETTLED, _MOST_PASSES = 2e-3, 5
_SCOUTS = 8
_TIE = 1.005


class Reach(NamedTuple):
    """The largest `load`, and a `design` with the same state at the load `scale`. Where it is 0, the nearest design."""

    load: float
    design: Design
    scale: float
    checks: list[Check]


class _InProportion(Plant):
    """Its settlers have `ratio` m² for each m³ of reactor, whatever a design says."""

    ratio: float

    def _columns(self, x: Array) -> Values:
        columns = super()._columns(x)
        columns["As"] = self.ratio * columns["Va"]
        return columns


@dataclass(frozen=True)
class Tanks:
    """A reactor volume and a settler area that are in service, in a study of the plant as it stands."""

    study: DesignStudy
    Va: float
    As: float

    def _plant(self, kind: type[Plant], scale: float, kept: Callable[[Rule], bool]) -> Plant:
        _, existing = require_existing(self.study)
        water = self.study.influent
        water = water.model_copy(update={"flow": scale * water.flow, "peak_flow": scale * water.peak_flow})
        plant = kind(self.study.model_copy(update={"influent": water, "existing": None}))
        rules = standing_rules(self.study, plant.rules, existing.h)
        if air := existing.air_peak:
            rules += (Rule(AIR, "air_peak", lambda v: air * v["Va"] / self.Va, True, "existing.air_peak"),)
        plant.rules = tuple(filter(kept, rules))
        return plant

    def parts(self) -> list[str]:
        """Those that the rules ask something of."""
        asked = {_PART_OF.get(rule.key) for rule in self._plant(Plant, 1.0, bool).rules}
        return ["nitrification" if limits_nitrogen(self.study) else "reactor", *(key for key in PARTS if key in asked)]

    def reach(self, parts: Sequence[str], near: Sequence[Reach] = (), others: int = 0) -> Reach:
        """Under the reactor's rules and those of some parts. Without the settlers among them, these are ample.

        The search starts from all that are `near`, and from some `others`.
        """
        for _ in range(_MOST_PASSES):
            scale = min((one.load or one.scale for one in near), default=1.0)
            plant = self._plant(
                _InProportion if "settlers" in parts else Plant, scale, lambda rule: _asked(rule, parts)
            )
            if isinstance(plant, _InProportion):
                plant.ratio = self.As / self.Va
            area = _AMPLE * plant.study.influent.peak_flow
            sizes = {"Va": [scale * self.Va / load for load in LOADS[::-1]], "As": (area, area)}
            space = Space(plant, self.study.design_bounds() | sizes)
            hints = [one.design | {"Va": one.design["Va"] * scale / one.scale} for one in near]
            found = least(space, "Va", hints, len(hints) or 1, others)
            batch = space.solve(found.u[None]).batch
            load = scale * self.Va / float(batch.values["Va"][0]) * found.feasible
            near, others = [Reach(load, batch.designs()[0], scale, batch.checks(0) * int(batch.converged[0]))], 0
            if not load or abs(load / scale - 1) < _SETTLED:
                break
        return near[0]

    def settlers(self, run: Reach) -> float:
        """The load that the settlers could take of the sludge that the reactor holds when it is `run` so."""
        plant = self._plant(
            Plant, run.scale, lambda rule: _PART_OF.get(rule.key) == "settlers" or rule.key in _SETTLING
        )
        free = {"r": self.study.design_bounds()["r"], "As": [run.scale * self.As / load for load in LOADS[::-1]]}
        space = Space(plant, {key: (run.design[key],) * 2 for key in plant.variables} | free)
        hints = [run.design | {"As": area} for area in np.geomspace(free["As"][0], free["As"][1], 40)]
        found = least(space, "As", hints, others=0)
        return float(run.scale * self.As / space.variables(found.u[None])[0, 1] * found.feasible)

    def blowers(self, run: Reach) -> float:
        return float(run.scale * self.study.get("existing.air_peak") / run.design["air_peak"])


def _asked(rule: Rule, parts: Sequence[str]) -> bool:
    return rule.key not in _PART_OF or _PART_OF[rule.key] in parts


class Survey(NamedTuple):
    """The `whole` plant, each of the `processes` with ample settlers and air, and the load of every part in `bars`."""

    whole: Reach
    processes: dict[str, Reach]
    bars: dict[str, float]

    @property
    def bottleneck(self) -> str:
        """The part that takes the least. Of equals, the one that the water meets first."""
        return next(key for key, load in self.bars.items() if load <= _TIE * min(self.bars.values()))


def survey(tanks: Tanks, before: Survey | None = None, *, same_reactor: bool = False) -> Survey:
    """`before` is that of other tanks, to start from."""
    parts, processes = tanks.parts(), dict(before.processes) if before else {}
    for key in (key for key in parts if key not in ("settlers", "blowers") and not same_reactor):
        near = [processes[key]] if before else list(processes.values())[:1]
        processes[key] = tanks.reach([key], near, 0 if before else _SCOUTS // 2)
    bars = {key: one.load for key, one in processes.items()}
    # Iron or bacteria can take the phosphorus, and the best way for one part need not be the best for all.
    whole = tanks.reach(parts, [before.whole]) if before else tanks.reach(parts, list(processes.values()), _SCOUTS)
    # Where a limit is out of reach at any load, the settlers and the blowers serve the limits that are not.
    run = whole
    for unasked in ([key for key in bars if not bars[key]], ["settlers", "blowers"]):
        if not run.load and unasked:
            parts = [key for key in parts if key not in unasked]
            run = tanks.reach(parts, list(processes.values()))
    for key, load in (("settlers", tanks.settlers), ("blowers", tanks.blowers)):
        if run.load and key in tanks.parts():
            bars[key] = load(run)
    return Survey(whole, processes, {key: max(load, whole.load) for key, load in bars.items()})


def capacity(study: DesignStudy) -> Json:
    """Under the study's limits: `capacity`, `bottleneck`, `parts`, and the same as `firm`, with one unit out."""
    _, existing = require_existing(study)
    study, numbers = as_it_stands(study), study.numbers()
    full = survey(Tanks(study, existing.Va, existing.As))
    whole, display = full.whole, Display.of(study)
    sizes = {"Va": existing.Va, "As": existing.As}
    failing = next((one for one in full.processes.values() if not one.load), whole)
    broken = [check.describe(display) for check in failing.checks if check.broken]
    return {
        "capacity": whole.load,
        "bottleneck": full.bottleneck,
        "parts": full.bars,
        "firm": _firm(study, full, numbers.lanes, numbers.settlers),
        "operation": {key: whole.design[key] for key in (*study.variables, "MLSS")} | sizes if whole.load else None,
        "binding": [check.rule.quantity.name for check in whole.checks if check.binding and whole.load],
        "broken": [] if whole.load else broken or [failing.design.get("problem", "")],
    }


def _firm(study: DesignStudy, full: Survey, lanes: int, settlers: int) -> Json:
    """The worse of a lane and a settler out of service. The standby takes the place of a blower."""
    _, existing = require_existing(study)
    volume, area = existing.Va * (1 - 1 / lanes), existing.As * (1 - 1 / settlers)
    cases: dict[str, tuple[float, dict[str, float]]] = {
        "lane": (0.0, dict.fromkeys(full.processes, 0.0)),
        "settler": (0.0, {"settlers": 0.0}),
    }
    for unit, tanks in (("lane", Tanks(study, volume, existing.As)), ("settler", Tanks(study, existing.Va, area))):
        if tanks.Va and tanks.As:
            found = survey(tanks, full, same_reactor=unit == "settler")
            cases[unit] = found.whole.load, found.bars
    out = min(cases, key=lambda unit: cases[unit][0])
    parts = {key: min(load, *(bars.get(key, np.inf) for _, bars in cases.values())) for key, load in full.bars.items()}
    worst = full._replace(bars=parts).bottleneck
    return {"capacity": min(cases[out][0], full.whole.load), "bottleneck": worst, "parts": parts, "out": out}
