"""The plant in time."""

import numpy as np

from wwtp_dash.plant import bsm1
from wwtp_dash.plant.dynamics import dry_weather
from wwtp_dash.plant.dynamics.course import Course, Inflow, IntegrationFailed, Start, follow

__all__ = ["Course", "Inflow", "IntegrationFailed", "Start", "follow", "warm"]


def warm() -> None:
    """Compile or load the integrator, so that the first test does not wait for it."""
    water, times = bsm1.WATER, np.array([0, 1e-4])
    inflow = Inflow(times, np.full(2, water.Q), np.tile(water.Q * water.feed, (2, 1)), np.full(2, bsm1.KINETICS.T_ref))
    follow(dry_weather.start(), inflow, water.SO_sat)
