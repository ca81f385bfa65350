"""What leaves the plant, and whether it adds up to what came in."""

from typing import NamedTuple

import numpy as np

from wwtp_dash.compiled import Array
from wwtp_dash.plant.asm1 import ANOXIC_GROWTH, DENITRIFIED_OXYGEN, NITRATE_OXYGEN, PARTICULATE, S_NO, S_O
from wwtp_dash.plant.steady import States, Trains
from wwtp_dash.plant.tanks import Water
from wwtp_dash.study.influent import COMPONENTS, composites
from wwtp_dash.study.process import Kinetics


class Outlets(NamedTuple):
    """The components of the effluent and of the underflow, one design a row."""

    effluent: Array
    underflow: Array


def measured(components: Array, kinetics: Kinetics) -> dict[str, Array]:
    """The composites of one row of components, or of each row of a table."""
    return composites(dict(zip(COMPONENTS, components.T, strict=True)), kinetics)


def outlets(states: States, mlss: Array) -> Outlets:
    """Solubles pass the settler unchanged, and each particulate keeps its share of the solids."""
    liquor = states.tanks[:, -1]
    return Outlets(
        *(np.where(PARTICULATE, liquor * (states.layers[:, end] / mlss)[:, None], liquor) for end in (0, -1))
    )


def balances(water: Water, kinetics: Kinetics, trains: Trains, states: States, out: Outlets) -> dict[str, Array]:
    """The relative error of the whole plant's balances of COD, nitrogen and solids."""
    qw = states.Qw[:, None]
    fed = water.Q * water.feed
    kept = fed - (water.Q - qw) * out.effluent - qw * out.underflow
    load, removed = measured(fed, kinetics), measured(kept, kinetics)
    gas = -water.matrix[ANOXIC_GROWTH, S_NO] * states.turnover[:, ANOXIC_GROWTH]
    oxygen = (states.KLa * trains.volume * (water.SO_sat - states.tanks[:, :, S_O])).sum(axis=1) + kept[:, S_O]
    oxidised = oxygen + NITRATE_OXYGEN * (kept[:, S_NO] - gas) + DENITRIFIED_OXYGEN * gas
    grown = (states.turnover * measured(water.matrix, kinetics)["TSS"]).sum(axis=1)
    return {
        "COD": np.abs(removed["COD"] - oxidised) / load["COD"],
        "N": np.abs(removed["N"] - gas) / max(load["N"], 1e-9),
        "solids": np.abs(removed["TSS"] + grown) / (load["TSS"] + np.abs(grown)),
    }
