"""Designs as built, solved again under other conditions."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from wwtp_dash.compiled import Array, Crew
from wwtp_dash.plant import Batch, Plant
from wwtp_dash.plant.air import air_flow
from wwtp_dash.plant.costs import ITEMS
from wwtp_dash.plant.rules import TOLERANCE
from wwtp_dash.plant.steady import OVERLOADED
from wwtp_dash.stress.cases import Case, Uncertainty, varied
from wwtp_dash.study import DesignStudy, Study
from wwtp_dash.study.layouts import Process

SPARE_DEPTH = 0.5
"""How far (m) sludge may rise above the depth that the settler's rules allow it."""
CAPACITY_RULES = ("atv_area", "atv_return", "blanket", "alkalinity_min")
"""The study's rules that mark a physical failure. The others are design guides."""
A131_CAPACITY_RULES = ("sludge_loading_max", "TSSr_max", *CAPACITY_RULES)
COLUMNS = ("compliance", "TC_P10", "TC_P90")
"""The quantities that uncertainty adds to a design."""
ENERGY_ITEMS = ("aeration", "pumping", "dewatering")
BUILT_ITEMS = ("staff", "upkeep", "renewal")
"""The running costs of a whole plant that follow from what was built, whatever the water brings."""

_KEPT_PLANTS = 1024
_MANY = 50
_FAR = 1e3


class Verdicts(NamedTuple):
    """A row for each design: its margin to each of `Judge.names`, and its total cost, which is nan if unknown."""

    margins: Array
    cost: Array

    @property
    def tightest(self) -> Array:
        return self.margins.min(axis=-1)

    @property
    def complies(self) -> Array:
        return self.tightest >= -TOLERANCE


class Judge:
    """What must hold for one process's designs to comply. `names` has those rules, then the lack of a steady state."""

    def __init__(self, study: Study, settings: Uncertainty) -> None:
        self.settings, self.nominal = settings, Plant(study)
        standard, rules = settings.standard, self.nominal.rules
        if standard != "all":
            study = study.model_copy(update={"limits": study.limits.model_copy(update={"margin": 0.0})})
        self.plant = lru_cache(_KEPT_PLANTS)(lambda case: Plant(varied(study, case)))
        self.whole = isinstance(study, DesignStudy)
        physical = (A131_CAPACITY_RULES if self.whole else CAPACITY_RULES) if standard == "works" else ("blanket",)
        if standard != "all":
            rules = tuple(rule for rule in rules if rule.is_law or rule.key.removesuffix("_warm") in physical)
        self.keys = [rule.key for rule in rules]
        self.blanket = [place for place, key in enumerate(self.keys) if key == "blanket"]
        self.capacities = {} if standard == "law" else {"GS": "Blower capacity", "h_needed": "Settler depth"}
        if study.settler.model == "de":
            self.capacities.pop("h_needed", None)
        self.names = [*(rule.quantity.name for rule in rules), *self.capacities.values(), "No steady state"]


class Fleet:
    """Designs, one a row of `x`, whose tanks, settler depth and blowers are built for the study.

    Their sludge age, oxygen and return ratios stay as chosen: no operator steps in.
    """

    def __init__(self, judge: Judge, x: Array, built: Batch | None = None) -> None:
        self.judge, self.x = judge, x
        self.built = judge.nominal.evaluate(x) if built is None else built
        values = self.built.values
        self._most = {"GS": judge.settings.most_air(values) + 1e-9, "h_needed": values["h"] + SPARE_DEPTH}

    @np.errstate(all="ignore")
    def under(self, case: Case, *, graded: bool = False, near: bool = False) -> Verdicts:
        """Solve every design in one case.

        Without a steady state only the cause has a margin, and the others are 1. With `graded`, an overloaded settler
        keeps them all: they are only estimates, but say how far off the design is. `near` is as in `Plant.evaluate`.
        """
        judge = self.judge
        batch = judge.plant(case).evaluate(self.x, near=near)
        air = [air_flow(one.transfer.sum(axis=1), judge.nominal.study.air, one.temperature) for one in batch.seasons]
        needed, ample = {"GS": np.max(air, axis=0), "h_needed": batch.values["h_needed"]}, np.ones(len(self.x))
        rules = dict(zip((rule.key for rule in batch.rules), batch.margins.T, strict=True))  # A case may drop a rule.
        capacities = [1 - needed[key] / self._most[key] for key in judge.capacities]
        margins = np.column_stack([*(rules.get(key, ample) for key in judge.keys), *capacities, ample])
        margins = np.where(margins > -_FAR, np.minimum(margins, 1), -_FAR)
        cost = self.built.values["TC"].copy()
        for key, built in self.built.costs.items():
            if judge.whole and not ITEMS[key].investment and key not in BUILT_ITEMS:  # The case has its energy price.
                cost += batch.costs[key] - built
            elif key in (*ENERGY_ITEMS, "disposal"):
                cost += batch.costs[key] * (1 + case.energy * (key in ENERGY_ITEMS)) - built
        if not batch.converged.all():
            overloaded = batch.status == OVERLOADED
            blanket = np.ix_(overloaded, judge.blanket)
            broken, unsolved = np.minimum(margins[blanket], -2 * TOLERANCE), ~batch.converged & ~overloaded
            margins[unsolved if graded else ~batch.converged] = 1
            margins[unsolved, -1], margins[blanket], cost[~batch.converged] = -1, broken, np.nan
        return Verdicts(margins, cost)


def by_process(study: Study, designs: Sequence[Mapping[str, Any]]) -> list[tuple[Study, list[int]]]:
    """The study as held to each process among solved designs, with the rows of that process's designs."""
    rows: dict[Process | None, list[int]] = {}
    for row, design in enumerate(designs):
        rows.setdefault(Process.of(design) if "layout" in design else None, []).append(row)
    return [(study.for_design(designs[some[0]]), some) for some in rows.values()]


def chances(fleet: Fleet, cases: Sequence[Case], watch: Callable[[float], object] | None = None) -> dict[str, Array]:
    """Each design's `compliance`, `TC_P10` and `TC_P90`, and `failures`: the share of cases that break each rule.

    Costs are over the cases that have a steady state. Only counts are kept of the margins, to spare memory.
    """
    count = len(fleet.x)
    passed, failures, costs = np.zeros(count), np.zeros((count, len(fleet.judge.names))), np.empty((len(cases), count))
    # A case to a thread, so that one is set up in Python while the others keep the cores busy in the solver.
    pool = Crew()
    try:
        for done, verdicts in enumerate(pool.map(fleet.under, cases) if count >= _MANY else map(fleet.under, cases)):
            passed += verdicts.complies
            failures += verdicts.margins < -TOLERANCE
            costs[done] = verdicts.cost
            if watch:
                watch((done + 1) / len(cases))
    finally:
        pool.shutdown(cancel_futures=True)
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # A design may have no cost in any case.
        low, high = np.nanpercentile(costs, (10, 90), axis=0)
    return {"compliance": passed / len(cases), "TC_P10": low, "TC_P90": high, "failures": failures / len(cases)}
