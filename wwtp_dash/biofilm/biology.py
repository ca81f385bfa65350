"""What lives in the works and what it does: a subset of ASM2d with predators, the same in film, liquid and sludge.

Concentrations are g/m³ of COD, N, P or O2, with the components on the last axis. Everything is aerobic, and urea counts
as ammonium.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from wwtp_dash.biofilm.constants import Kinetics
from wwtp_dash.biofilm.steady import Array

# Solutes: substrate, inert COD, ammonium, nitrate, phosphate and oxygen.
# Solids: slowly degradable substrate, heterotrophs, nitrifiers, predators and inert solids.
COMPONENTS = ("S_S", "S_I", "S_NH", "S_NO", "S_P", "S_O", "X_S", "X_H", "X_A", "X_Z", "X_I")
S_S, S_I, S_NH, S_NO, S_P, S_O, X_S, X_H, X_A, X_Z, X_I = range(len(COMPONENTS))
SOLUTES, SOLIDS = slice(0, X_S), slice(X_S, None)
ORGANISMS = [X_H, X_A, X_Z]

OXYGEN_PER_NITRATE = 64 / 14
DIFFUSIVITY = (1.0e-4, 1.0e-4, 1.7e-4, 1.6e-4, 0.7e-4, 2.0e-4)  # m²/d of each solute in water
SEEDING = 1e-8  # 1/d. A trace of the inert solids comes alive, so that whatever can grow in a tank is found there.
DISSOLVING = 1e-3  # 1/d. Slow substrate dissolves a little unaided, or a dead film could hold any amount of it.


@dataclass(frozen=True)
class Biology:
    """Any set of reactions that a biofilm can host. Solutes come before solids."""

    stoichiometry: Array
    """One row a process, one column a component."""
    rates: Callable[[Array], Array]
    """Concentrations to process rates (g/m³/d)."""
    diffusivity: Array
    """Of each solute in water (m²/d)."""
    oxygen: int
    """The component that aeration holds constant."""

    def production(self, concentrations: Array) -> Array:
        """Net production of each component (g/m³/d)."""
        return self.rates(concentrations) @ self.stoichiometry


def mixture(amounts: dict[int, float]) -> Array:
    """A vector over the components, zero but for `amounts`."""
    return np.array([amounts.get(component, 0.0) for component in range(len(COMPONENTS))])


ORGANIC_COD = mixture(dict.fromkeys([S_S, S_I, X_S, *ORGANISMS, X_I], 1.0))
FILTERED_COD = mixture({S_S: 1.0, S_I: 1.0})
TSS = mixture({X_S: 0.75, X_I: 0.75} | dict.fromkeys(ORGANISMS, 0.90))


def contents(k: Kinetics) -> dict[str, Array]:
    """The COD, nitrogen and phosphorus in one unit of each component: what every process conserves."""
    return {
        "COD": ORGANIC_COD + mixture({S_O: -1.0, S_NO: -OXYGEN_PER_NITRATE}),
        "N": mixture({S_NH: 1.0, S_NO: 1.0, X_I: k.i_NI} | dict.fromkeys(ORGANISMS, k.i_NB)),
        "P": mixture({S_P: 1.0, X_I: k.i_PI} | dict.fromkeys(ORGANISMS, k.i_PB)),
    }


def biology(k: Kinetics, crowding: float = 0.0) -> Biology:
    """The works' reactions. Oxygen, ammonium and phosphate take whatever coefficients conserve COD, N and P.

    `crowding` makes predators hinder one another, which calms their cycles. The model has none: it is a solver's aid.
    """
    processes = [
        {S_S: -1 / k.Y_H, X_H: 1.0},
        {S_NO: 1 / k.Y_A, X_A: 1.0},
        {X_S: -1.0, S_S: 1.0},
        *({organism: -1.0, X_I: k.f_I, X_S: 1 - k.f_I} for organism in ORGANISMS),
        *({prey: -1.0, X_I: k.f_Z, X_Z: k.Y_Z * (1 - k.f_Z)} for prey in (X_H, X_A)),
        {X_I: -1.0} | dict.fromkeys(ORGANISMS, 1 / len(ORGANISMS)),
    ]
    matrix = np.array([mixture(process) for process in processes])
    conserved = np.array(list(contents(k).values()))
    closing = [S_O, S_NH, S_P]
    matrix[:, closing] = np.linalg.solve(conserved[:, closing], -conserved @ matrix.T).T
    return Biology(matrix, partial(_rates, k, crowding), np.array(DIFFUSIVITY), S_O)


def monod(concentration: Array, half_saturation: float) -> Array:
    """The share of its highest rate that a process reaches at this concentration."""
    return concentration / (half_saturation + concentration)


def _rates(k: Kinetics, crowding: float, c: Array) -> Array:
    substrate, _, ammonium, _, phosphate, oxygen, slow, heterotrophs, nitrifiers, predators, inert = np.moveaxis(
        c, -1, 0
    )
    aerobic, has_phosphate = monod(oxygen, k.K_O), monod(phosphate, k.K_P)
    nourished = monod(ammonium, k.K_N) * has_phosphate
    prey = heterotrophs + k.phi * nitrifiers
    grazing = k.mu_Z / (k.Y_Z * (1 - k.f_Z)) * aerobic * predators / (k.K_Z + prey + crowding * predators)
    return np.stack(
        [
            k.mu_H * monod(substrate, k.K_S) * aerobic * nourished * heterotrophs,
            k.mu_A * monod(ammonium, k.K_NA) * monod(oxygen, k.K_OA) * has_phosphate * nitrifiers,
            k.k_h * aerobic * slow * heterotrophs / (k.K_X * heterotrophs + slow) + DISSOLVING * slow,
            k.b_H * heterotrophs,
            k.b_A * nitrifiers,
            k.b_Z * predators,
            grazing * heterotrophs,
            grazing * k.phi * nitrifiers,
            SEEDING * nourished * inert,
        ],
        axis=-1,
    )
