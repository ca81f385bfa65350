"""Activated Sludge Model no. 1: eight processes on 14 components. Concentrations are g/m³ and rates g/(m³·d)."""

from typing import NamedTuple

import numpy as np

from wwtp_dash.compiled import Array, kernel
from wwtp_dash.study.influent import COMPONENTS
from wwtp_dash.study.process import Kinetics

S_I, S_S, X_I, X_S, X_BH, X_BA, X_P, S_O, S_NO, S_NH, S_ND, X_ND, S_ALK, X_II = range(len(COMPONENTS))
N_COMPONENTS = len(COMPONENTS)
N_PROCESSES = 8
ANOXIC_GROWTH = 1

PARTICULATE = np.array([name.startswith("X") for name in COMPONENTS])

NITRATE_OXYGEN = 4.57
"""Oxygen (g) that turns 1 g of ammonium nitrogen into nitrate."""
DENITRIFIED_OXYGEN = 2.86
"""Oxygen (g) that 1 g of nitrate nitrogen replaces when it turns into gas."""


class Biology(NamedTuple):
    """The constants of the rates, at the water's temperature."""

    mu_H: float
    K_S: float
    K_OH: float
    K_NO: float
    K_NHH: float
    b_H: float
    eta_g: float
    eta_h: float
    k_h: float
    K_X: float
    mu_A: float
    K_NH: float
    K_OA: float
    b_A: float
    k_a: float
    icv: float


def biology_at(kinetics: Kinetics, temperature: float) -> Biology:
    """Each rate k as k·θ^(T − T_ref), for a temperature in °C."""
    warmer = temperature - kinetics.T_ref
    given = vars(kinetics)
    return Biology(*(given[key] * given.get(f"theta_{key}", 1.0) ** warmer for key in Biology._fields))


def stoichiometry(k: Kinetics) -> Array:
    """The Petersen matrix: what each process (row) makes of each component (column)."""
    decay = {X_S: 1 - k.f_P, X_P: k.f_P, X_ND: k.i_XB - k.f_P * k.i_XP}
    growth = {S_S: -1 / k.Y_H, X_BH: 1, S_NH: -k.i_XB}
    respired = (1 - k.Y_H) / k.Y_H
    processes: list[dict[int, float]] = [
        {**growth, S_O: -respired},
        {**growth, S_NO: -respired / DENITRIFIED_OXYGEN},
        {X_BA: 1, S_O: -(NITRATE_OXYGEN - k.Y_A) / k.Y_A, S_NO: 1 / k.Y_A, S_NH: -k.i_XB - 1 / k.Y_A},
        {**decay, X_BH: -1},
        {**decay, X_BA: -1},
        {S_ND: -1, S_NH: 1},
        {X_S: -1, S_S: 1},
        {X_ND: -1, S_ND: 1},
    ]
    matrix = np.zeros((N_PROCESSES, N_COMPONENTS))
    for row, process in zip(matrix, processes, strict=True):
        row[list(process)] = list(process.values())
    matrix[:, S_ALK] = (matrix[:, S_NH] - matrix[:, S_NO]) / 14
    return matrix


@kernel
def solids(c: Array, k: Biology) -> float:
    """Total suspended solids of water with components `c`."""
    return (c[X_I] + c[X_S] + c[X_BH] + c[X_BA] + c[X_P]) / k.icv + c[X_II]


@kernel
def saturation(concentration: float, half: float) -> float:
    """Monod's switch. The tiny term keeps 0/0 away when a half-saturation constant is zero."""
    return concentration / (half + concentration + 1e-100)


@kernel
def specific_rates(c: Array, k: Biology) -> tuple[float, float, float, float]:
    """Aerobic, anoxic and nitrifier growth per unit of biomass, and hydrolysis per unit of substrate (1/d)."""
    aerobic = saturation(c[S_O], k.K_OH)
    anoxic = (1 - aerobic) * saturation(c[S_NO], k.K_NO)
    heterotrophs = k.mu_H * saturation(c[S_S], k.K_S) * saturation(c[S_NH], k.K_NHH)
    nitrifiers = k.mu_A * saturation(c[S_NH], k.K_NH) * saturation(c[S_O], k.K_OA)
    hydrolysis = k.k_h * c[X_BH] / (k.K_X * c[X_BH] + c[X_S] + 1e-100) * (aerobic + k.eta_h * anoxic)
    return heterotrophs * aerobic, heterotrophs * k.eta_g * anoxic, nitrifiers, hydrolysis


@kernel
def rates(c: Array, k: Biology) -> tuple[float, float, float, float, float, float, float, float]:
    """The eight process rates, in the order of the matrix's rows."""
    aerobic, anoxic, nitrifiers, hydrolysis = specific_rates(c, k)
    return (
        aerobic * c[X_BH],
        anoxic * c[X_BH],
        nitrifiers * c[X_BA],
        k.b_H * c[X_BH],
        k.b_A * c[X_BA],
        k.k_a * c[S_ND] * c[X_BH],
        hydrolysis * c[X_S],
        hydrolysis * c[X_ND],
    )


@kernel
def reaction(c: Array, k: Biology, matrix: Array, out: Array) -> None:
    """Write each component's net rate of production into `out`."""
    rho = rates(c, k)
    for component in range(N_COMPONENTS):
        total = 0.0
        for process in range(N_PROCESSES):
            total += matrix[process, component] * rho[process]
        out[component] = total


@kernel
def _switch(concentration: float, half: float) -> tuple[float, float]:
    """Monod's switch and its slope."""
    value = saturation(concentration, half)
    return value, (1 - value) / (half + concentration + 1e-100)


@kernel
def rate_slopes(c: Array, k: Biology, out: Array) -> None:
    """Write ∂rate/∂component into the entries of `out` (process × component) that are ever not zero."""
    food, d_food = _switch(c[S_S], k.K_S)
    nutrient, d_nutrient = _switch(c[S_NH], k.K_NHH)
    oxygen, d_oxygen = _switch(c[S_O], k.K_OH)
    nitrate, d_nitrate = _switch(c[S_NO], k.K_NO)
    anoxic = (1 - oxygen) * nitrate
    for process, acceptor in ((0, k.mu_H * oxygen), (1, k.mu_H * k.eta_g * anoxic)):
        out[process, S_S] = acceptor * d_food * nutrient * c[X_BH]
        out[process, S_NH] = acceptor * food * d_nutrient * c[X_BH]
        out[process, X_BH] = acceptor * food * nutrient
    growth = k.mu_H * food * nutrient * c[X_BH]
    out[0, S_O] = growth * d_oxygen
    out[1, S_O] = -growth * k.eta_g * d_oxygen * nitrate
    out[1, S_NO] = growth * k.eta_g * (1 - oxygen) * d_nitrate

    ammonium, d_ammonium = _switch(c[S_NH], k.K_NH)
    air, d_air = _switch(c[S_O], k.K_OA)
    out[2, S_NH] = k.mu_A * d_ammonium * air * c[X_BA]
    out[2, S_O] = k.mu_A * ammonium * d_air * c[X_BA]
    out[2, X_BA] = k.mu_A * ammonium * air
    out[3, X_BH] = k.b_H
    out[4, X_BA] = k.b_A
    out[5, S_ND] = k.k_a * c[X_BH]
    out[5, X_BH] = k.k_a * c[S_ND]

    inverse = 1 / (k.K_X * c[X_BH] + c[X_S] + 1e-100)
    contact, acceptor = k.k_h * c[X_BH] * inverse, oxygen + k.eta_h * anoxic
    for process, substrate in ((6, c[X_S]), (7, c[X_ND])):
        out[process, X_S] = -contact * inverse * acceptor * substrate
        out[process, X_BH] = k.k_h * c[X_S] * inverse * inverse * acceptor * substrate
        out[process, S_O] = contact * d_oxygen * (1 - k.eta_h * nitrate) * substrate
        out[process, S_NO] = contact * k.eta_h * (1 - oxygen) * d_nitrate * substrate
    out[6, X_S] += contact * acceptor
    out[7, X_ND] = contact * acceptor
