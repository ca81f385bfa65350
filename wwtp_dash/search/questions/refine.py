"""Paper A's second stage: a region of draft sizes becomes the bounds and the start of a search for TC and QI."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from pydantic import Field

from wwtp_dash import search
from wwtp_dash.display import Display
from wwtp_dash.errors import InputError, UserError
from wwtp_dash.plant import Plant
from wwtp_dash.plant.rules import Rule
from wwtp_dash.quantities import COST_AND_QUALITY, QUANTITIES, Design
from wwtp_dash.search.question import SIZES, Question
from wwtp_dash.study import Study

MOST_STARTS = 50
LEAST_WIDTH = 0.1
"""A region of a single design still leaves this share of each size to search in."""


class Refinement(Question):
    """`caps` hold down the sizes that are results and not design variables, so cannot be bounded: air and depth."""

    caps: dict[str, float] = Field(default_factory=dict)


def refine(study: Study, region: Sequence[Design]) -> dict[str, Any]:
    """The request for a search of cost against pollution load among plants whose four sizes are like `region`'s."""
    if not region:
        raise UserError("No design lies in this region. Loosen a limit until some do.")
    room = LEAST_WIDTH / 2 if len(region) == 1 else 0
    sizes = {key: [design[key] for design in region] for key in SIZES}
    return _request(study, region, {key: (min(x) * (1 - room), max(x) * (1 + room)) for key, x in sizes.items()})


def refine_under(study: Study, designs: Sequence[Design], most: Mapping[str, float]) -> dict[str, Any]:
    """As `refine`, for the designs that keep to a highest value of some sizes. Raises `InputError` if none does.

    Nobody has asked for a least size here, and one taken from the designs could shut cheaper plants out.
    """
    kept, display = list(designs), Display.of(study)
    for key, value in most.items():
        least = min(design[key] for design in kept)
        if not (kept := [design for design in kept if design[key] <= value]):
            also = " with the other limits" * (len(most) > 1)
            raise InputError({key: f"No design is this small{also}. The least is {display.text(key, least, 4)}."})
    return _request(study, kept, {key: (0, most.get(key, max(design[key] for design in kept))) for key in SIZES})


def _request(study: Study, region: Sequence[Design], ranges: Mapping[str, tuple[float, float]]) -> dict[str, Any]:
    allowed, by_cost = study.design_bounds(), sorted(region, key=lambda design: design["TC"])
    chosen = [by_cost[i] for i in np.linspace(0, len(region) - 1, min(len(region), MOST_STARTS), dtype=int)]
    return {
        "objectives": list(COST_AND_QUALITY),
        "bounds": {key: np.clip(ends, *allowed[key]).tolist() for key, ends in ranges.items() if key in allowed},
        "caps": {key: high for key, (_, high) in ranges.items() if key not in allowed},
        "starts": [{key: design[key] for key in study.variables if key in design} for design in chosen],
    }


def optimize(
    study: Study, question: Refinement, watch: Callable[["search.Progress"], bool | None] | None = None
) -> "search.Outcome":
    """As `search.optimize`, under the question's caps if it has any."""
    if not question.caps:
        return search.optimize(study, question, watch)
    plain, capped = Plant(study), Plant(study)
    for key, cap in question.caps.items():
        # A hair of room, or a cap that equals the least depth would leave no margin at all to aim for.
        capped.rules += (Rule(replace(QUANTITIES[key], key=f"{key}_cap"), key, cap * (1 + 1e-6), True, ""),)

    def uncapped(designs: list[Design]) -> list[Design]:
        """The caps are no rules of the study, so the designs must not carry margins for them."""
        return plain.evaluate(plain.rows(designs)).designs() if designs else []

    def relay(progress: "search.Progress") -> bool | None:
        return watch and watch(replace(progress, designs=lambda: uncapped(progress.designs())))

    outcome = search.optimize(study, question, relay, plant=capped)
    return replace(outcome, designs=uncapped(outcome.designs))
