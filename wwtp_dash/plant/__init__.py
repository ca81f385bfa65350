"""The activated-sludge plant: biology, settler, air, steady state, rules and costs."""

from wwtp_dash.plant.batch import Batch
from wwtp_dash.plant.inspection import inspect
from wwtp_dash.plant.model import Plant, simulate

__all__ = ["Batch", "Plant", "inspect", "simulate", "warm"]


def warm() -> None:
    """Compile or load the solver, so that the first run does not wait for it. It starts no thread."""
    from wwtp_dash.plant import bsm1

    bsm1.steady_state()
