"""The plant in time."""

from wwtp_dash.plant.dynamics.course import Course, Inflow, IntegrationFailed, Start, follow

__all__ = ["Course", "Inflow", "IntegrationFailed", "Start", "follow"]
