"""The steady state of stirred tanks in series, for a given loss of solids.

The tanks see the settler through one number, `loss`: the flow (m³/d) of mixed liquor that holds as much solids as
waste sludge and effluent together carry away. Solubles are lost with the whole inflow, Q.
"""

import math
from typing import NamedTuple

import numpy as np

from wwtp_dash.compiled import Array, kernel
from wwtp_dash.plant.asm1 import (
    N_COMPONENTS,
    N_PROCESSES,
    PARTICULATE,
    S_ALK,
    S_I,
    S_ND,
    S_NH,
    S_NO,
    S_O,
    S_S,
    X_BA,
    X_BH,
    X_I,
    X_II,
    X_ND,
    X_P,
    X_S,
    Biology,
    rate_slopes,
    reaction,
    saturation,
    specific_rates,
)
from wwtp_dash.plant.numerics import factorise, substitute

ACTIVE = np.array([S_O, X_ND, S_ND, X_S, S_S, S_NO, S_NH, X_BH, X_BA])
"""The components that the rates depend on, in an order that keeps the factorisation sparse."""
PASSIVE = np.array([S_I, X_I, X_P, S_ALK, X_II])
N_ACTIVE = len(ACTIVE)
TOLERANCE = 1e-10


class Water(NamedTuple):
    """What all designs of a study share: the inflow Q (m³/d), its components, the biology and oxygen saturation."""

    Q: float
    feed: Array
    biology: Biology
    matrix: Array
    SO_sat: float


class Tanks(NamedTuple):
    """One design's tanks, and the flow through them with both returns. A tank holds its `DO` if that is above zero,
    and otherwise gets its `KLa`."""

    volume: Array
    KLa: Array
    DO: Array
    through: float


class Scratch(NamedTuple):
    """Work space, made once for a batch. `jacobian` stays factorised from one solve to the next."""

    jacobian: Array
    pivots: Array
    step: Array
    slopes: Array
    produced: Array


def scratch(tanks: int) -> Scratch:
    size = tanks * N_ACTIVE
    return Scratch(
        np.empty((size, size)),
        np.empty(size, np.intp),
        np.empty(size),
        np.zeros((N_PROCESSES, N_COMPONENTS)),
        np.empty((tanks, N_COMPONENTS)),
    )


@kernel
def _returned(component: int, loss: float, water: Water, tanks: Tanks) -> float:
    """The flow that brings the last tank's concentration of a component back to the first."""
    return tanks.through - (loss if PARTICULATE[component] else water.Q)


@kernel
def inflow(c: Array, tank: int, component: int, loss: float, water: Water, tanks: Tanks) -> float:
    """The mass (g/d) of a component that enters a tank."""
    if tank > 0:
        return tanks.through * c[tank - 1, component]
    return water.Q * water.feed[component] + _returned(component, loss, water, tanks) * c[len(c) - 1, component]


@kernel
def _imbalance(c: Array, loss: float, water: Water, tanks: Tanks, work: Scratch) -> None:
    """Write what each active component gains in each tank (g/d) into `work.step`."""
    for tank in range(len(c)):
        reaction(c[tank], water.biology, water.matrix, work.produced[tank])
        for place in range(N_ACTIVE):
            component = ACTIVE[place]
            gain = inflow(c, tank, component, loss, water, tanks) - tanks.through * c[tank, component]
            work.step[tank * N_ACTIVE + place] = gain + tanks.volume[tank] * work.produced[tank, component]
        if tanks.DO[tank] > 0:
            work.step[tank * N_ACTIVE] = 0
        else:
            work.step[tank * N_ACTIVE] += tanks.volume[tank] * tanks.KLa[tank] * (water.SO_sat - c[tank, S_O])


@kernel
def _linearise(c: Array, loss: float, pace: float, water: Water, tanks: Tanks, work: Scratch) -> None:
    """Factorise the matrix of an implicit step of 1/`pace` days. A pace of zero gives Newton's method."""
    a = work.jacobian
    a[:] = 0
    for tank in range(len(c)):
        first, upstream, volume = tank * N_ACTIVE, (tank - 1) % len(c) * N_ACTIVE, tanks.volume[tank]
        rate_slopes(c[tank], water.biology, work.slopes)
        for place in range(N_ACTIVE):
            row, component = first + place, ACTIVE[place]
            a[row, row] = tanks.through + pace * volume
            if component == S_O:
                if tanks.DO[tank] > 0:
                    continue
                a[row, row] += volume * tanks.KLa[tank]
            a[row, upstream + place] -= tanks.through if tank > 0 else _returned(component, loss, water, tanks)
            for process in range(N_PROCESSES):
                if water.matrix[process, component] != 0:
                    weight = volume * water.matrix[process, component]
                    for other in range(N_ACTIVE):
                        a[row, first + other] -= weight * work.slopes[process, ACTIVE[other]]
    factorise(a, work.pivots)


@kernel
def _advance(c: Array, work: Scratch) -> float:
    """Take the step, but never to zero or below. Returns its relative size."""
    substitute(work.jacobian, work.pivots, work.step)
    size = 0.0
    for tank in range(len(c)):
        for place in range(N_ACTIVE):
            old, change = c[tank, ACTIVE[place]], work.step[tank * N_ACTIVE + place]
            c[tank, ACTIVE[place]] = max(old + change, 0.1 * old)
            size += (change / (old + 1e-3)) ** 2
    return math.sqrt(size)


@kernel
def _newton(c: Array, loss: float, water: Water, tanks: Tanks, work: Scratch, factorised: bool) -> bool:
    """Newton's method, which keeps its matrix for as long as the steps shrink fast."""
    last = 1.0
    for _ in range(40):
        _imbalance(c, loss, water, tanks, work)
        if not factorised:
            _linearise(c, loss, 0.0, water, tanks, work)
        size = _advance(c, work)
        if size < TOLERANCE:
            return True
        factorised, last = size < 0.1 * min(last, 1.0), size
    return False


@kernel
def _relax(c: Array, loss: float, water: Water, tanks: Tanks, work: Scratch, days: float) -> None:
    """Follow the tanks through time in ever longer implicit steps, which leads towards the stable state."""
    for _ in range(400):
        _imbalance(c, loss, water, tanks, work)
        _linearise(c, loss, 1 / days, water, tanks, work)
        size = _advance(c, work)
        days *= 2.0 if size < 0.5 else 1.2 if size < 2 else 0.7
        if days > 1e5:
            return


@kernel
def _would_regrow(c: Array, loss: float, water: Water, tanks: Tanks) -> bool:
    """Whether a biomass has washed out although a trace of it would grow. That root is unstable."""
    k = water.biology
    for biomass in (X_BH, X_BA):
        if c[0, biomass] < 1e-6 and water.feed[biomass] == 0:
            needed = 1.0
            for tank in range(len(c)):
                aerobic, anoxic, nitrifiers, _ = specific_rates(c[tank], k)
                net = aerobic + anoxic - k.b_H if biomass == X_BH else nitrifiers - k.b_A
                needed *= max(1 - net * tanks.volume[tank] / tanks.through, 0.0)
            if needed < 1 - loss * (1 + 1e-6) / tanks.through:
                return True
    return False


@kernel
def first_guess(c: Array, loss: float, water: Water, tanks: Tanks) -> None:
    """The textbook solution for one mixed tank at this sludge age, with both biomasses alive."""
    k, nu, feed, flow = water.biology, water.matrix, water.feed, water.Q
    total, aerobic, nitrifying = 0.0, 0.0, 0.0
    for tank in range(len(c)):
        oxygen = tanks.DO[tank] if tanks.DO[tank] > 0 else 2.0 if tanks.KLa[tank] > 0 else 0.003
        c[tank, S_O] = oxygen
        total += tanks.volume[tank]
        aerobic += tanks.volume[tank] * max(saturation(oxygen, k.K_OH), 0.5)
        nitrifying += tanks.volume[tank] * saturation(oxygen, k.K_OA)

    y_h, y_a, i_xb, recycled = -1 / nu[0, S_S], 1 / nu[2, S_NO], -nu[0, S_NH], nu[3, X_S]
    x_bh = flow * (y_h * (feed[S_S] + feed[X_S]) + feed[X_BH]) / (loss + k.b_H * total * (1 - y_h * recycled))
    decayed = k.b_H * x_bh * total
    busy = min((loss + k.b_H * total) / (k.mu_H * aerobic), 0.8)
    hydrolysed = flow * feed[X_S] + recycled * decayed
    loaded = min(hydrolysed / (k.k_h * x_bh * aerobic), 0.8)
    x_s = k.K_X * x_bh * loaded / (1 - loaded)
    organic = flow * feed[X_ND] + nu[3, X_ND] * decayed
    spare = feed[S_NH] + feed[S_ND] + (organic - i_xb * (loss * x_bh + decayed)) / flow + i_xb * feed[X_BH]
    pressed = min((loss + k.b_A * total) / (k.mu_A * nitrifying), 0.99)
    s_nh = max(min(k.K_NH * pressed / (1 - pressed), 0.9 * spare), 1e-3)
    nitrified = max(spare - s_nh, 0.01)
    for tank in range(len(c)):
        unaerated = c[tank, S_O] < 0.01
        c[tank, S_S] = k.K_S * busy / (1 - busy) * (2 if unaerated else 1)
        c[tank, X_S], c[tank, X_BH] = x_s, x_bh
        c[tank, X_BA] = flow * (y_a * nitrified + feed[X_BA]) / (loss + k.b_A * total)
        c[tank, S_NH] = s_nh + (nitrified * flow / tanks.through if unaerated else 0)
        c[tank, S_NO] = 0.3 if unaerated else nitrified * (flow / tanks.through if len(c) > 1 else 0.7)
        c[tank, S_ND] = (flow * feed[S_ND] + organic) / (k.k_a * x_bh * total + flow)
        c[tank, X_ND] = x_s * organic / hydrolysed


@kernel
def balance(c: Array, loss: float, water: Water, tanks: Tanks, work: Scratch, factorised: bool) -> bool:
    """Move `c` (tank × component) to the stable steady state, and return whether that worked."""
    for attempt in range(4):
        if attempt > 0:
            first_guess(c, loss, water, tanks)
            c[:, X_BA] += 1.0
            _relax(c, loss, water, tanks, work, 10.0 * 0.02**attempt)
        if _newton(c, loss, water, tanks, work, factorised and attempt == 0) and not _would_regrow(
            c, loss, water, tanks
        ):
            _carry_passive(c, loss, water, tanks, work)
            return True
    return False


@kernel
def _carry_passive(c: Array, loss: float, water: Water, tanks: Tanks, work: Scratch) -> None:
    """The components that no rate depends on follow from their balances directly."""
    last = len(c) - 1
    for component in PASSIVE:
        gained = water.Q * water.feed[component]
        for tank in range(len(c)):
            gained += tanks.volume[tank] * work.produced[tank, component]
        c[last, component] = gained / (loss if PARTICULATE[component] else water.Q)
        for tank in range(last):
            made = tanks.volume[tank] * work.produced[tank, component]
            c[tank, component] = (inflow(c, tank, component, loss, water, tanks) + made) / tanks.through
