"""What the people in the room have said matters, and what the chosen aid makes of it."""

from collections.abc import Sequence
from typing import Literal, Self

from pydantic import BaseModel, Field, FiniteFloat

from wwtp_dash.decide.bargaining import Party, Weight, bargain
from wwtp_dash.decide.landmarks import EXTREMES, Choice, landmarks, main_pair
from wwtp_dash.decide.preferences import nearest, representatives, weighted
from wwtp_dash.decide.table import DesignTable
from wwtp_dash.display import Display
from wwtp_dash.errors import UserError

Aid = Literal["quick", "weights", "wish", "typical", "bargain"]

FULL_WEIGHT = 10
MOST_CRITERIA = 8
MOST_PARTIES = 6
MOST_TYPES = 8


def usual_parties() -> list[Party]:
    """Who is usually at the table, each caring most for one thing."""
    return [
        Party(name="Treasury", weights={"TC": FULL_WEIGHT}),
        Party(name="Environment agency", weights={"QI": FULL_WEIGHT}),
        Party(name="Landowner", weights={"footprint": FULL_WEIGHT}),
    ]


class Preferences(BaseModel):
    """The settings of every aid, in SI units. They are kept with the study, so they may name what a run lacks."""

    aid: Aid = "quick"
    criteria: list[str] = Field([], max_length=MOST_CRITERIA)
    weights: dict[str, Weight] = {}
    wish: dict[str, FiniteFloat] = {}
    types: int = Field(4, ge=1, le=MOST_TYPES)
    parties: list[Party] = Field(default_factory=usual_parties, max_length=MOST_PARTIES)

    def fitted_to(self, table: DesignTable, objectives: Sequence[str] = ()) -> Self:
        """These settings on the criteria alone. Until some are chosen, those are cost, pollution load and land, with
        the run's own trade-off and the chance of compliance where it is known."""
        usual = [*EXTREMES, *main_pair(objectives), "compliance"]
        keys = table.having(self.criteria) or table.having(usual)

        def on_criteria(values: dict[str, float]) -> dict[str, float]:
            return {key: values[key] for key in keys if key in values}

        parties = [
            Party(name=party.name, weights=on_criteria(party.weights), red_lines=on_criteria(party.red_lines))
            for party in self.parties
        ]
        weights = {key: self.weights.get(key, FULL_WEIGHT / 2) for key in keys}
        fitted = {"criteria": keys, "weights": weights, "wish": on_criteria(self.wish), "parties": parties}
        return self.model_copy(update=fitted)


def advise(table: DesignTable, wanted: Preferences, display: Display, objectives: Sequence[str] = ()) -> list[Choice]:
    """What the chosen aid proposes among the table's designs, or a `UserError` that says why it cannot."""
    if not len(table):
        raise UserError("No design passes every filter. Remove one, or widen it.")
    match wanted.aid:
        case "quick":
            return landmarks(table, display, objectives)
        case "weights":
            return [weighted(table, wanted.weights, display)]
        case "wish":
            return [nearest(table, wanted.wish, display)]
        case "typical":
            return representatives(table, wanted.criteria, wanted.types, display)
        case "bargain":
            return list(bargain(table, wanted.parties, display))
