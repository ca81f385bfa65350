"""The IWA Benchmark Simulation Model no. 1 in open loop, through the same solver as every design."""

import numpy as np

from wwtp_dash.plant.asm1 import biology_at, solids, stoichiometry
from wwtp_dash.plant.balances import outlets
from wwtp_dash.plant.settler import Settling
from wwtp_dash.plant.steady import States, Trains, solve
from wwtp_dash.plant.tanks import Water
from wwtp_dash.study.influent import COMPONENTS
from wwtp_dash.study.process import Kinetics, Settler

# The `practice` defaults are the benchmark's, but it has no ammonium switch and takes TSS as 0.75 × COD.
KINETICS = Kinetics(K_NHH=0.0, icv=1 / 0.75)

DEPTH = 4.0
WATER = Water(
    18446.0,
    np.array([30, 69.5, 51.2, 202.32, 28.17, 0, 0, 0, 0, 31.56, 6.95, 10.59, 7, 0]),
    biology_at(KINETICS, KINETICS.T_ref),
    stoichiometry(KINETICS),
    8.0,
)
SETTLING = Settling.of(Settler())
TRAIN = Trains(
    volume=np.array([[1000.0, 1000, 1333, 1333, 1333]]),
    KLa=np.array([[0.0, 0, 240, 240, 84]]),
    DO=np.zeros((1, 5)),
    Qr=np.array([18446.0]),
    Qa=np.array([55338.0]),
    area=np.array([1500.0]),
    SRT=np.zeros(1),
    Qw=np.array([385.0]),
)

# The MATLAB benchmark's steady state, as recorded in the tests of bsm2-python.
# fmt: off
PUBLISHED_EFFLUENT = {
    "S_I": 30, "S_S": 0.889493, "X_I": 4.391827, "X_S": 0.188440, "X_BH": 9.781524, "X_BA": 0.572508,
    "X_P": 1.728300, "S_O": 0.490944, "S_NO": 10.415220, "S_NH": 1.733331, "S_ND": 0.688280, "X_ND": 0.0134805,
    "S_ALK": 4.125579,
}
# fmt: on
PUBLISHED_LAYERS = (12.49695, 18.11321, 29.54023, 68.97805, *[356.0747] * 5, 6393.984)


def steady_state() -> States:
    """The benchmark's steady state, from a cold start."""
    return solve(WATER, SETTLING, TRAIN)


def effluent(states: States) -> dict[str, float]:
    """The effluent's components, by name."""
    mlss = np.array([solids(states.tanks[0, -1], WATER.biology)])
    return dict(zip(COMPONENTS, outlets(states, mlss).effluent[0].tolist(), strict=True))
