"""Takács's double-exponential settler: ten layers, no reactions. Solids are g/m³, speeds m/d and flows m³/d."""

import math
from typing import Any, NamedTuple

import numpy as np

from wwtp_dash.compiled import Array, lean_kernel
from wwtp_dash.plant.numerics import secant_step
from wwtp_dash.study.process import Settler

LAYERS = 10


class Settling(NamedTuple):
    """The settler's constants. `feed` counts layers from 0 at the top.

    `assumed_effluent` is zero where the layers are modelled, and otherwise the effluent's solids. If `escapes_count`,
    the sludge age counts the solids that leave with the effluent as well as those that are wasted.
    """

    v0_max: float
    v0: float
    r_h: float
    r_p: float
    f_ns: float
    X_t: float
    feed: int
    assumed_effluent: float
    escapes_count: bool

    @classmethod
    def of(cls, s: Settler, assumed_effluent: float = 0.0, escapes_count: bool = False) -> "Settling":
        return cls(s.v0_max, s.v0, s.r_h, s.r_p, s.f_ns, s.X_t, s.feed_layer - 1, assumed_effluent, escapes_count)


class Duty(NamedTuple):
    """What the settler is asked to do.

    Wasting is set by one of `Qw` and `wasted`, and the other is zero. `wasted` is the flow of mixed liquor that
    holds as much solids as the sludge age says must leave.
    """

    Q: float
    Qr: float
    Qw: float
    wasted: float
    area: float
    mlss: float


@lean_kernel
def flux(x: float, mlss: float, s: Settling) -> float:
    """Solids (g/(m²·d)) that sink out of a layer holding `x`."""
    return _flux_and_slope(x, mlss, s)[0]


@lean_kernel
def _flux_and_slope(x: float, mlss: float, s: Settling) -> tuple[float, float]:
    settleable = x - s.f_ns * mlss
    if settleable <= 0:
        return 0.0, 0.0
    hindered, flocculent = math.exp(-s.r_h * settleable), math.exp(-s.r_p * settleable)
    speed = s.v0 * (hindered - flocculent)
    if speed >= s.v0_max:
        return s.v0_max * x, s.v0_max
    return speed * x, speed + x * s.v0 * (s.r_p * flocculent - s.r_h * hindered)


@lean_kernel
def layer_change(x: Array, mlss: float, v_up: float, v_down: float, depth: float, s: Settling, out: Array) -> None:
    """Write each layer's rate of change (g/(m³·d)) into `out`. `v_up` and `v_down` are Qef/As and (Qr + Qw)/As."""
    entering, sinking = -v_up * x[0], flux(x[0], mlss, s)
    for layer in range(LAYERS):
        if layer == LAYERS - 1:
            leaving = v_down * x[layer]
        else:
            below = flux(x[layer + 1], mlss, s)
            if layer >= s.feed:
                leaving = v_down * x[layer] + min(sinking, below)
            else:
                # The hindrance sets in over 1 % above X_t: at a sharp switch, a rising blanket stalls any integrator.
                hindered = min(max((x[layer + 1] / s.X_t - 1) / 0.01, 0.0), 1.0)
                leaving = -v_up * x[layer + 1] + sinking - hindered * max(sinking - below, 0.0)
            sinking = below
        fed = (v_up + v_down) * mlss if layer == s.feed else 0.0
        out[layer] = (entering + fed - leaving) * LAYERS / depth
        entering = leaving


@lean_kernel
def underflow(duty: Duty, effluent: float, s: Settling) -> tuple[float, float]:
    """TSSr and Qw, from the settler's overall solids balance at the given effluent solids."""
    escaping = effluent / duty.mlss
    if duty.wasted == 0:
        return duty.mlss * (duty.Q + duty.Qr - (duty.Q - duty.Qw) * escaping) / (duty.Qr + duty.Qw), duty.Qw
    if s.escapes_count:  # Where the effluent alone carries off too much, nothing is wasted.
        lost = max(duty.wasted, duty.Q * escaping)
        thickening = (duty.Q + duty.Qr - lost) / duty.Qr
        return thickening * duty.mlss, (lost - duty.Q * escaping) / (thickening - escaping)
    half = (duty.Q * (1 - escaping) + duty.Qr - duty.wasted) / (2 * duty.Qr)
    thickening = half + math.sqrt(half * half + duty.wasted * escaping / duty.Qr)
    return thickening * duty.mlss, duty.wasted / thickening


@lean_kernel
def _dilute_zone(guess: float, tssr: float, v_down: float, mlss: float, s: Settling) -> float:
    """The least x at which sinking and drawing together carry the underflow's solids: J(x) = v_down (TSSr − x)."""
    x, low, high = guess, 0.0, tssr
    for _ in range(80):
        sinking, slope = _flux_and_slope(x, mlss, s)
        excess, slope = sinking - v_down * (tssr - x), slope + v_down
        if slope <= 0:
            excess, slope = 1.0, 1e-100  # Past the first maximum, so the least root lies to the left.
        elif abs(excess) < 1e-7 * slope * x:
            return x - excess / slope
        x, low, high = secant_step(x, excess, slope, low, high)
    return x


@lean_kernel
def _thicken(dilute: float, tssr: float, v_down: float, mlss: float, s: Settling, x: Array) -> None:
    """Fill the layers from the bottom up to the feed. Each is limited by the flux of the one below, or is dilute."""
    x[LAYERS - 1] = tssr
    for layer in range(LAYERS - 2, s.feed - 1, -1):
        x[layer] = dilute
        if x[layer + 1] > dilute:
            x[layer] = max(dilute, tssr - flux(x[layer + 1], mlss, s) / v_down)


@lean_kernel
def _clarify(effluent: float, v_up: float, mlss: float, s: Settling, x: Array) -> float:
    """Fill the layers above the feed from the top down, and return what the feed layer must then hold."""
    held = effluent
    for layer in range(s.feed):
        x[layer] = held
        held = effluent + flux(min(held, s.X_t), mlss, s) / v_up
    return held


@lean_kernel
def settle(
    duty: Duty, s: Settling, x: Array, start: tuple[float, float, float]
) -> tuple[float, tuple[float, float, float]]:
    """Fill `x` with the steady layers, by shooting on the effluent's solids until both halves agree at the feed.

    Returns Qw, or nan without convergence, and a `start` for the next call on a similar duty. An overloaded settler
    has no such solution: its feed layer comes out above X_t, by more the worse the overload.
    """
    if s.assumed_effluent > 0:
        for layer in range(LAYERS):
            x[layer] = min(s.assumed_effluent, 0.9 * duty.mlss)
        x[LAYERS - 1], qw = underflow(duty, x[0], s)
        return qw, start

    unsettleable = s.f_ns * duty.mlss
    low, high = -40.0, math.log(duty.mlss - unsettleable)
    u, slope, dilute = start
    u, last_u, last_excess = min(u, high - 0.1), 0.0, 0.0
    for attempt in range(80):
        effluent = unsettleable + math.exp(u)
        tssr, qw = underflow(duty, effluent, s)
        v_down = (duty.Qr + qw) / duty.area
        dilute = _dilute_zone(min(dilute, tssr), tssr, v_down, duty.mlss, s)
        _thicken(dilute, tssr, v_down, duty.mlss, s, x)
        from_above = _clarify(effluent, (duty.Q - qw) / duty.area, duty.mlss, s, x)
        excess = math.log((from_above - unsettleable + 1e-100) / (min(x[s.feed], s.X_t) - unsettleable))
        if attempt > 0 and (excess - last_excess) * (u - last_u) > 0:
            slope = (excess - last_excess) / (u - last_u)
        if abs(excess) < 1e-10 or math.exp(high) - math.exp(low) < 1e-13 * effluent:
            return qw, (u, slope, dilute)
        last_u, last_excess = u, excess
        u, low, high = secant_step(u, excess, slope, low, high)
    return math.nan, start


def filter_outlet(solids: Any) -> Any:
    """The solids that pass a tertiary filter."""
    return np.minimum(solids, np.maximum(2.0, 0.25 * solids))


past_filter = lean_kernel(filter_outlet)
"""The same, for kernels."""


@lean_kernel
def escaping_flow(duty: Duty, qw: float, overflow: float, filtered: bool) -> float:
    """The flow of mixed liquor that holds the effluent's solids, given those of the settler's `overflow`."""
    return (duty.Q - qw) * (past_filter(overflow) if filtered else overflow) / duty.mlss


COLD_START = (1.0, 2.0, 200.0)
"""For `settle`: the log of the effluent's settleable solids, the mismatch's slope, and the dilute zone's solids."""
