"""The same plant marched through time to its steady state: slow, but it also copes with an overloaded settler."""

import numpy as np
from scipy.integrate import solve_ivp

from wwtp_dash.compiled import Array, lean_kernel
from wwtp_dash.plant.biology import OXYGEN
from wwtp_dash.plant.hydraulics import Tanks, Trains, Water, add_liquor, carried, plumb
from wwtp_dash.plant.settler import LAYERS, Duty, Settling, escaping_flow, layer_change
from wwtp_dash.plant.steady import SOLVED, States, complete, duty_of
from wwtp_dash.plant.tanks import Scratch, react, scratch

_DEPTH = 4.0  # m. It sets the pace, and cancels at the steady state.


class _GaveUp(Exception):
    """The integrator has used up its evaluations."""


def march(
    water: Water,
    settling: Settling,
    train: Trains,
    start: States | None = None,
    *,
    days: float = 5000,
    rtol: float = 1e-6,
    evaluations: int = 300_000,
) -> States:
    """The state of one design after `days`, by SciPy's BDF, from `start` or from tanks of seed sludge.

    It counts as solved only if it has come to rest.
    """
    out, k = States.blank(water, train), water.reactions
    c, tanks, work = out.tanks[0], Tanks.blank(train), scratch(k, len(train.split))
    plumb(0, water, train, tanks)
    if start is None:
        c[:], out.layers[0] = water.feed, np.geomspace(10, 1000, LAYERS)
        c[:, k.biomass], c[:, k.biomass[0]], c[:, OXYGEN] = 100, 1000, train.DO[0]
    else:
        out.tanks[:], out.layers[:] = start.tanks, start.layers
    budget = iter(range(evaluations))

    def change(_: float, y: Array) -> Array:
        y, rate = np.ascontiguousarray(y), np.empty(len(y))
        now, rising = (one[:-LAYERS].reshape(c.shape) for one in (y, rate))
        _change(now, y[-LAYERS:], rising, rate[-LAYERS:], water, settling, train, tanks, work)
        return rate

    def limited(time: float, y: Array) -> Array:
        if next(budget, None) is None:
            raise _GaveUp
        return change(time, y)

    y = np.concatenate([c.ravel(), out.layers[0]])
    try:
        y = solve_ivp(limited, (0, days), y, "BDF", t_eval=[days], rtol=rtol, atol=rtol * 1e-2).y
    except (_GaveUp, ValueError):
        return out
    if len(y) == 0:
        return out
    y = np.maximum(y[:, 0], 0)
    c[:], out.layers[0] = y[:-LAYERS].reshape(c.shape), y[-LAYERS:]
    duty = duty_of(0, c, water, train)
    qw, loss = _wasting(duty, out.layers[0], settling)
    complete(0, qw, water, tanks, work, out)
    lost = (qw * y[-1] + (water.Q - qw) * y[-LAYERS]) / duty.mlss
    drift = np.abs(change(0, y)[:-LAYERS]) / (y[:-LAYERS] + 1)
    if abs(lost / loss - 1) < 100 * rtol and drift.max() < 1000 * rtol:
        out.status[0] = SOLVED
    return out


@lean_kernel
def _wasting(duty: Duty, layers: Array, s: Settling) -> tuple[float, float]:
    """Qw, and the loss of solids as the tanks see it."""
    thickening, escaping = layers[LAYERS - 1] / duty.mlss, layers[0] / duty.mlss * s.escapes_count
    wanted = (duty.wasted - duty.Q * escaping) / (thickening - escaping)
    return min(max(wanted, 0.0), duty.Q) if duty.wasted > 0 else duty.Qw, duty.Q + duty.Qr * (1 - thickening)


@lean_kernel
def _change(
    c: Array,
    layers: Array,
    rate: Array,
    layer_rate: Array,
    water: Water,
    s: Settling,
    train: Trains,
    tanks: Tanks,
    work: Scratch,
) -> None:
    """Write the rate of change of the tanks' components, and of the layers."""
    k, duty = water.reactions, duty_of(0, c, water, train)
    qw, loss = _wasting(duty, layers, s)
    tanks.escaping[0] = escaping_flow(duty, qw, layers[0], train.filtered)
    layer_change(layers, duty.mlss, (duty.Q - qw) / duty.area, (duty.Qr + qw) / duty.area, _DEPTH, s, layer_rate)
    for tank in range(len(c)):
        react(c[tank], k, work.rho[tank], work.produced[tank])
        carried(c, tank, water.Q - loss, k.particulate, tanks, rate[tank])
        if tank == 0:
            add_liquor(c, loss, tanks, rate[tank])
        for component in range(len(water.feed)):
            rate[tank, component] = rate[tank, component] / tanks.volume[tank] + work.produced[tank, component]
        rate[tank, OXYGEN] += tanks.KLa[tank] * (water.SO_sat - c[tank, OXYGEN])
        if tanks.DO[tank] > 0:
            rate[tank, OXYGEN] = 0
