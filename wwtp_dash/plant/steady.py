"""The whole plant's steady state, for a batch of designs at once."""

import math
from typing import NamedTuple

import numpy as np

from wwtp_dash.compiled import Array, kernel, spread
from wwtp_dash.plant.asm1 import N_COMPONENTS, N_PROCESSES, PARTICULATE, S_O, rates, solids
from wwtp_dash.plant.numerics import secant_step
from wwtp_dash.plant.settler import COLD_START, LAYERS, Duty, Settling, settle
from wwtp_dash.plant.tanks import Scratch, Tanks, Water, balance, first_guess, inflow, scratch

SOLVED, OVERLOADED, OVERDRAWN, FAILED = range(4)
"""OVERLOADED: the blanket rises past the feed layer. OVERDRAWN: the sludge age would waste all of the inflow.
Both still get numbers that grade how far off the design is, but those are no steady state."""

MOST_WASTED = 0.999
_LEAST_PER_THREAD = 24


class Trains(NamedTuple):
    """The hardware and settings of several designs, one a row. The first three have a column for each tank.

    A tank holds its `DO` if that is above zero, and otherwise gets its `KLa`. Wasting keeps `SRT` if that is above
    zero, and otherwise draws `Qw`.
    """

    volume: Array
    KLa: Array
    DO: Array
    Qr: Array
    Qa: Array
    area: Array
    SRT: Array
    Qw: Array


class States(NamedTuple):
    """Steady states, one a row: `tanks` by tank and component, `layers` from the top, and `KLa` by tank.

    `turnover` is each process's rate times volume, summed over the tanks (g/d).
    """

    status: Array
    tanks: Array
    layers: Array
    Qw: Array
    KLa: Array
    turnover: Array


def blank_states(count: int, tanks: int) -> States:
    shapes = ((tanks, N_COMPONENTS), (LAYERS,), (), (tanks,), (N_PROCESSES,))
    return States(np.full(count, FAILED), *(np.zeros((count, *shape)) for shape in shapes))


def solve(water: Water, settling: Settling, trains: Trains) -> States:
    """Solve every design from a cold start, on all cores. Each result depends on its own row alone."""
    count, tanks = trains.volume.shape
    states = blank_states(count, tanks)

    def work(start: int, stop: int) -> None:
        _solve_rows(start, stop, water, settling, trains, states, scratch(tanks))

    spread(work, count, _LEAST_PER_THREAD)
    return states


@kernel
def _solve_rows(start: int, stop: int, water: Water, s: Settling, trains: Trains, out: States, work: Scratch) -> None:
    for row in range(start, stop):
        out.status[row] = _solve_one(row, water, s, trains, out, work)


@kernel
def tanks_of(row: int, water: Water, trains: Trains) -> Tanks:
    return Tanks(trains.volume[row], trains.KLa[row], trains.DO[row], water.Q + trains.Qr[row] + trains.Qa[row])


@kernel
def duty_of(row: int, c: Array, water: Water, trains: Trains) -> Duty:
    """What tanks that hold `c` ask of the settler."""
    mlss, wasted = solids(c[len(c) - 1], water.biology), 0.0
    if trains.SRT[row] > 0:
        for tank in range(len(c)):
            wasted += trains.volume[row, tank] * solids(c[tank], water.biology) / (trains.SRT[row] * mlss)
    return Duty(water.Q, trains.Qr[row], trains.Qw[row], min(wasted, MOST_WASTED * water.Q), trains.area[row], mlss)


@kernel
def _solve_one(row: int, water: Water, s: Settling, trains: Trains, out: States, work: Scratch) -> int:
    """Find the loss of solids at which the tanks and the settler agree, by a bracketed secant."""
    c, layers, tanks = out.tanks[row], out.layers[row], tanks_of(row, water, trains)
    if trains.SRT[row] > 0:
        loss = tanks.volume.sum() / trains.SRT[row]
    else:
        loss = trains.Qw[row] * (water.Q + trains.Qr[row]) / (trains.Qr[row] + trains.Qw[row])
    loss = min(loss + 0.003 * water.Q, MOST_WASTED * water.Q)
    first_guess(c, loss, water, tanks)

    start, low, high = COLD_START, 0.0, water.Q
    slope, last_loss, last_excess = 1.0, 0.0, 0.0
    for attempt in range(60):
        if not balance(c, loss, water, tanks, work, attempt > 0):
            return FAILED
        duty = duty_of(row, c, water, trains)
        qw, start = settle(duty, s, layers, start)
        excess = loss - (qw * layers[LAYERS - 1] + (water.Q - qw) * layers[0]) / duty.mlss
        if not math.isfinite(excess):
            return FAILED
        if abs(excess) < 1e-9 * loss:
            complete(row, loss, qw, water, tanks, out)
            if duty.wasted >= MOST_WASTED * water.Q or layers[0] < s.assumed_effluent:
                return OVERDRAWN
            return OVERLOADED if s.assumed_effluent == 0 and layers[: s.feed + 1].max() > s.X_t else SOLVED
        if attempt > 0:
            slope = (excess - last_excess) / (loss - last_loss)
        last_loss, last_excess = loss, excess
        loss, low, high = secant_step(loss, excess, slope, low, high)
        for component in range(N_COMPONENTS):
            if PARTICULATE[component]:
                for tank in range(len(c)):
                    c[tank, component] *= (last_loss / loss) ** 0.5
    return FAILED


@kernel
def complete(row: int, loss: float, qw: float, water: Water, tanks: Tanks, out: States) -> None:
    """Work out the turnover, and the KLa that holds each fixed DO, from the tanks' contents."""
    c = out.tanks[row]
    out.Qw[row] = qw
    for tank in range(len(c)):
        rho, breathed = rates(c[tank], water.biology), 0.0
        for process in range(N_PROCESSES):
            out.turnover[row, process] += tanks.volume[tank] * rho[process]
            breathed -= tanks.volume[tank] * rho[process] * water.matrix[process, S_O]
        out.KLa[row, tank] = tanks.KLa[tank]
        if tanks.DO[tank] > 0:
            needed = breathed + tanks.through * c[tank, S_O] - inflow(c, tank, S_O, loss, water, tanks)
            out.KLa[row, tank] = max(needed, 0.0) / (tanks.volume[tank] * (water.SO_sat - c[tank, S_O]))
