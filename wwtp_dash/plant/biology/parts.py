"""What a biology consists of. Concentrations are g/m³ and rates g/(m³·d)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from wwtp_dash.compiled import Array, lean_kernel
from wwtp_dash.plant.rows import blank_rows

OXYGEN = 0
"""Every biology's first component."""


class Reactions(NamedTuple):
    """A biology at one temperature, as the kernels take it.

    The first `active` components are those that the rates depend on. `signed` is one of them that may fall below
    zero, or -1. `rows` is the matrix, padded for vector instructions. A `stiff` biology has to be followed through
    time before Newton's method can take over.
    """

    model: int
    constants: Array
    matrix: Array
    rows: Array
    solids: Array
    particulate: Array
    biomass: Array
    active: int
    signed: int
    stiff: bool


class Load(NamedTuple):
    """What a first guess is made from: the inflow Q and the largest flow `through` a tank (m³/d), the inflow's
    components with the doses, the tanks' volumes, and the flow of mixed liquor that holds the solids lost each day."""

    Q: float
    through: float
    feed: Array
    volume: Array
    loss: float


class Conserved(NamedTuple):
    """The amount in a gram of each component, and the amount that leaves the components with a gram of each process."""

    held: Array
    escaping: Array


@dataclass(frozen=True)
class Biology:
    """A model with one study's constants. `matrix` has what each process (row) makes of each component (column).

    `contents` has what a laboratory would measure in a gram of each component, and `doses` what a gram of each
    chemical adds to them. `nitrifying` is the process in which nitrifiers grow.
    """

    model: int
    components: tuple[str, ...]
    active: int
    biomass: tuple[int, ...]
    nitrifying: int
    matrix: Array
    contents: Mapping[str, Array]
    conserved: Mapping[str, Conserved]
    kinetics: Mapping[str, float]
    constants: tuple[str, ...]
    doses: Mapping[str, Array] = field(default_factory=dict)
    signed: int = -1
    stiff: bool = False

    @cached_property
    def particulate(self) -> Array:
        return np.array([name.startswith("X") for name in self.components])

    @cached_property
    def _table(self) -> Array:
        return np.array(list(self.contents.values()))

    def row(self, by_name: Mapping[str, Any]) -> Array:
        return in_order(self.components, by_name)

    def measured(self, components: Array) -> dict[str, Array]:
        """The contents of one row of components, or of each row of a table."""
        # Unlike a matrix product, einsum gives a row the same digits whatever rows are beside it.
        return dict(zip(self.contents, np.einsum("kc,...c->k...", self._table, components), strict=True))

    def constants_at(self, temperature: Any) -> list[Any]:
        """Each constant k as k·θ^(T − T_ref), for one temperature in °C or an array of them."""
        given, warmer = self.kinetics, temperature - self.kinetics["T_ref"]
        return [given[key] * given.get(f"theta_{key}", 1.0) ** warmer for key in self.constants]

    def at(self, temperature: float) -> Reactions:
        constants = np.array(self.constants_at(temperature), float)
        structure = self.particulate, np.array(self.biomass), self.active, self.signed, self.stiff
        rows = blank_rows(*self.matrix.shape)
        rows[:, : len(self.components)] = self.matrix
        return Reactions(self.model, constants, self.matrix, rows, np.array(self.contents["TSS"]), *structure)


def in_order(components: Sequence[str], by_name: Mapping[str, Any]) -> Array:
    """A value for each component, which is zero if it is not named."""
    return np.array([by_name.get(name, 0.0) for name in components], float)


@lean_kernel
def saturation(concentration: float, half: float) -> float:
    """Monod's switch. The tiny term keeps 0/0 away when a half-saturation constant is zero."""
    return concentration / (half + concentration + 1e-100)


@lean_kernel
def breathing(volume: Array, c: Array, half: float, least: float) -> float:
    """The tanks' volume, each counted as far as its oxygen lets a biomass grow, and at the `least` share."""
    total = 0.0
    for tank in range(len(c)):
        total += volume[tank] * max(saturation(c[tank, OXYGEN], half), least)
    return total
