"""Step 3: the return and waste flows that make an index least under the essential bounds.

The biology feels the two flows only through the sludge age, and everything else is algebra. So the search is a scan of
the whole range of sludge ages, each with its best return ratio, that then closes in on the best. It needs no starting
point and is not misled by the kinks where nitrifiers or predators wash out.
"""

import numpy as np

from wwtp_dash.biofilm.bounds import essential
from wwtp_dash.biofilm.performance import perform, removal_in
from wwtp_dash.biofilm.steady import Array
from wwtp_dash.biofilm.works import Pretreated, Reactors, Tanks

SCAN = 33
AGE_ROUNDS, AGE_POINTS = 4, 17  # Each round narrows eightfold, which leaves the sludge age within 0.01 %.
RATIO_ROUNDS, RATIO_POINTS = 3, 65


def best_flows(reactors: Reactors, water: Pretreated, settlers: int, removal: float) -> tuple[Tanks, float] | None:
    """The best tank and its return ratio. Where no flows meet the bounds, the nearest; None if no tank converges.

    Flows that keep the COD `removal` come before those that do not, or the cheapest way would be to treat less.
    """
    flow, escape = reactors.study.influent.flow, reactors.study.works.escape
    outflow = flow * np.geomspace(escape * 1.001, 0.99, SCAN)  # From wasting next to nothing to wasting nearly all.
    best = None
    for _ in range(1 + AGE_ROUNDS):
        tanks = reactors.tanks(water.outlet, outflow, best[0] if best else None)
        if not tanks.converged.any():
            break
        ratio, excess, index = _best_ratios(reactors, water, tanks, settlers)
        lost = np.maximum(removal - removal_in(reactors.study, tanks.contents), 0.0)
        row = int(np.lexsort((index, lost, np.where(tanks.converged, excess, np.inf)))[0])
        best = tanks.only(row), float(ratio[row])
        outflow = np.geomspace(outflow[max(row - 1, 0)], outflow[min(row + 1, len(outflow) - 1)], AGE_POINTS)
    return best


def _best_ratios(reactors: Reactors, water: Pretreated, tanks: Tanks, settlers: int) -> tuple[Array, Array, Array]:
    """For each tank: its best return ratio, by how much that breaks the bounds, and its index."""
    study, rows = reactors.study, np.arange(len(tanks.outflow))
    low, high = np.full(len(rows), study.essential.R_min), np.full(len(rows), study.essential.R_max)
    for _ in range(RATIO_ROUNDS):
        ratios = np.linspace(low, high, RATIO_POINTS, axis=1)
        with np.errstate(all="ignore"):  # Tanks that did not converge hold anything, and are never chosen.
            values = perform(study, water, tanks, ratios, settlers).values
            excess = np.sum([np.maximum(-bound.margin, 0 * ratios) for bound in essential(study, values).values()], 0)
        index = values[study.search.objective]
        best = np.lexsort((index, excess))[:, 0]
        low, high = ratios[rows, np.maximum(best - 1, 0)], ratios[rows, np.minimum(best + 1, RATIO_POINTS - 1)]
    return ratios[rows, best], excess[rows, best], index[rows, best]
