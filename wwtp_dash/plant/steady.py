"""The whole plant's steady state, for a batch of designs at once."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wwtp_dash.compiled import Array, inlined, lean_kernel, spread
from wwtp_dash.plant.biology import OXYGEN, solids
from wwtp_dash.plant.hydraulics import Tanks, Trains, Water, carried, plumb
from wwtp_dash.plant.numerics import secant_step
from wwtp_dash.plant.settler import COLD_START, LAYERS, Duty, Settling, escaping_flow, settle
from wwtp_dash.plant.tanks import (
    COLD,
    FACTORISED,
    GIVEN,
    MOST_WASTED,
    TOLERANCE,
    Scratch,
    aged_loss,
    balance,
    carry_passive,
    react,
    scratch,
)

SOLVED, OVERLOADED, OVERDRAWN, LEAKING, FAILED = range(5)
"""OVERLOADED: the blanket rises past the feed layer. OVERDRAWN: the sludge age would waste all of the inflow.
LEAKING: the effluent alone carries off more solids than the sludge age allows.
All three still get numbers that grade how far off the design is, but those are no steady state."""

_Hints = tuple[tuple[float, float, float], float]
"""What a solve passes on to its neighbours: the settler's start, and the flow that escapes."""
_NO_HINTS = COLD_START, math.nan
_ROUGH = 1e-3
_CLOSE, _SHRUNK, _NOTHING = 3e-4, 0.05, 1e-8
"""A neighbour is solved by two steps, if the first is this close and the second has shrunk so far or is nothing."""


class States(NamedTuple):
    """Steady states, one a row: `tanks` by tank and component, `layers` from the top, and `KLa` by tank.

    `turnover` is each process's rate times volume (g/d), by tank.
    """

    status: Array
    tanks: Array
    layers: Array
    Qw: Array
    KLa: Array
    turnover: Array

    @classmethod
    def blank(cls, water: Water, trains: Trains) -> "States":
        (count, tanks), (processes, components) = trains.volume.shape, water.reactions.matrix.shape
        shapes = ((tanks, components), (LAYERS,), (), (tanks,), (tanks, processes))
        return cls(np.full(count, FAILED), *(np.zeros((count, *shape)) for shape in shapes))


def solve(water: Water, settling: Settling, trains: Trains) -> States:
    """Solve every design on all cores, from a cold guess. Each result depends on its row alone."""
    return solve_seasons([water], settling, trains)[0]


def solve_seasons(
    waters: Sequence[Water], settling: Settling, trains: Trains, *, near: bool = False, groups: int = 1
) -> list[States]:
    """As `solve`, for one season or two. The second starts from the first's result.

    If the rows come in equal `groups` that are each `near` their first row, as for slopes, the others start from that
    row's result instead.
    """
    states, (count, tanks) = [States.blank(water, trains) for water in waters], trains.volume.shape
    # Unless the sludge age gives the loss, most of the work is in finding that, and a near start does not spare it.
    size, reactions = count // groups if near and settling.escapes_count else 1, waters[0].reactions
    pairs = (waters[0], waters[-1]), (states[0], states[-1])  # Always two, so that one compiled kernel serves.

    def work(first: int, stop: int) -> None:
        room = Tanks.blank(trains), scratch(reactions, tanks)
        _solve_rows(first * size, stop * size, size, len(waters), *pairs, settling, trains, *room)

    spread(work, count // size, 4 if reactions.stiff else 24)
    return states


@lean_kernel
def _solve_rows(
    first: int,
    stop: int,
    group: int,
    seasons: int,
    waters: tuple[Water, Water],
    states: tuple[States, States],
    s: Settling,
    trains: Trains,
    tanks: Tanks,
    work: Scratch,
) -> None:
    for season in range(seasons):
        water, out, led = waters[season], states[season], _NO_HINTS
        for row in range(first, stop):
            leader, start, hints, source = row - row % group, COLD, _NO_HINTS, states[0].tanks[row]
            if row > leader and out.status[leader] != FAILED:
                start = FACTORISED if row > leader + 1 and out.status[row - 1] != FAILED else GIVEN
                hints, source = led, out.tanks[leader]
            elif season > 0 and states[0].status[row] != FAILED:
                start = GIVEN
            for tank in range(len(source)):
                for component in range(len(water.feed)):
                    out.tanks[row, tank, component] = source[tank, component]
            plumb(row, water, trains, tanks)
            out.status[row], hints = _solve_one(row, start, hints, water, s, trains, out, tanks, work)
            if row == leader:
                led = hints


@lean_kernel
def duty_of(row: int, c: Array, water: Water, trains: Trains) -> Duty:
    """What tanks that hold `c` ask of the settler."""
    content, age = water.reactions.solids, trains.SRT[row]
    wasted = min(aged_loss(c, age, content, trains.volume[row]), MOST_WASTED * water.Q) if age > 0 else 0.0
    return Duty(water.Q, trains.Qr[row], trains.Qw[row], wasted, trains.area[row], solids(c[len(c) - 1], content))


@inlined
def _solve_one(
    row: int,
    start: int,
    hints: _Hints,
    water: Water,
    s: Settling,
    trains: Trains,
    out: States,
    tanks: Tanks,
    work: Scratch,
) -> tuple[int, _Hints]:
    """Find the loss of solids at which the tanks and the settler agree, by a bracketed secant.

    A sludge age that counts the effluent's solids gives that loss by itself, so that one pass is enough. With
    a liquor, the secant then finds the part of that loss which escapes, on which the tanks hardly depend.

    Rough passes come before the secant. They bring it near, and are all that a neighbour for a slope needs: its error
    is then a smooth and tiny share of its difference from the row that it started from.
    """
    c, layers, age = out.tanks[row], out.layers[row], trains.SRT[row] * s.escapes_count
    loss = trains.Qw[row] * (water.Q + trains.Qr[row]) / (trains.Qr[row] + trains.Qw[row])
    if trains.SRT[row] > 0:
        for tank in range(len(c)):
            loss += tanks.volume[tank] / trains.SRT[row]
    loss = min(loss + 0.003 * water.Q * (age == 0), MOST_WASTED * water.Q)
    (settled, escaping), returning = hints, len(tanks.liquor) > 0
    neighbour = math.isfinite(escaping)
    tanks.escaping[0] = escaping if neighbour else 0.003 * water.Q
    if age > 0 and start != COLD:
        loss = duty_of(row, c, water, trains).wasted

    low, high, slope, last, last_excess, first = 0.0, water.Q, 1.0, 0.0, 0.0, 0.0
    for attempt in range(-2 if neighbour else -1 if returning else 0, 60):
        work.loss[0] = loss
        enough = TOLERANCE if attempt >= 0 else math.inf if neighbour else _ROUGH
        size, start = balance(c, age, start, enough, water, tanks, work), FACTORISED
        if math.isnan(size):
            return FAILED, hints
        duty = duty_of(row, c, water, trains)
        qw, settled = settle(duty, s, layers, settled)
        excess = loss - (qw * layers[LAYERS - 1] + (water.Q - qw) * layers[0]) / duty.mlss
        if not math.isfinite(excess):
            return FAILED, hints
        if age > 0:
            loss, excess = duty.wasted, 0.0
            if returning:
                excess = tanks.escaping[0] - escaping_flow(duty, qw, layers[0], trains.filtered)
        # With a liquor, one pass more than is needed keeps the search's differences clear of this loop's error.
        spare = age == 0 or abs(excess) < 1e-12 * loss or (attempt > 0 and abs(last_excess) < 1e-9 * loss)
        done = abs(excess) < 1e-9 * loss and spare
        if attempt < 0:
            done = neighbour and attempt == -1 and first < _CLOSE and size < max(_SHRUNK * first, _NOTHING)
        if done:
            carry_passive(c, False, water, tanks, work)
            complete(row, qw, water, tanks, work, out)
            return _verdict(duty, qw, layers, s), (settled, tanks.escaping[0])
        if attempt < 0:
            tanks.escaping[0], first = tanks.escaping[0] - excess, size
            continue
        sought = tanks.escaping[0] if age > 0 else loss
        if attempt > 0:
            slope = (excess - last_excess) / (sought - last)
        last, last_excess = sought, excess
        sought, low, high = secant_step(sought, excess, slope, low, high)
        if age > 0:
            tanks.escaping[0] = sought
            continue
        loss, thickened = sought, math.sqrt(last / sought)
        for component in range(len(water.feed)):
            if water.reactions.particulate[component]:
                for tank in range(len(c)):
                    c[tank, component] *= thickened
    return FAILED, hints


@lean_kernel
def _verdict(duty: Duty, qw: float, layers: Array, s: Settling) -> int:
    if duty.wasted >= MOST_WASTED * duty.Q or layers[0] < s.assumed_effluent:
        return OVERDRAWN
    for layer in range(s.feed + 1):
        if s.assumed_effluent == 0 and layers[layer] > s.X_t:
            return OVERLOADED
    return SOLVED if qw > 0 else LEAKING


@lean_kernel
def complete(row: int, qw: float, water: Water, tanks: Tanks, work: Scratch, out: States) -> None:
    """Work out the turnover, and the KLa that holds each fixed DO, from the tanks' contents."""
    c, k, gain = out.tanks[row], water.reactions, work.step[0, : OXYGEN + 1]
    out.Qw[row] = qw
    for tank in range(len(c)):
        react(c[tank], k, work.rho[tank], work.produced[tank])
        for process in range(len(k.matrix)):
            out.turnover[row, tank, process] = tanks.volume[tank] * work.rho[tank, process]
        out.KLa[row, tank] = tanks.KLa[tank]
        if tanks.DO[tank] > 0:
            carried(c, tank, 0.0, k.particulate, tanks, gain)
            needed = -gain[OXYGEN] / tanks.volume[tank] - work.produced[tank, OXYGEN]
            out.KLa[row, tank] = max(needed, 0.0) / (water.SO_sat - c[tank, OXYGEN])
