"""The same plant marched through time to its steady state: slow, but it also copes with an overloaded settler."""

import numpy as np
from scipy.integrate import solve_ivp

from wwtp_dash.compiled import Array, kernel
from wwtp_dash.plant.asm1 import N_COMPONENTS, S_O, X_BA, X_BH, reaction
from wwtp_dash.plant.settler import LAYERS, Duty, Settling, layer_change
from wwtp_dash.plant.steady import SOLVED, States, Trains, blank_states, complete, duty_of, tanks_of
from wwtp_dash.plant.tanks import Water, inflow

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
    """The state of one design after `days`, by SciPy's BDF, from `start` or from a tank of seed sludge.

    It counts as solved only if it has come to rest.
    """
    out = blank_states(1, train.volume.shape[1])
    if start is None:
        out.tanks[0], out.layers[0] = water.feed, np.geomspace(10, 1000, LAYERS)
        out.tanks[0, :, X_BH], out.tanks[0, :, X_BA], out.tanks[0, :, S_O] = 1000, 100, train.DO[0]
    else:
        out.tanks[:], out.layers[:] = start.tanks, start.layers
    budget = iter(range(evaluations))

    def change(_: float, y: Array) -> Array:
        if next(budget, None) is None:
            raise _GaveUp
        return _change(np.ascontiguousarray(y), water, settling, train)

    y = np.concatenate([out.tanks.ravel(), out.layers[0]])
    try:
        y = solve_ivp(change, (0, days), y, "BDF", t_eval=[days], rtol=rtol, atol=rtol * 1e-2).y
    except (_GaveUp, ValueError):
        return out
    if len(y) == 0:
        return out
    y = np.maximum(y[:, 0], 0)
    out.tanks[0], out.layers[0] = y[:-LAYERS].reshape(-1, N_COMPONENTS), y[-LAYERS:]
    duty = duty_of(0, out.tanks[0], water, train)
    qw, loss = _wasting(duty, out.layers[0])
    complete(0, loss, qw, water, tanks_of(0, water, train), out)
    carried = (qw * y[-1] + (water.Q - qw) * y[-LAYERS]) / duty.mlss
    drift = np.abs(_change(y, water, settling, train)[:-LAYERS]) / (y[:-LAYERS] + 1)
    if abs(carried / loss - 1) < 100 * rtol and drift.max() < 1000 * rtol:
        out.status[0] = SOLVED
    return out


@kernel
def _wasting(duty: Duty, layers: Array) -> tuple[float, float]:
    """Qw, and the loss of solids as the tanks see it."""
    thickening = layers[LAYERS - 1] / duty.mlss
    qw = min(duty.wasted / thickening, duty.Q) if duty.wasted > 0 else duty.Qw
    return qw, duty.Q + duty.Qr * (1 - thickening)


@kernel
def _change(y: Array, water: Water, s: Settling, train: Trains) -> Array:
    """The rate of change of the tanks' components, followed by the layers'."""
    out = np.empty_like(y)
    c, rate = y[:-LAYERS].reshape(-1, N_COMPONENTS), out[:-LAYERS].reshape(-1, N_COMPONENTS)
    tanks, duty = tanks_of(0, water, train), duty_of(0, c, water, train)
    qw, loss = _wasting(duty, y[-LAYERS:])
    layer_change(
        y[-LAYERS:], duty.mlss, (duty.Q - qw) / duty.area, (duty.Qr + qw) / duty.area, _DEPTH, s, out[-LAYERS:]
    )
    for tank in range(len(c)):
        reaction(c[tank], water.biology, water.matrix, rate[tank])
        for component in range(N_COMPONENTS):
            gain = inflow(c, tank, component, loss, water, tanks) - tanks.through * c[tank, component]
            rate[tank, component] += gain / tanks.volume[tank]
        rate[tank, S_O] += tanks.KLa[tank] * (water.SO_sat - c[tank, S_O])
        if tanks.DO[tank] > 0:
            rate[tank, S_O] = 0
    return out
