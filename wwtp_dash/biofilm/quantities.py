"""The key, name, unit and explanation of every quantity that describes a way to run a biofilm works."""

from dataclasses import replace

from wwtp_dash import quantities as shared
from wwtp_dash.quantities import MONEY, SHARE, Quantity

PER_100_COD = "g/100 g"
YEARLY = f"{MONEY}/y"

_TCI = Quantity("TCI", "Total cost index", YEARLY, "Operating cost plus a price put on pollution.", "", "TCI", "low")
_OCI = Quantity("OCI", "Operating cost index", YEARLY, "Energy, sludge disposal and nutrients.", "", "OCI", "low")
_EQI = Quantity("EQI", "Effluent quality index", "kg/d", "Pollutants, each weighted by its harm.", "", "EQI", "low")

_ALL = (
    Quantity("dose", "Nutrient dose", SHARE, "As a share of the regular dose."),
    Quantity("dose_N", "Nitrogen dose", PER_100_COD, "For each 100 g of filtered COD."),
    Quantity("dose_P", "Phosphorus dose", PER_100_COD, "For each 100 g of filtered COD."),
    Quantity("dosed_N", "Nitrogen dosed", "kg/d", "As nitrogen, not as urea solution."),
    Quantity("dosed_P", "Phosphorus dosed", "kg/d", "As phosphorus, not as acid."),
    Quantity("R", "Return sludge", SHARE, "Settled sludge pumped back, as a share of the inflow.", symbol="R"),
    shared.QUANTITIES["Qw"],
    Quantity("settlers", "Settlers in use", "", "Working side by side."),
    _TCI,
    _EQI,
    _OCI,
    replace(_TCI, key="TCI_per_m3", name="Total cost per volume", unit=f"{MONEY}/m³"),
    replace(_EQI, key="EQI_per_m3", name="Pollution per volume", unit="kg/m³"),
    replace(_OCI, key="OCI_per_m3", name="Operating cost per volume", unit=f"{MONEY}/m³"),
    Quantity("removal", "COD removal", SHARE, "The share of the filtered COD that is removed.", better="high"),
    Quantity("removed", "COD removed", "kg/d", "Filtered COD in, less filtered COD out.", better="high"),
    Quantity("sludge_yield", "Sludge yield", "kg/kg", "Solids wasted for each unit of COD removed.", better="low"),
    *(shared.QUANTITIES[key] for key in ("sludge", "SRT", "TSSr", "COD", "BOD", "TSS", "TKN", "NH4", "NO3")),
    replace(shared.QUANTITIES["MLSS"], name="Tank solids"),
    replace(shared.QUANTITIES["N"], key="TN", symbol="TN"),
    Quantity("P", "Effluent total phosphorus", "g/m³", "Dissolved, and in the solids that escape.", symbol="P"),
    Quantity("PO4", "Effluent phosphate", "g/m³", "Dissolved phosphorus alone.", symbol="PO4"),
    Quantity("retention", "Time in the settlers", "h", "Their volume over the inflow and return sludge together."),
    Quantity("hydraulic_load", "Settler hydraulic load", "m/h", "The inflow over the settlers' area."),
    Quantity("solids_load", "Settler solids load", "kg/(m²·h)", "The solids fed to the settlers, over their area."),
    Quantity("oxygen", "Oxygen used", "kg/d", "In the MBBRs and the sludge tank."),
)
QUANTITIES = {quantity.key: quantity for quantity in _ALL}

MBBR_QUANTITIES = (
    Quantity("thickness", "Film thickness", "µm", "Where growth and detachment balance."),
    Quantity("removal", "COD removed so far", SHARE, "Of the influent's filtered COD, at this reactor's outlet."),
    Quantity("COD", "Filtered COD", "g/m³", "In the reactor's liquid."),
    Quantity("NH4", "Ammonium", "g/m³", "In the reactor's liquid."),
    Quantity("PO4", "Phosphate", "g/m³", "In the reactor's liquid."),
)
"""What each entry of an alternative's `mbbrs` holds."""

POLLUTANTS = {
    "COD": "COD",
    "BOD": "BOD",
    "TSS": "Solids",
    "TKN": "Kjeldahl nitrogen",
    "NO3": "Nitrate",
    "P": "Phosphorus",
}
"""The names of an alternative's `pollution`, which adds up to its EQI."""

COST_ITEMS = {
    "carbon_air": "Air for COD",
    "nitrogen_air": "Air for nitrification",
    "mixing": "Mixing",
    "pumping": "Pumping",
    "sludge": "Sludge disposal",
    "nutrients": "Nutrients",
}
"""The names of an alternative's `costs`, which add up to its OCI."""
