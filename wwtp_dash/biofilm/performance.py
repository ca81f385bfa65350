"""What solved reactors and a choice of flows amount to: effluent, sludge, paper E's three indices and the balances."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wwtp_dash.biofilm import biology as bio
from wwtp_dash.biofilm import settler
from wwtp_dash.biofilm.schema import DAYS_A_YEAR, BiofilmStudy
from wwtp_dash.biofilm.steady import Array
from wwtp_dash.biofilm.works import Pretreated, Tanks

HARM = {"COD": 1, "BOD": 2, "TSS": 2, "TKN": 20, "NO3": 20, "P": 100}  # The weights of paper E's equation 5.
OXYGEN_IN_AIR = 0.299  # kg/Nm³
BOD_PER_COD = 0.25  # Of what is degradable in the effluent, as in the benchmark plants.

Columns = dict[str, Any]


@dataclass(frozen=True)
class Performance:
    """Arrays that broadcast to (tank, return ratio), by key."""

    values: Columns
    pollution: Columns
    costs: Columns
    balances: Columns
    """Each element's relative error over the whole works."""


def perform(study: BiofilmStudy, water: Pretreated, tanks: Tanks, ratio: Array, settlers: int) -> Performance:
    """Each of `tanks` at each return ratio in its row of `ratio`."""
    flow, works, k = study.influent.flow, study.works, study.kinetics
    outflow, tank = tanks.outflow[:, None], tanks.contents[:, None]
    waste = settler.waste_flow(flow, ratio, outflow, works.escape)
    thickening = settler.thickening(flow, ratio, outflow)

    def carried(content: Array, solids_factor: Any) -> Any:
        """The concentration of `content` in a stream with the tank's solutes and this multiple of its solids."""
        solutes, solids = (tank[..., part] @ content[part] for part in (bio.SOLUTES, bio.SOLIDS))
        return solutes + solids_factor * solids

    contents = bio.contents(k)
    degradable = bio.mixture({bio.S_S: 1.0, bio.X_S: 1.0} | dict.fromkeys(bio.ORGANISMS, 1 - k.f_I))
    measures = {"COD": bio.ORGANIC_COD, "BOD": BOD_PER_COD * degradable, "TSS": bio.TSS}
    measures |= {"TN": contents["N"], "P": contents["P"]}
    values: Columns = {key: carried(content, works.escape) for key, content in measures.items()}
    values |= {"NH4": tank[..., bio.S_NH], "NO3": tank[..., bio.S_NO], "PO4": tank[..., bio.S_P]}
    solids = tank @ bio.TSS
    removal, filtered_load = removal_in(study, tank), flow * study.influent.COD / 1000
    values |= {
        "dose": water.dose,
        "dose_N": water.dose * study.regular.dose_N,
        "dose_P": water.dose * study.regular.dose_P,
        "R": ratio,
        "Qw": waste,
        "settlers": settlers,
        "TKN": values["TN"] - values["NO3"],
        "removal": removal,
        "removed": removal * filtered_load,
        "sludge": waste * thickening * solids / 1000,
        "SRT": works.tank_volume / outflow,
        "MLSS": solids,
        "TSSr": thickening * solids,
        "retention": 24 * settlers * works.settler_volume / (flow * (1 + ratio)),
        "hydraulic_load": flow / 24 / (settlers * works.settler_area),
        "oxygen": (sum(mbbr.oxygen_used for mbbr in water.mbbrs) + tanks.oxygen_used[:, None]) / 1000,
    }
    values |= {f"dosed_{key}": values[f"dose_{key}"] / 100 * filtered_load for key in "NP"}
    values["solids_load"] = values["hydraulic_load"] * (1 + ratio) * solids / 1000
    values["sludge_yield"] = values["sludge"] / values["removed"]

    pollution = {key: harm * values[key] * (flow - waste) / 1000 for key, harm in HARM.items()}
    costs = _yearly_costs(study, water, tanks, values)
    values |= {"EQI": sum(pollution.values()), "OCI": sum(costs.values())}
    values["TCI"] = values["OCI"] + pollution_charge(study, values["EQI"])
    values |= {f"{key}_per_m3": values[key] / (flow * DAYS_A_YEAR) for key in ("TCI", "OCI")}
    values["EQI_per_m3"] = values["EQI"] / flow

    balances = {}
    for element, content in contents.items():
        held = np.where(np.arange(len(content)) == bio.S_O, 0.0, content)  # Oxygen counts as it is used, just below.
        entering = flow * water.influent @ held + 1000 * values["oxygen"] * content[bio.S_O]
        leaving = (flow - waste) * carried(held, works.escape) + waste * carried(held, thickening)
        balances[element] = np.abs(entering - leaving) / (flow * max(float(water.influent @ held), 1e-3))
    return Performance(values, pollution, costs, balances)


def removal_in(study: BiofilmStudy, liquid: Array) -> Any:
    """The share of the influent's filtered COD that is gone from a liquid."""
    return 1 - liquid @ bio.FILTERED_COD / study.influent.COD


def pollution_charge(study: BiofilmStudy, load: Any) -> Any:
    """The yearly price that the total cost index puts on a pollution load in kg/d."""
    return DAYS_A_YEAR * study.prices.pollution * load


def _yearly_costs(study: BiofilmStudy, water: Pretreated, tanks: Tanks, values: Columns) -> Columns:
    """The items of paper E's equation 6."""
    flow, works, prices = study.influent.flow, study.works, study.prices

    def air_energy(in_mbbrs: Any, in_tank: Any) -> Any:
        """kWh/d to supply oxygen used in g/d."""
        return prices.air * (in_mbbrs / works.mbbr_transfer + in_tank / works.tank_transfer) / 1000 / OXYGEN_IN_AIR

    nitrate = water.outlet[bio.S_NO]
    nitrifying = bio.OXYGEN_PER_NITRATE * flow * air_energy(nitrate, values["NO3"] - nitrate)
    energy = {
        "carbon_air": air_energy(sum(mbbr.oxygen_used for mbbr in water.mbbrs), tanks.oxygen_used[:, None])
        - nitrifying,
        "nitrogen_air": nitrifying,
        "mixing": prices.mixing * (works.mbbr_count * works.mbbr_volume + works.tank_volume),
        "pumping": prices.return_pumping * values["R"] * flow + prices.waste_pumping * values["Qw"],
    }
    daily = {item: prices.energy * used for item, used in energy.items()}
    daily["sludge"] = prices.sludge * values["sludge"] / 1000
    daily["nutrients"] = prices.nitrogen * values["dosed_N"] + prices.phosphorus * values["dosed_P"]
    return {item: DAYS_A_YEAR * cost for item, cost in daily.items()}
