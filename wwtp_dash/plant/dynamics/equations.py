"""The whole plant's rate of change, built on the steady state's rate and flux functions.

The state is a table with a column for each component. Its rows are the tanks, the settler's layers, the settler's
sludge, and running totals.

Solubles move through the layers with the water. Solids move as one total, which the layers keep in the `TOTAL`
column. The solids that pass through the settler have the feed's make-up. What it stores keeps its own, in `SLUDGE`,
until it is released: otherwise nitrogen would appear and vanish in the store.
"""

from typing import NamedTuple

import numpy as np

from wwtp_dash.compiled import Array, lean_kernel
from wwtp_dash.plant.biology import OXYGEN, Reactions, rates, solids
from wwtp_dash.plant.hydraulics import route
from wwtp_dash.plant.rows import add, blank_rows
from wwtp_dash.plant.settler import LAYERS, Settling, layer_change, past_filter

SLUDGE, DISCHARGED, WASTED, TURNOVER = -5, -4, -3, -2
"""The last rows: the mean particulates over the settler (g/m³), then the totals since the start (g) of each component
in the effluent and in the waste sludge with the filter's catch, and over two rows, of each process."""
TOP = SLUDGE - LAYERS
BOTTOM = SLUDGE - 1
TOTAL = -1
"""Every biology's last component is a particulate, for which the layers have no use."""

FLOW, SATURATION, MOST_TRANSFER, LOADS = range(4)
"""The columns of the forcing: inflow (m³/d), oxygen saturation, the blowers' Σ KLa·V, and the loads (g/d). The
biology's constants follow those."""

AIR_RESPONSE = 300.0
"""How fast (1/d) the air brings the oxygen back to its set point: in about five minutes."""


class Works(NamedTuple):
    """One plant as built and set. A tank holds its `DO` if that is above zero, and otherwise gets its `KLa`.

    The pumps and doses are as in `Trains`. A filter takes up to the flow `filtered`, and the rest goes round it.

    A settler that is not `conserving` follows BSM1's convention: all its sludge has the feed's make-up of the moment.
    """

    volume: Array
    KLa: Array
    DO: Array
    recycled: Array
    dosed: Array
    split: Array
    return_to: int
    Qr: float
    Qw: float
    area: float
    depth: float
    filtered: float
    settling: Settling
    reactions: Reactions
    conserving: bool = True


class Spare(NamedTuple):
    """Work space. `change` leaves the effluent's components in it. The last is padded for `add`."""

    effluent: Array
    underflow: Array
    present: Array
    rho: Array
    layers: Array
    flows: Array
    through: Array
    gained: Array

    @classmethod
    def blank(cls, works: Works) -> "Spare":
        (processes, components), tanks = works.reactions.matrix.shape, len(works.volume)
        shapes = *(components,) * 3, processes, (2, LAYERS), (tanks, tanks), tanks
        return cls._make([*map(np.zeros, shapes), blank_rows(components)])


@lean_kernel
def change(y: Array, now: Array, works: Works, spare: Spare, out: Array) -> None:
    """Write the state's rate of change (per day) into `out`, for `now`, a row of forcing."""
    k, count = works.reactions, y.shape[1]
    flow, last = now[FLOW], len(works.volume) - 1
    wasted = min(works.Qw, flow)
    up, down = flow - wasted, works.Qr + wasted
    feed, layer_volume = works.settling.feed, works.area * works.depth / LAYERS
    layers, moving = y[TOP:], out[TOP:]
    mlss, leaving = solids(y[last], k.solids), up * y[TOP, TOTAL] + down * y[BOTTOM, TOTAL]
    passing = min((up + down) * mlss / leaving, 1.0) if works.conserving else 1.0
    of_feed, of_store = passing / mlss, (1 - passing) / solids(y[SLUDGE], k.solids)
    caught = 0.0
    if works.filtered > 0:
        caught = (y[TOP, TOTAL] - past_filter(y[TOP, TOTAL])) * works.filtered / max(up, works.filtered)

    for i in range(count):
        if k.particulate[i]:
            share = of_feed * y[last, i] + of_store * y[SLUDGE, i]
            effluent, underflow, catch = share * (y[TOP, TOTAL] - caught), share * y[BOTTOM, TOTAL], share * caught
            out[SLUDGE, i] = ((up + down) * y[last, i] - share * leaving) / (LAYERS * layer_volume)
        else:
            effluent, underflow, catch = y[TOP, i], y[BOTTOM, i], 0.0
            above = 0.0
            for layer in range(LAYERS):  # A loop of known length is unrolled, and one that ends at the feed is not.
                here = layers[layer, i]
                if layer < feed:
                    moving[layer, i] = up / layer_volume * (layers[layer + 1, i] - here)
                elif layer == feed:
                    moving[layer, i] = (up + down) / layer_volume * (y[last, i] - here)
                else:
                    moving[layer, i] = down / layer_volume * (above - here)
                above = here
        out[DISCHARGED, i], out[WASTED, i] = up * effluent, wasted * underflow + up * catch
        spare.effluent[i], spare.underflow[i] = effluent, underflow

    held, rising = spare.layers[0], spare.layers[1]
    for layer in range(LAYERS):
        held[layer] = y[TOP + layer, TOTAL]
    layer_change(held, mlss, up / works.area, down / works.area, works.depth, works.settling, rising)
    for layer in range(LAYERS):
        out[TOP + layer, TOTAL] = rising[layer]

    route(flow, works.split, works.Qr, works.return_to, works.recycled, spare.flows, spare.through)
    spare.flows[works.return_to, last] -= works.Qr  # The return sludge comes from the settler's floor.
    gained = spare.gained
    for tank in range(last + 1):
        volume, own, returned = works.volume[tank], y[tank], works.Qr * (tank == works.return_to)
        for i in range(count):
            spare.present[i] = max(own[i], 0.0)  # A trial step may overshoot zero, past the pole of a Monod term.
            gained[i] = works.dosed[tank, i] + returned * spare.underflow[i] - spare.through[tank] * own[i]
        rates(k.model, now[LOADS + count :], spare.present, spare.rho)
        add(gained, works.split[tank], now[LOADS:])
        for other in range(last + 1):
            if spare.flows[tank, other] != 0:
                add(gained, spare.flows[tank, other], y[other])
        for process in range(len(spare.rho)):
            turnover = volume * spare.rho[process]
            totals, column = (out[TURNOVER], process) if process < count else (out[TURNOVER + 1], process - count)
            totals[column] = turnover + (totals[column] if tank else 0.0)
            add(gained, turnover, k.rows[process])
        for i in range(count):
            out[tank, i] = gained[i] * (1 / volume)
    _aerate(y, now[SATURATION], now[MOST_TRANSFER], works.volume, works.KLa, works.DO, spare.through, out)


@lean_kernel
def _aerate(
    y: Array, saturation: float, most: float, volume: Array, fixed: Array, set_point: Array, asked: Array, out: Array
) -> None:
    """Add the air's oxygen to `out`. The tanks share the blowers: if they ask too much, each gets less alike."""
    total = 0.0
    for tank in range(len(volume)):
        deficit, asked[tank] = saturation - y[tank, OXYGEN], 0.0
        if set_point[tank] == 0:
            out[tank, OXYGEN] += fixed[tank] * deficit
        elif deficit > 0:
            asked[tank] = max(AIR_RESPONSE * (set_point[tank] - y[tank, OXYGEN]) - out[tank, OXYGEN], 0.0)
            total += asked[tank] * volume[tank] / deficit
    given = most / total if total > most else 1.0
    for tank in range(len(volume)):
        out[tank, OXYGEN] += given * asked[tank]
