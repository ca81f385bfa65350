"""A compromise between parties who want different things: the game that paper A leaves as future work."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import BaseModel, Field, FiniteFloat

from wwtp_dash.decide import words
from wwtp_dash.decide.filters import Range
from wwtp_dash.decide.landmarks import Choice
from wwtp_dash.decide.preferences import candidates
from wwtp_dash.decide.table import DesignTable, Floats, Mask, sign, span
from wwtp_dash.display import Display
from wwtp_dash.errors import UserError

Weight = Annotated[FiniteFloat, Field(ge=0)]


class Party(BaseModel):
    """Someone at the table: how much each quantity matters to them, and the worst value of it that they accept."""

    name: str = Field(max_length=60)
    weights: dict[str, Weight] = {}
    red_lines: dict[str, FiniteFloat] = {}


@dataclass(frozen=True)
class RedLine:
    """One party's limit on one quantity, in SI units."""

    party: str
    key: str
    value: float

    def holds(self, table: DesignTable) -> Mask:
        """Which designs respect it."""
        limits = Range(high=self.value) if sign(self.key) > 0 else Range(low=self.value)
        return limits.holds(table.columns[self.key])

    def describe(self, display: Display) -> str:
        """The line in words: Treasury (cost at most 6 M€)."""
        limit = words.bound(self.key, self.value, display, upper=sign(self.key) > 0)
        return f"{self.party} ({words.noun(self.key)} {limit})"


@dataclass(frozen=True)
class Compromise(Choice):
    """A choice with each party's satisfaction, from 0 to 1, in the parties' order."""

    satisfaction: tuple[float, ...]


class Deadlock(UserError):
    """No design respects every red line. The message names those in conflict, and what would resolve it."""


def bargain(table: DesignTable, parties: Sequence[Party], display: Display) -> list[Compromise]:
    """Among the designs that respect every red line, maximise the product of the satisfactions, and the lowest one.

    A party's satisfaction runs from 0, for the non-dominated design that it likes least, to 1 for its favourite. The
    scale is set before red lines apply, so drawing one cannot change how satisfied anybody is with a design.
    """
    if not parties:
        raise UserError("Add a party to bargain.")
    for party in parties:
        if not any(party.weights.values()):
            raise UserError(f"{party.name} has no weight above zero. Say what matters to this party, or remove it.")
    keys = list(dict.fromkeys(key for party in parties for key, weight in party.weights.items() if weight > 0))
    front = candidates(table, keys)
    table = table.complete(keys)
    lines = [RedLine(party.name, key, value) for party in parties for key, value in party.red_lines.items()]
    acceptable = _respecting(table, lines)
    if not len(acceptable):
        raise Deadlock(_deadlock(table, _conflict(table, lines), display))
    options = acceptable.efficient(keys)
    weights = np.array([[party.weights.get(key, 0.0) for party in parties] for key in keys])
    satisfaction = _satisfaction(options.scores(keys), front.scores(keys), weights)
    total = satisfaction.sum(axis=1)
    rules = {
        "Nash compromise": (satisfaction.prod(axis=1), "It gives the most joint satisfaction"),
        "Max-min compromise": (satisfaction.min(axis=1), "It does the most for the least satisfied party"),
    }
    compromises = []
    for title, (merit, reason) in rules.items():
        row = int(np.lexsort((-total, -merit.round(12)))[0])
        shares = tuple(satisfaction[row].tolist())
        each = words.listed(
            [f"{party.name} ({100 * share:.0f} %)" for party, share in zip(parties, shares, strict=True)]
        )
        compromises.append(Compromise(int(options.indices[row]), title, f"{reason}: {each}.", shares))
    return compromises


def _satisfaction(scores: Floats, front: Floats, weights: Floats) -> Floats:
    """One row a design and one column a party. A party to which all designs are alike is content with any."""
    ideal, width = front.min(axis=0), span(front)
    regret, on_front = ((rows - ideal) / width @ weights for rows in (scores, front))
    return (1 - (regret - on_front.min(axis=0)) / span(on_front)).clip(0, 1)


def _respecting(table: DesignTable, lines: Sequence[RedLine]) -> DesignTable:
    return table.take(np.all([np.ones(len(table), dtype=bool), *(line.holds(table) for line in lines)], axis=0))


def _conflict(table: DesignTable, lines: Sequence[RedLine]) -> list[RedLine]:
    """Red lines that no design respects together, none of which could be spared from the conflict."""
    for line in lines:
        if not line.holds(table).any():
            return [line]
    needed = list(lines)
    for line in lines:
        others = [other for other in needed if other is not line]
        if not len(_respecting(table, others)):
            needed = others
    return needed


def _deadlock(table: DesignTable, conflict: Sequence[RedLine], display: Display) -> str:
    """Name the conflict, and the least that each party would have to concede to resolve it alone."""
    concessions = []
    for line in conflict:
        best = _respecting(table, [other for other in conflict if other is not line]).efficient([line.key])
        if len(best):
            concessions.append(f"{line.party} accepts {words.values([line.key], best.row(0), display)}")
    named = words.listed([line.describe(display) for line in conflict])
    opening = "No design meets the red line of" if len(conflict) == 1 else "No design meets all the red lines of"
    return f"{opening} {named}" + (f", unless {' or '.join(concessions)}." if concessions else ".")
