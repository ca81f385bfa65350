"""Activated Sludge Model no. 2d: 21 processes on 19 components, with biological and chemical phosphorus removal.

The rates are written so that they never divide by a concentration that may be zero.
"""

from collections import namedtuple
from collections.abc import Mapping
from typing import Any

import numpy as np

from wwtp_dash.compiled import Array, lean_kernel
from wwtp_dash.plant.biology.parts import Biology, Conserved, Load, breathing, in_order, saturation
from wwtp_dash.plant.rows import unpack
from wwtp_dash.study.design.fractions import BOD_SHARE
from wwtp_dash.study.design.kinetics import Asm2dKinetics

MODEL = 2
COMPONENTS = (
    *("S_O2", "X_MeOH", "X_MeP", "X_AUT", "X_PP", "X_PHA", "X_PAO", "X_S", "S_F", "X_H"),
    *("S_A", "S_NO3", "S_NH4", "S_PO4", "S_ALK"),
    *("S_I", "S_N2", "X_I", "X_II"),
)
"""First those that the rates depend on, in an order that keeps the factorisation sparse."""
S_O2, X_MeOH, X_MeP, X_AUT, X_PP, X_PHA, X_PAO, X_S, S_F, X_H, S_A, S_NO3, S_NH4, S_PO4, S_ALK, S_I = range(16)
HYDROLYSIS, ON_F, ON_A, FERMENTATION, DECAY, PHA_STORAGE, PP_STORAGE, PAO_GROWTH = 0, 3, 4, 7, 8, 9, 10, 12
PAO_DECAY, NITRIFIER_GROWTH, NITRIFIER_DECAY, PRECIPITATION, REDISSOLUTION = 14, 17, 18, 19, 20

IRON, HYDROXIDE, PHOSPHATE = 55.8, 106.8, 150.8
"""g/mol of Fe, Fe(OH)₃ and FePO₄."""
_TRACE = 1e-30  # Added to each concentration, so that a rate over it is that rate's slope even at zero.

_RATES = tuple(key for key in Asm2dKinetics.model_fields if not key.startswith(("theta_", "Y_", "f_", "T_")))
Constants: Any = namedtuple("Constants", _RATES)  # type: ignore[misc]


def _row(**by_name: float) -> Array:
    return in_order(COMPONENTS, by_name)


_DEGRADABLE = _row(S_F=1, S_A=1, X_S=1, X_PHA=1, X_H=1, X_PAO=1, X_AUT=1)
_ORGANIC = _DEGRADABLE + _row(S_I=1, X_I=1)
_DEMAND = _ORGANIC + _row(S_O2=-1, S_NO3=-64 / 14, S_N2=-24 / 14)
_CHARGE = _row(S_A=-1 / 64, S_NH4=1 / 14, S_NO3=-1 / 14, S_PO4=-1.5 / 31, S_ALK=-1, X_PP=-1 / 31)
_METAL = _row(X_MeOH=IRON / HYDROXIDE, X_MeP=IRON / PHOSPHATE)
_DOSES = {"metal": _row(X_MeOH=HYDROXIDE / IRON, S_ALK=-3 / IRON), "carbon": _row(S_A=1, S_ALK=-1 / 64)}
_NH4, _NO3, _PO4, _ALK, _OXYGEN, _GAS = (
    _row(**{key: 1}) for key in ("S_NH4", "S_NO3", "S_PO4", "S_ALK", "S_O2", "S_N2")
)


def biology(kinetics: Asm2dKinetics, organic: Mapping[str, Mapping[str, float]], *, anaerobic: bool = True) -> Biology:
    """With the N, P and TSS that the `organic` components hold.

    Without an `anaerobic` zone nothing stores carbon, or a search would find phosphorus removal that is not there.
    """
    kjeldahl = _row(**organic["N"]) + _NH4
    phosphorus = _row(**organic["P"], S_PO4=1, X_MeP=31 / PHOSPHATE)
    contents = {
        "TSS": _row(**organic["TSS"], X_MeOH=1, X_MeP=1, X_II=1),
        "COD": _ORGANIC,
        "BOD": BOD_SHARE * _DEGRADABLE,
        "N": kjeldahl + _NO3,
        "NH4": _NH4,
        "NO3": _NO3,
        "TKN": kjeldahl,
        "inorganic_N": _NH4 + _NO3,
        "P": phosphorus,
        "PO4": _PO4,
        "alkalinity": _ALK,
    }
    nitrogen = contents["N"] + _GAS
    matrix = stoichiometry(kinetics, nitrogen, phosphorus)
    kept = {"COD": _DEMAND, "N": nitrogen, "P": phosphorus, "metal": _METAL}
    conserved = {key: Conserved(held, np.zeros(len(matrix))) for key, held in kept.items()}
    structure = MODEL, COMPONENTS, S_I, (X_H, X_PAO, X_AUT), NITRIFIER_GROWTH
    constants = vars(kinetics) | ({} if anaerobic else {"q_PHA": 0.0})
    return Biology(*structure, matrix, contents, conserved, constants, _RATES, _DOSES, S_ALK, stiff=True)


def stoichiometry(k: Asm2dKinetics, nitrogen: Array, phosphorus: Array) -> Array:
    """Each process from its independent coefficients, closed by continuity of COD, N, P and charge in turn."""
    aerobic, anoxic, neither = _OXYGEN, (_NO3 - _GAS) * 14 / 40, 0 * _OXYGEN  # Each takes up one gram of COD.
    remains = _row(X_I=k.f_XI, X_S=1 - k.f_XI)
    on_f, on_a = _row(X_H=1, S_F=-1 / k.Y_H), _row(X_H=1, S_A=-1 / k.Y_H)
    storing, growing = _row(X_PP=1, X_PHA=-k.Y_PHA), _row(X_PAO=1, X_PHA=-1 / k.Y_PAO)
    binding = _row(X_MeOH=-HYDROXIDE / 31, X_MeP=PHOSPHATE / 31)
    processes = [
        *[(_row(X_S=-1, S_F=1), neither)] * 3,
        *((growth, acceptor) for acceptor in (aerobic, anoxic) for growth in (on_f, on_a)),
        (_row(S_F=-1, S_A=1), neither),
        (remains - _row(X_H=1), neither),
        (_row(S_A=-1, X_PHA=1, X_PP=-k.Y_PO4), neither),
        *((use, acceptor) for use in (storing, growing) for acceptor in (aerobic, anoxic)),
        (remains - _row(X_PAO=1), neither),
        (_row(X_PP=-1), neither),
        (_row(X_PHA=-1, S_A=1), neither),
        (_row(X_AUT=1, S_NO3=1 / k.Y_A), aerobic),
        (remains - _row(X_AUT=1), neither),
        (binding, neither),
        (-binding, neither),
    ]
    matrix, acceptors = map(np.array, zip(*processes, strict=True))
    matrix += (matrix @ _DEMAND)[:, None] * acceptors
    for held, closer in ((nitrogen, _NH4), (phosphorus, _PO4), (-_CHARGE, _ALK)):
        matrix -= np.outer(matrix @ held, closer)
    return np.where(np.abs(matrix) < 1e-15, 0.0, matrix)


@lean_kernel
def _present(concentration: float) -> float:
    return max(concentration, 0.0) + _TRACE


@lean_kernel
def _acceptors(oxygen: float, nitrate: float, k_o2: float, k_no3: float) -> tuple[float, float, float]:
    """How far conditions are aerobic, anoxic and anaerobic."""
    without = k_o2 / (k_o2 + oxygen)
    return saturation(oxygen, k_o2), without * saturation(nitrate, k_no3), without * k_no3 / (k_no3 + nitrate)


@lean_kernel
def rates(constants: Array, c: Array, out: Array) -> None:
    k = unpack(constants, Constants)
    o2, no3, nh4, po4 = _present(c[S_O2]), _present(c[S_NO3]), _present(c[S_NH4]), _present(c[S_PO4])
    f, a, s, h, alk = _present(c[S_F]), _present(c[S_A]), _present(c[X_S]), _present(c[X_H]), _present(c[S_ALK])
    pao, pp, pha, aut = _present(c[X_PAO]), _present(c[X_PP]), _present(c[X_PHA]), _present(c[X_AUT])

    aerobic, anoxic, anaerobic = _acceptors(o2, no3, k.K_O2_HYD, k.K_NO3_HYD)
    hydrolysis = k.K_h * h * s / (k.K_X * h + s)
    out[0], out[1], out[2] = (
        hydrolysis * aerobic,
        hydrolysis * k.eta_NO3_HYD * anoxic,
        hydrolysis * k.eta_fe * anaerobic,
    )

    aerobic, anoxic, anaerobic = _acceptors(o2, no3, k.K_O2_H, k.K_NO3_H)
    active = h * saturation(alk, k.K_ALK_H)
    growth = k.mu_H * active * saturation(nh4, k.K_NH4_H) * saturation(po4, k.K_P_H) / (f + a)
    on_f, on_a = growth * f * saturation(f, k.K_F), growth * a * saturation(a, k.K_A_H)
    out[ON_F], out[ON_F + 2] = on_f * aerobic, on_f * k.eta_NO3_H * anoxic
    out[ON_A], out[ON_A + 2] = on_a * aerobic, on_a * k.eta_NO3_H * anoxic
    out[FERMENTATION] = k.q_fe * anaerobic * saturation(f, k.K_fe) * active
    out[DECAY] = k.b_H * h

    aerobic, anoxic, _ = _acceptors(o2, no3, k.K_O2_PAO, k.K_NO3_PAO)
    buffered, room = saturation(alk, k.K_ALK_PAO), max(k.K_MAX * pao - pp, _TRACE)
    fed = buffered * pao * pha / (k.K_PHA * pao + pha)
    storing = k.q_PP * saturation(po4, k.K_PS) * fed * room / (k.K_IPP * pao + room)
    growth = k.mu_PAO * saturation(nh4, k.K_NH4_PAO) * saturation(po4, k.K_P_PAO) * fed
    out[PHA_STORAGE] = k.q_PHA * saturation(a, k.K_A_PAO) * buffered * pao * pp / (k.K_PP * pao + pp)
    out[PP_STORAGE], out[PP_STORAGE + 1] = storing * aerobic, storing * k.eta_NO3_PAO * anoxic
    out[PAO_GROWTH], out[PAO_GROWTH + 1] = growth * aerobic, growth * k.eta_NO3_PAO * anoxic
    out[PAO_DECAY], out[PAO_DECAY + 1] = k.b_PAO * pao * buffered, k.b_PP * pp * buffered
    out[PAO_DECAY + 2] = k.b_PHA * pha * buffered

    nourished = saturation(nh4, k.K_NH4_AUT) * saturation(po4, k.K_P_AUT) * saturation(alk, k.K_ALK_AUT)
    out[NITRIFIER_GROWTH] = k.mu_AUT * saturation(o2, k.K_O2_AUT) * nourished * aut
    out[NITRIFIER_DECAY] = k.b_AUT * aut
    out[PRECIPITATION] = k.k_PRE * po4 * _present(c[X_MeOH])
    out[REDISSOLUTION] = k.k_RED * _present(c[X_MeP]) * saturation(alk, k.K_ALK_PRE)


@lean_kernel
def _rising(concentration: float, half: float) -> float:
    """The slope of the logarithm of Monod's switch."""
    return half / (concentration * (half + concentration))


@lean_kernel
def _by_acceptor(out: Array, aerobic: int, anoxic: int, o2: float, no3: float, k_o2: float, k_no3: float) -> None:
    out[aerobic, S_O2] = _rising(o2, k_o2)
    out[anoxic, S_O2], out[anoxic, S_NO3] = -1 / (k_o2 + o2), _rising(no3, k_no3)


@lean_kernel
def rate_slopes(constants: Array, c: Array, rho: Array, out: Array) -> None:
    """Each rate is a product, so the slopes of its logarithm are sums. They are written first, and then scaled."""
    k = unpack(constants, Constants)
    o2, no3, nh4, po4 = _present(c[S_O2]), _present(c[S_NO3]), _present(c[S_NH4]), _present(c[S_PO4])
    f, a, s, h = _present(c[S_F]), _present(c[S_A]), _present(c[X_S]), _present(c[X_H])
    pao, pp, pha, aut = _present(c[X_PAO]), _present(c[X_PP]), _present(c[X_PHA]), _present(c[X_AUT])
    alk = c[S_ALK] if c[S_ALK] > _TRACE else np.inf  # Once it is used up, less of it changes nothing.
    for place in range(out.size):
        out.flat[place] = 0

    for process in range(HYDROLYSIS, HYDROLYSIS + 3):
        out[process, X_S], out[process, X_H] = _rising(s, k.K_X * h), _rising(h, s / k.K_X)
    _by_acceptor(out, 0, 1, o2, no3, k.K_O2_HYD, k.K_NO3_HYD)
    out[2, S_O2], out[2, S_NO3] = out[1, S_O2], -1 / (k.K_NO3_HYD + no3)

    for process in range(ON_F, FERMENTATION + 1):
        out[process, X_H], out[process, S_ALK] = 1 / h, _rising(alk, k.K_ALK_H)
    for process in range(ON_F, FERMENTATION):
        out[process, S_NH4], out[process, S_PO4] = _rising(nh4, k.K_NH4_H), _rising(po4, k.K_P_H)
    for shift in (0, 2):
        out[ON_F + shift, S_F], out[ON_F + shift, S_A] = _rising(f, k.K_F) + _rising(f, a), -1 / (f + a)
        out[ON_A + shift, S_A], out[ON_A + shift, S_F] = _rising(a, k.K_A_H) + _rising(a, f), -1 / (f + a)
    for process in (ON_F, ON_A):
        _by_acceptor(out, process, process + 2, o2, no3, k.K_O2_H, k.K_NO3_H)
    out[FERMENTATION, S_O2], out[FERMENTATION, S_NO3] = -1 / (k.K_O2_H + o2), -1 / (k.K_NO3_H + no3)
    out[FERMENTATION, S_F], out[DECAY, X_H] = _rising(f, k.K_fe), 1 / h

    for process in range(PHA_STORAGE, NITRIFIER_GROWTH):
        out[process, S_ALK] = _rising(alk, k.K_ALK_PAO)
    out[PHA_STORAGE, S_A] = _rising(a, k.K_A_PAO)
    out[PHA_STORAGE, X_PP], out[PHA_STORAGE, X_PAO] = _rising(pp, k.K_PP * pao), _rising(pao, pp / k.K_PP)
    for process in range(PP_STORAGE, PAO_DECAY):
        out[process, X_PHA], out[process, X_PAO] = _rising(pha, k.K_PHA * pao), _rising(pao, pha / k.K_PHA)
    room = max(k.K_MAX * pao - pp, _TRACE)
    by_room = _rising(room, k.K_IPP * pao)
    for shift in (0, 1):
        out[PP_STORAGE + shift, S_PO4], out[PP_STORAGE + shift, X_PP] = _rising(po4, k.K_PS), -by_room
        out[PP_STORAGE + shift, X_PAO] += k.K_MAX * by_room - k.K_IPP / (k.K_IPP * pao + room)
        out[PAO_GROWTH + shift, S_NH4] = _rising(nh4, k.K_NH4_PAO)
        out[PAO_GROWTH + shift, S_PO4] = _rising(po4, k.K_P_PAO)
    for process in (PP_STORAGE, PAO_GROWTH):
        _by_acceptor(out, process, process + 1, o2, no3, k.K_O2_PAO, k.K_NO3_PAO)
    out[PAO_DECAY, X_PAO], out[PAO_DECAY + 1, X_PP], out[PAO_DECAY + 2, X_PHA] = 1 / pao, 1 / pp, 1 / pha

    nitrifying = out[NITRIFIER_GROWTH]
    nitrifying[S_O2], nitrifying[S_NH4] = _rising(o2, k.K_O2_AUT), _rising(nh4, k.K_NH4_AUT)
    nitrifying[S_PO4], nitrifying[S_ALK] = _rising(po4, k.K_P_AUT), _rising(alk, k.K_ALK_AUT)
    nitrifying[X_AUT] = out[NITRIFIER_DECAY, X_AUT] = 1 / aut
    out[PRECIPITATION, S_PO4], out[PRECIPITATION, X_MeOH] = 1 / po4, 1 / _present(c[X_MeOH])
    out[REDISSOLUTION, X_MeP], out[REDISSOLUTION, S_ALK] = 1 / _present(c[X_MeP]), _rising(alk, k.K_ALK_PRE)

    for process in range(len(rho)):
        rate = rho[process]
        for component in range(S_I):
            out[process, component] *= rate


@lean_kernel
def restrain(constants: Array, c: Array) -> None:
    """Storage stops at K_MAX. Beyond that, its rate has a pole."""
    c[X_PP] = min(c[X_PP], unpack(constants, Constants).K_MAX * c[X_PAO])


@lean_kernel
def first_guess(constants: Array, nu: Array, load: Load, c: Array) -> None:
    """The textbook biomass of one mixed tank at this sludge age, with some of it PAOs if they can store carbon."""
    k, feed, flow, loss = unpack(constants, Constants), load.feed, load.Q, load.loss
    total, aerobic = load.volume.sum(), breathing(load.volume, c, k.K_O2_H, 0.4)
    nitrifying = breathing(load.volume, c, k.K_O2_AUT, 0.0)

    y_h, y_a, recycled = -1 / nu[ON_F, S_F], 1 / nu[NITRIFIER_GROWTH, S_NO3], nu[DECAY, X_S]
    food = feed[S_F] + feed[S_A] + feed[X_S]
    grown = flow * (y_h * food + feed[X_H]) / (loss + k.b_H * total * (1 - y_h * recycled))
    pao = (0.3 * grown if k.q_PHA > 0 else 0.0) + flow * feed[X_PAO] / (loss + k.b_PAO * total)
    heterotrophs = grown * (0.8 if k.q_PHA > 0 else 1.0)
    decayed = k.b_H * heterotrophs * total
    loaded = min((flow * feed[X_S] + recycled * decayed) / (k.K_h * heterotrophs * aerobic), 0.8)
    busy = min((loss + k.b_H * total) / (k.mu_H * aerobic), 0.8)

    # What is left for the nitrifiers, or for the iron, once the heterotrophs have grown and decayed.
    uptake, hydrolysed = (loss + k.b_H * total) * grown / flow, feed[X_S] + recycled * decayed / flow
    spare = feed[S_NH4] + nu[ON_F, S_NH4] * uptake + nu[0, S_NH4] * hydrolysed + nu[DECAY, S_NH4] * decayed / flow
    phosphate = feed[S_PO4] + nu[ON_F, S_PO4] * uptake + nu[0, S_PO4] * hydrolysed + nu[DECAY, S_PO4] * decayed / flow
    pressed = min((loss + k.b_AUT * total) / (k.mu_AUT * nitrifying * 0.85), 0.99)
    ammonium = max(min(k.K_NH4_AUT * pressed / (1 - pressed), 0.9 * spare), 0.01)
    nitrified = max(spare - ammonium, 0.01)
    bound = min(0.5 * feed[X_MeOH] / -nu[PRECIPITATION, X_MeOH], 0.8 * max(phosphate, 0.1))
    stored = min(0.15 * pao, flow * max(phosphate - bound, 0.1) / loss) if k.q_PHA > 0 else 0.1 * pao
    phosphate = max(phosphate - bound - stored * loss / flow, 0.3)
    for tank in range(len(c)):
        unaerated = c[tank, S_O2] < 0.01
        c[tank, X_H], c[tank, X_S] = heterotrophs, k.K_X * heterotrophs * loaded / (1 - loaded)
        c[tank, S_F] = k.K_F * busy / (1 - busy) * (2 if unaerated else 1)
        c[tank, S_A] = 1.0 if unaerated else 0.1
        c[tank, X_PAO], c[tank, X_PP] = pao, stored
        c[tank, X_PHA] = (0.03 if unaerated else 0.005) * pao if k.q_PHA > 0 else 0.0
        c[tank, X_AUT] = flow * (y_a * nitrified + feed[X_AUT]) / (loss + k.b_AUT * total)
        c[tank, S_NH4] = ammonium + (nitrified * flow / load.through if unaerated else 0)
        c[tank, S_NO3] = 0.3 if unaerated else nitrified * (flow / load.through if len(c) > 1 else 0.7)
        c[tank, S_PO4] = phosphate + (3.0 if unaerated and k.q_PHA > 0 else 0.0)
        c[tank, S_ALK] = max(feed[S_ALK] - nitrified / 10, 0.5)
        c[tank, X_MeOH] = flow * (feed[X_MeOH] + bound * nu[PRECIPITATION, X_MeOH]) / loss
        c[tank, X_MeP] = flow * bound * nu[PRECIPITATION, X_MeP] / loss
