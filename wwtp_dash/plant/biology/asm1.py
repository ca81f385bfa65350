"""Activated Sludge Model no. 1: eight processes on 14 components."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from wwtp_dash.compiled import Array, lean_kernel
from wwtp_dash.plant.biology.parts import Biology, Conserved, Load, breathing, in_order, saturation
from wwtp_dash.plant.rows import unpack
from wwtp_dash.study.influent import composites
from wwtp_dash.study.process import Kinetics

MODEL = 1
COMPONENTS = (
    *("S_O", "X_ND", "S_ND", "X_S", "S_S", "S_NO", "S_NH", "X_BH", "X_BA"),
    *("S_I", "X_I", "X_P", "S_ALK", "X_II"),
)
"""First those that the rates depend on, in an order that keeps the factorisation sparse."""
S_O, X_ND, S_ND, X_S, S_S, S_NO, S_NH, X_BH, X_BA, S_I, X_I, X_P, S_ALK, X_II = range(len(COMPONENTS))
ANOXIC_GROWTH, NITRIFIER_GROWTH = 1, 2

NITRATE_OXYGEN = 4.57
"""Oxygen (g) that turns 1 g of ammonium nitrogen into nitrate."""
DENITRIFIED_OXYGEN = 2.86
"""Oxygen (g) that 1 g of nitrate nitrogen replaces when it turns into gas."""


class Constants(NamedTuple):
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


@lru_cache(16)
def biology(kinetics: Kinetics) -> Biology:
    matrix = stoichiometry(kinetics)
    contents = composites(dict(zip(COMPONENTS, np.eye(len(COMPONENTS)), strict=True)), kinetics)
    gas = -matrix[:, S_NO] * (np.arange(len(matrix)) == ANOXIC_GROWTH)
    demand = contents["COD"] + in_order(COMPONENTS, {"S_O": -1, "S_NO": -NITRATE_OXYGEN})
    conserved = {
        "COD": Conserved(demand, (DENITRIFIED_OXYGEN - NITRATE_OXYGEN) * gas),
        "N": Conserved(contents["N"], gas),
    }
    structure = MODEL, COMPONENTS, S_I, (X_BH, X_BA), NITRIFIER_GROWTH
    return Biology(*structure, matrix, contents, conserved, vars(kinetics), Constants._fields)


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
    matrix = np.zeros((len(processes), len(COMPONENTS)))
    for row, process in zip(matrix, processes, strict=True):
        row[list(process)] = list(process.values())
    matrix[:, S_ALK] = (matrix[:, S_NH] - matrix[:, S_NO]) / 14
    return matrix


@lean_kernel
def rates(constants: Array, c: Array, out: Array) -> None:
    k = unpack(constants, Constants)
    aerobic = saturation(c[S_O], k.K_OH)
    anoxic = (1 - aerobic) * saturation(c[S_NO], k.K_NO)
    heterotrophs = k.mu_H * saturation(c[S_S], k.K_S) * saturation(c[S_NH], k.K_NHH) * c[X_BH]
    hydrolysis = k.k_h * c[X_BH] / (k.K_X * c[X_BH] + c[X_S] + 1e-100) * (aerobic + k.eta_h * anoxic)
    out[0] = heterotrophs * aerobic
    out[1] = heterotrophs * k.eta_g * anoxic
    out[2] = k.mu_A * saturation(c[S_NH], k.K_NH) * saturation(c[S_O], k.K_OA) * c[X_BA]
    out[3] = k.b_H * c[X_BH]
    out[4] = k.b_A * c[X_BA]
    out[5] = k.k_a * c[S_ND] * c[X_BH]
    out[6] = hydrolysis * c[X_S]
    out[7] = hydrolysis * c[X_ND]


@lean_kernel
def _switch(concentration: float, half: float) -> tuple[float, float]:
    """Monod's switch and its slope."""
    value = saturation(concentration, half)
    return value, (1 - value) / (half + concentration + 1e-100)


@lean_kernel
def rate_slopes(constants: Array, c: Array, out: Array) -> None:
    k = unpack(constants, Constants)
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


@lean_kernel
def first_guess(constants: Array, nu: Array, load: Load, c: Array) -> None:
    """The textbook solution for one mixed tank at this sludge age, with both biomasses alive."""
    k, feed, flow, loss = unpack(constants, Constants), load.feed, load.Q, load.loss
    total, aerobic = load.volume.sum(), breathing(load.volume, c, k.K_OH, 0.5)
    nitrifying = breathing(load.volume, c, k.K_OA, 0.0)

    y_h, y_a, i_xb, recycled = -1 / nu[0, S_S], 1 / nu[2, S_NO], -nu[0, S_NH], nu[3, X_S]
    x_bh = flow * (y_h * (feed[S_S] + feed[X_S]) + feed[X_BH]) / (loss + k.b_H * total * (1 - y_h * recycled))
    decayed = k.b_H * x_bh * total
    busy = min((loss + k.b_H * total) / (k.mu_H * aerobic), 0.8)
    hydrolysed = flow * feed[X_S] + recycled * decayed
    loaded = min(hydrolysed / (k.k_h * x_bh * aerobic), 0.8)
    x_s = k.K_X * x_bh * loaded / (1 - loaded)
    organic = flow * feed[X_ND] + nu[3, X_ND] * decayed
    spare = feed[S_NH] + feed[S_ND] + (organic - i_xb * (loss * x_bh + decayed)) / flow + i_xb * feed[X_BH]
    pressed = min((loss + k.b_A * total) / (k.mu_A * nitrifying), 0.99)
    s_nh = max(min(k.K_NH * pressed / (1 - pressed), 0.9 * spare), 1e-3)
    nitrified = max(spare - s_nh, 0.01)
    for tank in range(len(c)):
        unaerated = c[tank, S_O] < 0.01
        c[tank, S_S] = k.K_S * busy / (1 - busy) * (2 if unaerated else 1)
        c[tank, X_S], c[tank, X_BH] = x_s, x_bh
        c[tank, X_BA] = flow * (y_a * nitrified + feed[X_BA]) / (loss + k.b_A * total)
        c[tank, S_NH] = s_nh + (nitrified * flow / load.through if unaerated else 0)
        c[tank, S_NO] = 0.3 if unaerated else nitrified * (flow / load.through if len(c) > 1 else 0.7)
        c[tank, S_ND] = (flow * feed[S_ND] + organic) / (k.k_a * x_bh * total + flow)
        c[tank, X_ND] = x_s * organic / hydrolysed
