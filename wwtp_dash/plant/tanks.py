"""The steady state of the tanks, for a given loss of solids or a given sludge age."""

import math
import threading
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from wwtp_dash.compiled import Array, inlined, lean_kernel
from wwtp_dash.plant.biology import OXYGEN, Load, Reactions, first_guess, rate_slopes, rates, restrain, solids
from wwtp_dash.plant.chain import Chain, factorise, fill, substitute
from wwtp_dash.plant.hydraulics import Tanks, Water, add_liquor, carried, mixing_matrix, wasted_flow
from wwtp_dash.plant.numerics import solve_unpivoted
from wwtp_dash.plant.rows import blank_rows, product

TOLERANCE = 1e-10
MOST_WASTED = 0.999
"""Of the inflow."""

COLD, GIVEN, FACTORISED = range(3)
"""How to start: from the first guess, from the state given, or from that and the last solve's matrix too."""

_STEEP = 3.0
"""A step that asks for a fall of this many times a value was too long."""
_KINK = 1e-5
"""A component that may change its sign does so only from this near zero, where the rates have a kink."""


class Pace(NamedTuple):
    """A way through time: the first step (d), its growth, and the most steps.

    A step leaves at least a `floor` of each value. Falls are measured against the value plus a `trace`, and Newton's
    method takes over once steps are `near` to nothing, and makes at most so many `matrices`. A component that
    comes back from below zero is set to `landing`. Where the growth that it allows makes more of it, that has to be
    well clear of zero, or an implicit step would turn it back.
    """

    days: float
    growth: float
    steps: int
    floor: float
    trace: float
    near: float
    matrices: int
    landing: float = 0.1 * _KINK


_NEWTON = Pace(math.inf, 1.0, 0, 0.1, 1.0, 0.0, 40)
_STIFF_NEWTON = _NEWTON._replace(matrices=8)
_PACES = (
    Pace(2.0, 4.0, 30, 0.2, 1e-2, 0.2, 20),
    Pace(0.1, 2.0, 120, 0.3, 1e-7, 1e-2, 70),
    Pace(0.01, 1.3, 300, 0.5, 1e-2, 1e-3, 120),
    Pace(0.01, 1.3, 600, 0.05, 1e-6, 1e-5, 170),
    Pace(0.001, 1.1, 600, 0.05, 1e-6, 1e-5, 50, landing=0.2),
)
"""To be tried in turn. The first nearly always does; the others are for a biomass or a buffer that is running out."""


class Scratch(NamedTuple):
    """Work space. `jacobian` stays factorised from one solve to the next.

    `rho` and `produced` have the rates of the processes and of the components in each tank, as last worked out.
    `loss` holds one number, which follows the tanks' contents where a sludge age sets it.
    """

    jacobian: Chain
    step: Array
    slopes: Array
    rho: Array
    produced: Array
    mixing: Array
    columns: Array
    feed: Array
    loss: Array


def scratch(reactions: Reactions, tanks: int) -> Scratch:
    """The calling thread's own, which it gets again the next time."""
    return _scratch(threading.get_ident(), reactions.model, *reactions.matrix.shape, reactions.active, tanks)


@lru_cache(64)
def _scratch(thread: int, model: int, processes: int, components: int, active: int, tanks: int) -> Scratch:
    return Scratch(
        Chain.blank(tanks, active),
        blank_rows(tanks, active),
        blank_rows(processes, active),
        np.empty((tanks, processes)),
        blank_rows(tanks, components),
        np.empty((tanks, tanks)),
        np.zeros((tanks, components - active)),
        np.empty(components),
        np.empty(1),
    )


@lean_kernel
def react(c: Array, k: Reactions, rho: Array, produced: Array) -> None:
    """Write the rates of the processes and of the components, for the contents `c` of one tank."""
    rates(k.model, k.constants, c, rho)
    product(produced, 1.0, rho, k.rows)


@lean_kernel
def aged_loss(c: Array, age: float, content: Array, volume: Array) -> float:
    """The flow from the last tank that would carry off all the tanks' solids within the sludge `age`."""
    held = 0.0
    for tank in range(len(c)):
        held += volume[tank] * solids(c[tank], content)
    return held / (age * solids(c[len(c) - 1], content))


@lean_kernel
def carry_passive(c: Array, particulate: bool, water: Water, tanks: Tanks, work: Scratch) -> None:
    """The solubles or the particulates that no rate depends on follow from their balances directly."""
    k = water.reactions
    mixing_matrix((water.Q - work.loss[0]) * particulate, tanks, work.mixing)
    if particulate and len(tanks.liquor):
        work.mixing[0, len(c) - 1] -= wasted_flow(work.loss[0], tanks) * tanks.liquor[-1, -1]
    for tank in range(len(c)):
        for place, component in enumerate(range(k.active, len(water.feed))):
            work.columns[tank, place] = (
                tanks.load[tank, component] + tanks.volume[tank] * work.produced[tank, component]
            )
    solve_unpivoted(work.mixing, work.columns)
    for tank in range(len(c)):
        for place, component in enumerate(range(k.active, len(water.feed))):
            if k.particulate[component] == particulate:
                c[tank, component] = work.columns[tank, place]


@lean_kernel
def _linearise(c: Array, days: float, water: Water, tanks: Tanks, work: Scratch) -> None:
    """Factorise the matrix of an implicit step of so many `days`. An endless one gives Newton's method."""
    k, chain, last = water.reactions, work.jacobian, len(c) - 1
    for tank in range(len(c)):
        own, volume, free = chain.blocks[tank, tank], tanks.volume[tank], tanks.DO[tank] == 0
        rate_slopes(k.model, k.constants, c[tank], work.rho[tank], work.slopes)
        for component in range(k.active):
            product(own[component], -volume, work.slopes[:, component], k.rows)
        for component in range(k.active):
            own[component, OXYGEN] *= free
            own[component, component] += tanks.through[tank] + volume / days
        own[OXYGEN, OXYGEN] += volume * tanks.KLa[tank]
        for other in range(max(tank - 1, 0), len(c)):
            chain.filled[tank, other] = other == tank
            flow = tanks.flows[tank, other]
            kept = (water.Q - work.loss[0]) * (tank == tanks.return_to) * (other == last)
            if other < tank:
                for component in range(k.active):
                    chain.passed[tank, component] = flow * (free or component != OXYGEN)
            elif flow != 0 or kept != 0:
                fill(chain, tank, other)
                for component in range(k.active):
                    brought = flow * (free or component != OXYGEN) + kept * k.particulate[component]
                    chain.blocks[tank, other, component, component] -= brought
    if len(tanks.liquor):
        fill(chain, 0, last)
        wasted, block = wasted_flow(work.loss[0], tanks), chain.blocks[0, last]
        for source in range(k.active):
            for component in range(k.active):
                block[source, component] -= wasted * tanks.liquor[component, source]
    factorise(chain)


@inlined
def _step(
    c: Array, age: float, days: float, pace: Pace, fresh: bool, water: Water, tanks: Tanks, work: Scratch
) -> tuple[float, float]:
    """Take one implicit step of so many `days`, with a `fresh` matrix or the last one.

    Returns the step's relative size, and the largest fall that it asked for.
    """
    k, size, fall = water.reactions, 0.0, 0.0
    for tank in range(len(c)):
        react(c[tank], k, work.rho[tank], work.produced[tank])
    if age > 0:
        carry_passive(c, True, water, tanks, work)
        loss = min(aged_loss(c, age, k.solids, tanks.volume), MOST_WASTED * water.Q)
        size, work.loss[0] = (loss / work.loss[0] - 1) ** 2, loss
    for tank in range(len(c)):
        gain = work.step[tank, : k.active]
        carried(c, tank, water.Q - work.loss[0], k.particulate, tanks, gain)
        for component in range(k.active):
            gain[component] += tanks.volume[tank] * work.produced[tank, component]
        aerated = gain[OXYGEN] + tanks.volume[tank] * tanks.KLa[tank] * (water.SO_sat - c[tank, OXYGEN])
        gain[OXYGEN] = 0 if tanks.DO[tank] > 0 else aerated
    add_liquor(c, work.loss[0], tanks, work.step[0, : k.active])
    if fresh:
        _linearise(c, days, water, tanks, work)
    substitute(work.jacobian, work.step)
    for tank in range(len(c)):
        for component in range(k.active):
            old, change = c[tank, component], work.step[tank, component]
            if component == k.signed and old < _KINK:
                c[tank, component] = pace.landing if old <= 0 < old + change else old + change
                fall = max(fall, _STEEP * (old > 0 > old + change))
            else:
                c[tank, component] = max(old + change, pace.floor * old)
                if -change > fall * (old + pace.trace):
                    fall = -change / (old + pace.trace)
            size += (change / (abs(old) + 1e-3)) ** 2
        restrain(k.model, k.constants, c[tank])
    return math.sqrt(size), fall


@inlined
def _iterate(
    c: Array, age: float, pace: Pace, factorised: bool, enough: float, water: Water, tanks: Tanks, work: Scratch
) -> float:
    """Follow the tanks through time in ever longer implicit steps, which leads towards the stable state.

    Then end with Newton's method, which keeps its matrix for as long as the steps shrink fast. Returns as `balance`.
    """
    days, steps, matrices, last = pace.days, pace.steps, pace.matrices, 1.0
    while steps > 0 or factorised or matrices > 0:
        size, fall = _step(c, age, days, pace if steps > 0 else _NEWTON, not factorised, water, tanks, work)
        if steps > 0:
            factorised = size < pace.near and fall < 1 and days > 1000
            steps = 0 if factorised else steps - 1
            factor = 0.5 if fall >= _STEEP else 1.0 if fall >= 1 else pace.growth if size >= 0.2 else pace.growth**2
            days = min(days * factor, 1e5) if steps > 0 else math.inf
        elif size < enough:
            return math.nan if _would_regrow(c, water, tanks, work) else size
        else:
            matrices -= not factorised
            factorised, last = size < 0.2 * min(last, 1.0), size
    return math.nan


@lean_kernel
def _would_regrow(c: Array, water: Water, tanks: Tanks, work: Scratch) -> bool:
    """Whether a biomass has washed out although a trace of it would grow. That root is unstable.

    A trace dies away if the matrix of its losses has only positive pivots.
    """
    k, a = water.reactions, work.mixing
    for biomass in k.biomass:
        if c[0, biomass] < 1e-6 and water.feed[biomass] == 0:
            mixing_matrix(water.Q - work.loss[0] * (1 + 1e-6), tanks, a)
            for tank in range(len(c)):
                rate_slopes(k.model, k.constants, c[tank], work.rho[tank], work.slopes)
                for process in range(len(k.matrix)):
                    a[tank, tank] -= tanks.volume[tank] * k.matrix[process, biomass] * work.slopes[process, biomass]
            if not solve_unpivoted(a, work.columns):
                return True
    return False


@lean_kernel
def _guess(c: Array, seed: float, water: Water, tanks: Tanks, work: Scratch) -> None:
    """The biology's first guess with a `seed` of each biomass, and with the solids spread as inert ones would be."""
    k, most, last = water.reactions, 0.0, len(c) - 1
    for component in range(len(work.feed)):
        work.feed[component] = 0
        for tank in range(len(c)):
            work.feed[component] += tanks.load[tank, component] / water.Q
    for tank in range(len(c)):
        c[tank, OXYGEN] = tanks.DO[tank] if tanks.DO[tank] > 0 else 2.0 if tanks.KLa[tank] > 0 else 0.003
        most, work.columns[tank, 0] = max(most, tanks.through[tank]), tank == 0
    first_guess(k.model, k.constants, k.matrix, Load(water.Q, most, work.feed, tanks.volume, work.loss[0]), c)
    mixing_matrix(water.Q - work.loss[0], tanks, work.mixing)
    solve_unpivoted(work.mixing, work.columns)
    for tank in range(len(c)):
        for biomass in k.biomass:
            c[tank, biomass] += seed
        for component in range(k.active):
            if k.particulate[component]:
                c[tank, component] *= work.columns[tank, 0] / work.columns[last, 0]


@inlined
def balance(c: Array, age: float, start: int, enough: float, water: Water, tanks: Tanks, work: Scratch) -> float:
    """Move `c` (tank × component) to the stable steady state, until a step is small `enough`.

    Returns that step's relative size, or nan if there was none. It holds `work.loss`, unless there is a sludge `age` to
    set that. The passive solubles are left to the caller.
    """
    stiff, loss = water.reactions.stiff, work.loss[0]
    for tank in range(len(c)):
        if tanks.DO[tank] > 0:
            c[tank, OXYGEN] = tanks.DO[tank]
    size, newton = math.nan, _STIFF_NEWTON if stiff else _NEWTON
    unseeded = 0 if stiff else -1  # Attempt -1 is Newton's method alone, which a stiff biology needs a near start for.
    for attempt in range(unseeded if start == COLD else -1, len(_PACES)):
        if attempt >= 0 or start == COLD:
            work.loss[0] = loss
            _guess(c, 0.0 if attempt == unseeded else 1.0, water, tanks, work)
        pace = newton if attempt < 0 else _PACES[attempt]
        size = _iterate(c, age, pace, attempt < 0 and start == FACTORISED, enough, water, tanks, work)
        if size < enough:
            break
    if size > TOLERANCE:  # The rates are those from before the step.
        for tank in range(len(c)):
            react(c[tank], water.reactions, work.rho[tank], work.produced[tank])
    carry_passive(c, True, water, tanks, work)
    return size
