"""The fronts of two runs on the same axes: what a change of inputs costs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wwtp_dash import decide
from wwtp_dash.decide.words import noun, percent
from wwtp_dash.display import Display
from wwtp_dash.export.content import Chart, Fact, Facts, Series
from wwtp_dash.export.sections.comparison import difference, scaled_unit
from wwtp_dash.palette import ACCENT, WARNING
from wwtp_dash.quantities import Design

BESTS = {"TC": "Cheapest design", "QI": "Lowest pollution load", "footprint": "Least land"}


class Front(NamedTuple):
    """A run's designs under a short name. At least one of them is feasible."""

    name: str
    designs: Sequence[Design]

    def edge(self, x: str, y: str) -> list[Design]:
        return [self.designs[index] for index in decide.edge(self.designs, x, y)]

    def best(self, key: str) -> float:
        return min(design[key] for design in self.designs if design["feasible"])


def headline(first: Front, second: Front, display: Display) -> str:
    """What the second run's cheapest design costs beside the first's, and what the gap is at equal water quality."""
    was, now = first.best("TC"), second.best("TC")
    sentence = f"The cheapest design of {second.name} costs {_gap(now, was, display)} that of {first.name}."
    edge, cheapest = first.edge("TC", "QI")[::-1], second.edge("TC", "QI")[0]
    loads = [design["QI"] for design in edge]
    if loads[0] <= cheapest["QI"] <= loads[-1] and difference(cheapest["QI"], loads[-1]):
        matched = float(np.interp(cheapest["QI"], loads, [design["TC"] for design in edge]))
        if difference(now, matched):
            sentence += f" It costs {_gap(now, matched, display)} an equally clean design of {first.name}."
    return sentence


def _gap(cost: float, reference: float, display: Display) -> str:
    if not difference(cost, reference):
        return "the same as"
    gap = abs(cost - reference)
    return f"{display.text('TC', gap)} ({percent(gap / reference)}) {'more' if cost > reference else 'less'} than"


def facts(first: Front, second: Front, display: Display) -> Facts:
    """The second run's best in each respect, against the first's."""

    def fact(key: str, label: str) -> Fact:
        was, now = first.best(key), second.best(key)
        change = difference(now, was)
        note = f"{change} on {first.name}" if change else f"as in {first.name}"
        return Fact(label, display.text(key, now), note)

    return Facts([fact(key, label) for key, label in BESTS.items()])


def charts(first: Front, second: Front, display: Display, objectives: Sequence[str] = ()) -> list[Chart]:
    return [_chart((first, second), x, y, display) for x, y in decide.projections(objectives)]


def _chart(fronts: Sequence[Front], x: str, y: str, display: Display) -> Chart:
    edges = [front.edge(x, y) for front in fronts]
    labels, factors = {}, {}
    for key in (x, y):
        unit, factors[key] = scaled_unit(display, key, (design[key] for edge in edges for design in edge))
        labels[key] = display.label(key).replace(f"({display.unit(key)})", f"({unit})")
    first, second = ([[design[key] * factors[key] for design in edge] for key in (x, y)] for edge in edges)
    # A stricter limit often only shortens a front. A line over points keep both in sight where they coincide.
    series = [
        Series(fronts[0].name, first[0], first[1], "points" if len(edges[0]) > 1 else "marked", ACCENT),
        Series(fronts[1].name, second[0], second[1], "line" if len(edges[1]) > 1 else "marked", WARNING),
    ]
    return Chart(f"{display.name(y)} against {noun(x)}", labels[x], labels[y], series)
