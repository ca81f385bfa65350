"""The whole plant's steady state, for a batch of designs at once."""

import math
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
"""What one solve passes on to its neighbours: the settler's start, and the secant's slope."""
_NO_HINTS = COLD_START, 1.0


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


def solve(
    water: Water,
    settling: Settling,
    trains: Trains,
    start: States | None = None,
    *,
    near: bool = False,
    groups: int = 1,
) -> States:
    """Solve every design on all cores, from a cold guess or from its `start`. Each result depends on its row alone.

    If the rows come in equal `groups` that are each `near` their first row, as for slopes, the others start from that
    row's result instead.
    """
    states, (count, tanks) = States.blank(water, trains), trains.volume.shape
    if start is not None:
        states.status[:], states.tanks[:] = start.status, start.tanks
    # Unless the sludge age gives the loss, most of the work is in finding that, and a near start does not spare it.
    size = count // groups if near and settling.escapes_count else 1

    def work(first: int, stop: int) -> None:
        room = Tanks.blank(trains), scratch(water.reactions, tanks)
        _solve_rows(first * size, stop * size, size, water, settling, trains, states, *room)

    spread(work, count // size, 4 if water.reactions.stiff else 24)
    return states


@lean_kernel
def _solve_rows(
    first: int,
    stop: int,
    group: int,
    water: Water,
    s: Settling,
    trains: Trains,
    out: States,
    tanks: Tanks,
    work: Scratch,
) -> None:
    led = _NO_HINTS
    for row in range(first, stop):
        start, hints = COLD if out.status[row] == FAILED else GIVEN, _NO_HINTS
        leader = row - row % group
        if row > leader and out.status[leader] != FAILED:
            start, hints = FACTORISED if row > leader + 1 and out.status[row - 1] != FAILED else GIVEN, led
            for tank in range(len(tanks.volume)):
                for component in range(len(water.feed)):
                    out.tanks[row, tank, component] = out.tanks[leader, tank, component]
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
    """
    c, layers, age = out.tanks[row], out.layers[row], trains.SRT[row] * s.escapes_count
    loss = trains.Qw[row] * (water.Q + trains.Qr[row]) / (trains.Qr[row] + trains.Qw[row])
    if trains.SRT[row] > 0:
        for tank in range(len(c)):
            loss += tanks.volume[tank] / trains.SRT[row]
    loss = min(loss + 0.003 * water.Q * (age == 0), MOST_WASTED * water.Q)
    (settled, slope), returning = hints, len(tanks.liquor) > 0
    tanks.escaping[0] = 0.003 * water.Q
    if age > 0 and start != COLD:
        duty = duty_of(row, c, water, trains)
        loss = duty.wasted
        if returning:
            qw, settled = settle(duty, s, layers, settled)
            if math.isfinite(qw):
                tanks.escaping[0] = escaping_flow(duty, qw, layers[0], trains.filtered)

    low, high, last, last_excess = 0.0, water.Q, 0.0, 0.0
    for attempt in range(60):
        work.loss[0] = loss
        if not balance(c, age, FACTORISED if attempt > 0 else start, water, tanks, work):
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
        if abs(excess) < 1e-9 * loss and spare:
            carry_passive(c, False, water, tanks, work)
            complete(row, qw, water, tanks, work, out)
            return _verdict(duty, qw, layers, s), (settled, slope)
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
