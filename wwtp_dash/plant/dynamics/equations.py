"""The whole plant's rate of change, built on the steady state's rate and flux functions.

The state is a table with a column for each component. Its rows are the tanks, the settler's layers, the settler's
sludge, and running totals.

Solubles move through the layers with the water. Solids move as one total, which the layers keep in the `TOTAL`
column. The solids that pass through the settler have the feed's make-up. What it stores keeps its own, in `SLUDGE`,
until it is released: otherwise nitrogen would appear and vanish in the store.
"""

from typing import NamedTuple

from numba.np.unsafe.ndarray import to_fixed_tuple

from wwtp_dash.compiled import Array, kernel
from wwtp_dash.plant.asm1 import N_COMPONENTS, N_PROCESSES, PARTICULATE, S_O, X_I, Biology, rates, solids
from wwtp_dash.plant.settler import LAYERS, Settling, layer_change

SLUDGE, DISCHARGED, WASTED, TURNOVER = -4, -3, -2, -1
"""The last rows: the mean particulates over the settler (g/m³), then the totals since the start (g) of each component
in the effluent and in the waste sludge, and of each process."""
TOP = SLUDGE - LAYERS
BOTTOM = SLUDGE - 1
TOTAL = X_I
EFFLUENT = 2

FLOW, SATURATION, MOST_TRANSFER, LOADS = range(4)
BIOLOGY = LOADS + N_COMPONENTS
N_CONSTANTS = len(Biology._fields)
"""The columns of the forcing: inflow (m³/d), oxygen saturation, the blowers' Σ KLa·V, the loads (g/d), the biology."""

AIR_RESPONSE = 300.0
"""How fast (1/d) the air brings the oxygen back to its set point: in about five minutes."""


class Works(NamedTuple):
    """One plant as built and set. A tank holds its `DO` if that is above zero, and otherwise gets its `KLa`.

    A settler that is not `conserving` follows BSM1's convention: all its sludge has the feed's make-up of the moment.
    """

    volume: Array
    KLa: Array
    DO: Array
    Qr: float
    Qa: float
    Qw: float
    area: float
    depth: float
    settling: Settling
    matrix: Array
    conserving: bool = True


@kernel
def change(y: Array, now: Array, works: Works, spare: Array, out: Array) -> None:
    """Write the state's rate of change (per day) into `out`, for `now`, a row of forcing.

    `spare` is scratch, and is left with the effluent's components in its row `EFFLUENT`.
    """
    k = Biology(*to_fixed_tuple(now[BIOLOGY:], N_CONSTANTS))  # type: ignore[call-arg]
    flow, last = now[FLOW], len(works.volume) - 1
    wasted = min(works.Qw, flow)
    up, down, through = flow - wasted, works.Qr + wasted, flow + works.Qr + works.Qa
    feed, layer_volume = TOP + works.settling.feed, works.area * works.depth / LAYERS
    mlss, leaving = solids(y[last], k), up * y[TOP, TOTAL] + down * y[BOTTOM, TOTAL]
    passing = min((up + down) * mlss / leaving, 1.0) if works.conserving else 1.0
    of_feed, of_store = passing / mlss, (1 - passing) / solids(y[SLUDGE], k)

    for i in range(N_COMPONENTS):
        if PARTICULATE[i]:
            share = of_feed * y[last, i] + of_store * y[SLUDGE, i]
            effluent, underflow = share * y[TOP, TOTAL], share * y[BOTTOM, TOTAL]
            out[SLUDGE, i] = ((up + down) * y[last, i] - share * leaving) / (LAYERS * layer_volume)
        else:
            effluent, underflow = y[TOP, i], y[BOTTOM, i]
            for row in range(TOP, feed):
                out[row, i] = up / layer_volume * (y[row + 1, i] - y[row, i])
            out[feed, i] = (up + down) / layer_volume * (y[last, i] - y[feed, i])
            for row in range(feed + 1, SLUDGE):
                out[row, i] = down / layer_volume * (y[row - 1, i] - y[row, i])
        out[DISCHARGED, i], out[WASTED, i], out[TURNOVER, i] = up * effluent, wasted * underflow, 0.0
        spare[EFFLUENT, i] = effluent
        entering = now[LOADS + i] + works.Qr * underflow + works.Qa * y[last, i]
        for tank in range(last + 1):
            out[tank, i] = (entering - through * y[tank, i]) / works.volume[tank]
            entering = through * y[tank, i]

    for layer in range(LAYERS):
        spare[0, layer] = y[TOP + layer, TOTAL]
    layer_change(spare[0], mlss, up / works.area, down / works.area, works.depth, works.settling, spare[1])
    for layer in range(LAYERS):
        out[TOP + layer, TOTAL] = spare[1, layer]

    for tank in range(last + 1):
        for i in range(N_COMPONENTS):
            spare[0, i] = max(y[tank, i], 0.0)  # A trial step may overshoot zero, past the pole of a Monod term.
        rho = rates(spare[0], k)
        for process in range(N_PROCESSES):
            rate = rho[process]
            out[TURNOVER, process] += works.volume[tank] * rate
            for i in range(N_COMPONENTS):
                out[tank, i] += works.matrix[process, i] * rate
        deficit = now[SATURATION] - y[tank, S_O]
        if works.DO[tank] > 0:
            wanted = AIR_RESPONSE * (works.DO[tank] - y[tank, S_O]) - out[tank, S_O]
            out[tank, S_O] += max(min(wanted, now[MOST_TRANSFER] / works.volume[tank] * deficit), 0.0)
        else:
            out[tank, S_O] += works.KLa[tank] * deficit
