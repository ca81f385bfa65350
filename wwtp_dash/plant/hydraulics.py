"""Stirred tanks in series, and what flows between them. Flows are m³/d and loads g/d.

The tanks see the settler through one number, `loss`: the flow of mixed liquor that holds as much solids as waste
sludge and effluent together carry away. Solubles are lost with the whole inflow, Q.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from wwtp_dash.compiled import Array, lean_kernel
from wwtp_dash.plant.biology import Biology, Reactions, solids
from wwtp_dash.study.layouts import Layout

NO_LIQUOR = np.zeros((0, 0))


class Water(NamedTuple):
    """What all designs share in one season: the inflow Q, its components, the biology and oxygen's saturation."""

    Q: float
    feed: Array
    reactions: Reactions
    SO_sat: float


class Trains(NamedTuple):
    """The hardware and settings of several designs of one layout, one a row. The first three have a column a tank.

    A tank holds its `DO` if that is above zero, and otherwise gets its `KLa`. `recycled` has the mixed liquor that is
    pumped to each tank from each other, and `dosed` the load of each component that chemicals add to each tank.
    Wasting keeps `SRT` if that is above zero, and otherwise draws `Qw`. All rows share the last four: each tank's
    share of the inflow, the tank that the return sludge enters, the `liquor`, and whether a filter's catch is wasted.

    `liquor` has what a gram of each wasted component (column) brings back to the first tank of each (row). Solids that
    no rate depends on come back only as themselves, and all in one share.
    """

    volume: Array
    KLa: Array
    DO: Array
    recycled: Array
    dosed: Array
    Qr: Array
    area: Array
    SRT: Array
    Qw: Array
    split: Array
    return_to: int
    liquor: Array = NO_LIQUOR
    filtered: bool = False

    @classmethod
    def of(cls, layout: Layout, biology: Biology, flow: float, v: Mapping[str, Array]) -> "Trains":
        """From the design variables `v`, a column each."""
        count, tanks = len(v["Va"]), len(layout.zones)
        volume, recycled = np.empty((count, tanks)), np.zeros((count, tanks, tanks))
        for tank, share in enumerate(layout.shares(v)):
            volume[:, tank] = share * v["Va"]
        for recycle in layout.recycles:
            recycled[:, recycle.target, recycle.source] += flow * v[recycle.variable]
        dosed, split = np.zeros((count, tanks, len(biology.components))), np.zeros(tanks)
        for key, tank in layout.doses.items():
            if key in v:
                dosed[:, tank] += flow * v[key][:, None] * biology.doses[key]
        split[: len(layout.feed)] = layout.feed
        tanks_and_pumps = volume, np.zeros(volume.shape), v["DO"][:, None] * layout.aerated, recycled, dosed
        return cls(*tanks_and_pumps, flow * v["r"], v["As"], v["SRT"], np.zeros(count), split, layout.return_to)


class Tanks(NamedTuple):
    """One row of `Trains` with its inflow. `flows` go to each tank from each other, the return sludge included, and
    `through` is all that passes each. `load` comes from outside. `escaping` holds one number: the part of `loss` that
    leaves with the effluent, and so makes no liquor."""

    volume: Array
    KLa: Array
    DO: Array
    flows: Array
    through: Array
    load: Array
    return_to: int
    liquor: Array
    escaping: Array

    @classmethod
    def blank(cls, trains: Trains) -> "Tanks":
        _, tanks, components = trains.dosed.shape
        shapes = (tanks, tanks, tanks, (tanks, tanks), tanks, (tanks, components))
        volume, kla, oxygen, flows, through, load = map(np.zeros, shapes)
        return cls(volume, kla, oxygen, flows, through, load, trains.return_to, trains.liquor, np.zeros(1))


@lean_kernel
def route(
    flow: float, split: Array, returned: float, return_to: int, recycled: Array, flows: Array, through: Array
) -> None:
    """Fill `flows` and `through`. Each tank passes on to the next whatever is not pumped out of it."""
    count, passed = len(through), 0.0
    for tank in range(count):
        entering, pumped = flow * split[tank] + passed + (returned if tank == return_to else 0.0), 0.0
        for other in range(count):
            flows[tank, other] = recycled[tank, other] + (passed if other == tank - 1 else 0.0)
            entering += recycled[tank, other]
            pumped += recycled[other, tank]
        through[tank], passed = entering, entering - pumped
    flows[return_to, count - 1] += returned


@lean_kernel
def plumb(row: int, water: Water, trains: Trains, tanks: Tanks) -> None:
    """Fill `tanks` for one design."""
    route(water.Q, trains.split, trains.Qr[row], trains.return_to, trains.recycled[row], tanks.flows, tanks.through)
    for tank in range(len(tanks.volume)):
        tanks.volume[tank], tanks.KLa[tank] = trains.volume[row, tank], trains.KLa[row, tank]
        tanks.DO[tank] = trains.DO[row, tank]
        for component in range(len(water.feed)):
            fed = water.Q * trains.split[tank] * water.feed[component]
            tanks.load[tank, component] = fed + trains.dosed[row, tank, component]


@lean_kernel
def carried(c: Array, tank: int, kept: float, particulate: Array, tanks: Tanks, out: Array) -> None:
    """Write into `out` what the flows bring to a tank, less what they take from it, for its first components.

    `kept` is Q − loss: the mixed liquor whose solids the settler sends back besides those of the return flow.
    """
    last = len(c) - 1
    for component in range(len(out)):
        out[component] = tanks.load[tank, component] - tanks.through[tank] * c[tank, component]
    for other in range(len(c)):
        if tanks.flows[tank, other] != 0:
            for component in range(len(out)):
                out[component] += tanks.flows[tank, other] * c[other, component]
    if tank == tanks.return_to:
        for component in range(len(out)):
            out[component] += kept * particulate[component] * c[last, component]


@lean_kernel
def wasted_flow(loss: float, tanks: Tanks) -> float:
    """The flow of mixed liquor that holds the solids which go to the sludge line."""
    return max(loss - tanks.escaping[0], 0.0)


@lean_kernel
def add_liquor(c: Array, loss: float, tanks: Tanks, out: Array) -> None:
    """Add to `out` what the liquor brings to the first tank, for its first components."""
    wasted, last = wasted_flow(loss, tanks), c[len(c) - 1]
    for component in range(min(len(out), len(tanks.liquor))):
        out[component] += wasted * solids(last, tanks.liquor[component])


@lean_kernel
def mixing_matrix(kept: float, tanks: Tanks, out: Array) -> None:
    """Write the matrix that turns a substance's concentrations into what each tank loses of it by the flows."""
    count = len(out)
    for tank in range(count):
        for other in range(count):
            out[tank, other] = (tanks.through[tank] if other == tank else 0.0) - tanks.flows[tank, other]
    out[tanks.return_to, count - 1] -= kept
