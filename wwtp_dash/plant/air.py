"""From the oxygen that the tanks take up to the air that the blowers deliver."""

from typing import Any

from wwtp_dash.study.influent import oxygen_saturation
from wwtp_dash.study.process import Air

_OXYGEN_IN_AIR = 0.21 * 1333.3  # g/m³


def air_flow(transfer: Any, air: Air, temperature: float) -> Any:
    """Air (m³/d) that gives the tanks a `transfer`, Σ KLa·V in m³/d, at a temperature in °C."""
    dissolving = air.alpha * air.efficiency * _OXYGEN_IN_AIR * 1.024 ** (temperature - 20)
    return transfer * oxygen_saturation(temperature) / dissolving
