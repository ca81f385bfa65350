"""Solved designs: as columns for a search, and as records for people."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from wwtp_dash.compiled import Array
from wwtp_dash.plant.rules import TOLERANCE, Check, Rule
from wwtp_dash.plant.season import Season
from wwtp_dash.plant.steady import FAILED, LEAKING, OVERDRAWN, OVERLOADED, SOLVED
from wwtp_dash.quantities import DESIGN_VARIABLES, QUANTITIES, Design

PROBLEMS = {
    OVERLOADED: "The settler is overloaded: its sludge blanket rises past the inlet. Enlarge it or return more sludge.",
    OVERDRAWN: "There is too little sludge to keep this sludge age. Raise the sludge age or shrink the reactor.",
    LEAKING: "The effluent carries off too much sludge to keep this sludge age. Lower it, or enlarge the settler.",
    FAILED: "No steady state was found for this design. Move it closer to one that works.",
}


class Values(dict[str, Any]):
    """The quantities of some designs. Those that few searches need can be left for `later`, when one is missed."""

    later: Callable[["Values"], None] | None = None

    def finish(self) -> None:
        later, self.later = self.later, None
        if later:
            with np.errstate(all="ignore"):
                later(self)

    def __missing__(self, key: str) -> Any:
        if self.later is None:
            raise KeyError(key)
        self.finish()
        return self[key]


@dataclass(frozen=True)
class Batch:
    """`values` and `costs` hold an array for each key, and `margins` a column for each rule.

    Where a design has not `converged` they only grade how far off it is, and may be nan. `seasons` start with the
    coldest, and `labels` are what all the designs have in common.
    """

    values: Values
    costs: dict[str, Array]
    rules: tuple[Rule, ...]
    margins: Array
    seasons: tuple[Season, ...]
    labels: dict[str, Any]

    def __len__(self) -> int:
        return len(self.margins)

    @property
    def status(self) -> Array:
        """The worse of the seasons'."""
        return np.maximum(self.seasons[0].states.status, self.seasons[-1].states.status)

    @property
    def converged(self) -> Array:
        return self.status == SOLVED

    @property
    def feasible(self) -> Array:
        return self.converged & (self.margins >= -TOLERANCE).all(axis=1)

    @cached_property
    def balances(self) -> dict[str, Array]:
        with np.errstate(all="ignore"):
            errors = [season.balances() for season in self.seasons]
        return {key: np.maximum(errors[0][key], errors[-1][key]) for key in errors[0]}

    def checks(self, row: int) -> list[Check]:
        """One design against every rule."""
        values = {key: float(column[row]) for key, column in self.values.items()}
        return [
            Check(rule, values[rule.column], float(rule.limit_for(values)), float(margin))
            for rule, margin in zip(self.rules, self.margins[row], strict=True)
        ]

    def designs(self) -> list[Design]:
        """A record for each design. One that has not converged has a `problem`, and None for all that is unknown."""
        values = _rows({key: self.values[key] for key in QUANTITIES if key in self.values})
        margins = _rows({rule.key: column for rule, column in zip(self.rules, self.margins.T, strict=True)})
        parts = zip(values, self.feasible.tolist(), margins, _rows(self.balances), _rows(self.costs), strict=True)
        records = []
        for status, (row, feasible, margin, balance, costs) in zip(self.status, parts, strict=True):
            record = {**self.labels, **row, "feasible": feasible, "converged": True}
            record |= {key: int(row[key]) for key in self.labels.keys() & row.keys()}  # An upgrade adds to the counts.
            record |= {"margins": margin, "balances": balance, "costs": costs}
            if status != SOLVED:
                record |= {key: None for key in row if key not in DESIGN_VARIABLES and key not in self.labels}
                known = {"blanket": margin["blanket"]} if status == OVERLOADED else {}
                record |= {
                    "converged": False,
                    "margins": known,
                    "balances": {},
                    "costs": {},
                    "problem": PROBLEMS[status],
                }
            records.append(record)
        return records


def _rows(columns: dict[str, Array]) -> list[dict[str, Any]]:
    table = np.column_stack(list(columns.values())).tolist()
    return [{key: x if math.isfinite(x) else None for key, x in zip(columns, row, strict=True)} for row in table]
