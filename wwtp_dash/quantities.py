"""The key, name, unit and explanation of every quantity that describes a design."""

from dataclasses import dataclass
from typing import Any, Literal

Json = dict[str, Any]
"""An object that JSON can hold."""

Design = Json
"""A solved design: quantities by key, in SI units, with `feasible`, `converged`, `margins`, `balances` and `costs`."""

MONEY = "¤"
"""Stands in a unit for the study's currency."""

SHARE = "%"
"""The unit of a value that is stored from 0 to 1 and shown as a percentage."""


@dataclass(frozen=True)
class Quantity:
    """What a number means. `unit` is the stored unit; `us_unit` is set where the usual US counterpart does not suit."""

    key: str
    name: str
    unit: str
    explanation: str
    group: str = ""
    symbol: str = ""
    better: Literal["low", "high"] | None = None
    us_unit: str = ""


def _group(group: str, *rows: tuple[Any, ...]) -> dict[str, Quantity]:
    return {
        key: Quantity(key, name, unit, text, group, symbol, better, "scfm" if key == "GS" else "")
        for key, symbol, name, unit, better, text in rows
    }


# fmt: off
QUANTITIES: dict[str, Quantity] = {
    **_group(
        "Cost",
        ("TC", "TC", "Total cost", MONEY, "low", "Building the plant and running it for its life, in today's money."),
        ("investment", "", "Investment", MONEY, "low", "Building the tanks and buying the first equipment."),
        ("operation", "", "Lifetime operation", MONEY, "low",
         "Energy, upkeep, renewals and sludge over the plant's life, in today's money."),
        ("cost_per_m3", "", "Cost of water treated", f"{MONEY}/m³", "low",
         "The total cost as equal yearly payments, over a year's flow."),
        ("cost_per_pe", "", "Yearly cost per person", f"{MONEY}/(p.e.·y)", "low",
         "The total cost as equal yearly payments, over the population equivalent."),
    ),
    **_group(
        "Effluent",
        ("QI", "QI", "Pollution load", "kg/d", "low",
         "The quality index: solids, organic matter and nitrogen sent to the river, each weighted by its harm."),
        ("TSS", "TSS", "Effluent solids", "g/m³", "low", "Suspended solids that leave with the treated water."),
        ("COD", "COD", "Effluent organic matter", "g/m³", "low",
         "Chemical oxygen demand: all the organic matter left in the treated water."),
        ("BOD", "BOD", "Effluent degradable matter", "g/m³", "low",
         "Biochemical oxygen demand: the organic matter that uses up a river's oxygen."),
        ("N", "N", "Effluent total nitrogen", "g/m³", "low", "Nitrogen in all its forms, which feeds algae."),
        ("NH4", "NH4", "Effluent ammonium", "g/m³", "low", "Ammonium, as nitrogen. It is toxic to fish."),
        ("NO3", "NO3", "Effluent nitrate", "g/m³", "low", "Nitrate and nitrite, as nitrogen."),
        ("TKN", "TKN", "Effluent Kjeldahl nitrogen", "g/m³", "low", "Ammonium and organic nitrogen together."),
        ("inorganic_N", "", "Effluent inorganic nitrogen", "g/m³", "low", "Ammonium and nitrate together."),
        ("alkalinity", "", "Effluent alkalinity", "mol/m³", "high",
         "The buffer that is left to hold the pH. Removing ammonium uses it up."),
        ("Qef", "Qef", "Effluent flow", "m³/d", "low", "Treated water sent to the river."),
    ),
    **_group(
        "Size",
        ("Va", "Va", "Reactor volume", "m³", "low", "The tank in which bacteria clean the water, all zones together."),
        ("As", "As", "Settler area", "m²", "low", "The surface of the tank in which the sludge settles out."),
        ("h", "h", "Settler depth", "m", "low", "Deep enough to hold the sludge that a storm pushes into the settler."),
        ("GS", "GS", "Air flow", "m³/d", "low", "Air blown into the reactor to keep the bacteria in oxygen."),
        ("footprint", "", "Land area", "m²", "low",
         "The water surface of reactor and settler, without walls, roads or buildings."),
    ),
    **_group(
        "Operation",
        ("SRT", "SRT", "Sludge age", "d", None, "How long the bacteria stay in the plant."),
        ("r", "r", "Return sludge ratio", "", None, "Settled sludge pumped back, as a multiple of the inflow."),
        ("DO", "DO", "Dissolved oxygen", "g/m³", None, "The oxygen level held in the aerated zone."),
        ("anoxic_fraction", "", "Unaerated share", "", None,
         "The part of the reactor kept without air, where nitrate turns into nitrogen gas."),
        ("internal_recycle", "", "Nitrate return ratio", "", None,
         "Water pumped from the aerated to the unaerated zone, as a multiple of the inflow."),
        ("MLSS", "MLSS", "Reactor solids", "g/m³", None, "The concentration of sludge in the reactor."),
        ("TSSr", "TSSr", "Return sludge solids", "g/m³", None, "The concentration of sludge under the settler."),
        ("Qw", "Qw", "Waste sludge flow", "m³/d", "low", "Surplus sludge drawn off for disposal."),
        ("Qr", "Qr", "Return sludge flow", "m³/d", None, "Settled sludge pumped back to the reactor."),
        ("Qa", "Qa", "Nitrate return flow", "m³/d", None, "Water pumped from the aerated to the unaerated zone."),
        ("sludge", "", "Sludge produced", "kg/d", "low", "Dry solids drawn off for disposal."),
        ("KLa", "KLa", "Oxygen transfer rate", "1/d", None, "How hard the aerated zone has to be aerated."),
        ("HRT", "HRT", "Retention time", "d", None, "Reactor volume over the inflow and return sludge together."),
        ("overflow", "", "Peak overflow rate", "m/h", None, "How fast water rises in the settler at peak flow."),
    ),
    **_group(
        "Uncertainty",
        ("compliance", "", "Chance of compliance", SHARE, "high",
         "The share of sampled conditions in which the design still complies."),
        ("TC_P10", "P10", "Total cost, low estimate", MONEY, "low", "One sampled case in ten costs less than this."),
        ("TC_P90", "P90", "Total cost, high estimate", MONEY, "low", "One sampled case in ten costs more than this."),
    ),
}
# fmt: on

DESIGN_VARIABLES = ("Va", "As", "SRT", "r", "DO", "anoxic_fraction", "internal_recycle")
"""What an engineer chooses. The last two belong to the pre-anoxic layout."""

LIMITED = ("COD", "BOD", "TSS", "N", "NH4", "inorganic_N")
"""The effluent quantities that a law can limit."""

COST_AND_QUALITY = ("TC", "QI")
OVERVIEW_PAIRS = (COST_AND_QUALITY, ("Va", "As"), ("As", "h"))
"""The trade-offs that the overview searches for and the pages draw."""
