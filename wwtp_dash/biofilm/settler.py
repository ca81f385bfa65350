"""The settlers: a split of the solids, and von Sperling's two conditions for it to hold.

Flows are in m³/d and solids in g/m³. Every function takes numbers or arrays.
"""

from typing import Any, NamedTuple

import numpy as np

from wwtp_dash.biofilm.schema import Settleability


class SludgeClass(NamedTuple):
    """The constants of v = v0·exp(−K·X) in m/h and of the limiting flux m·(Qr/A)ⁿ in kg/(m²·h), with X in kg/m³."""

    SVI: str
    v0: float
    K: float
    m: float
    n: float

    def settling_velocity(self, solids: Any) -> Any:
        """The hydraulic load (m/h) up to which the settler clarifies."""
        return self.v0 * np.exp(-self.K * solids / 1000)

    def limiting_flux(self, return_flow: Any, area: float) -> Any:
        """The solids load (kg/(m²·h)) up to which the settler thickens."""
        return self.m * (return_flow / 24 / area) ** self.n


# Paper E prints the fair class with m and n exchanged; only this order follows the exact limiting flux.
CLASSES: dict[Settleability, SludgeClass] = {
    "very good": SludgeClass("below 50", 10.0, 0.27, 14.79, 0.64),
    "good": SludgeClass("50 to 100", 9.0, 0.35, 11.77, 0.70),
    "fair": SludgeClass("100 to 200", 8.6, 0.50, 8.41, 0.72),
    "poor": SludgeClass("200 to 300", 6.2, 0.67, 6.26, 0.69),
    "very poor": SludgeClass("300 to 400", 5.6, 0.73, 5.37, 0.69),
}


def solids_outflow(flow: float, ratio: Any, waste: Any, escape: float) -> Any:
    """The flow of tank contents that holds as many solids as waste and effluent do: tank volume over sludge age."""
    escaping = (flow - waste) * escape
    return escaping + waste * (flow * (1 + ratio) - escaping) / (ratio * flow + waste)


def thickening(flow: float, ratio: Any, outflow: Any) -> Any:
    """Return sludge solids over tank solids: what enters the settlers and does not leave the works is returned."""
    return (flow * (1 + ratio) - outflow) / (ratio * flow)


def waste_flow(flow: float, ratio: Any, outflow: Any, escape: float) -> Any:
    """The inverse of `solids_outflow`."""
    return (outflow - flow * escape) / (thickening(flow, ratio, outflow) - escape)
