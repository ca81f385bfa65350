"""The biofilm works against paper E's tables, and the biofilm solver against known answers."""

from math import sqrt, tanh

import numpy as np

from wwtp_dash.biofilm.biology import OXYGEN_PER_NITRATE, SEEDING, Biology, monod
from wwtp_dash.biofilm.case import Case
from wwtp_dash.biofilm.examples import EXAMPLES
from wwtp_dash.biofilm.film import Film, FilmReactor, FilmState
from wwtp_dash.biofilm.method import solve_case
from wwtp_dash.biofilm.schema import BiofilmStudy
from wwtp_dash.biofilm.steady import Array
from wwtp_dash.biofilm.words import SUBSTITUTE
from wwtp_dash.display import Display
from wwtp_dash.errors import UserError
from wwtp_dash.quantities import Design
from wwtp_dash.validation.rows import Row, Section

CASES = {"A": "biofilm-a", "B": "biofilm-b"}

# Cases A and B, in stored units.
TABLE_1 = {
    "removal": (0.76, 0.85),
    "SRT": (19, 30),
    "removed": (35_400, 28_300),
    "retention": (3.12, 6.07),
    "sludge_yield": (0.207, 0.155),
    "TCI_per_m3": (0.431, 0.401),
    "EQI_per_m3": (1.790, 0.861),
    "OCI_per_m3": (0.186, 0.245),
}
ALLOWED = {"removal": 0.03, "SRT": 3.0}  # Absolute differences at regular operation.

# Cases A and B before step 4, then after it.
TABLE_2 = {
    "dose_N": (0.34, 0.34, 0.54, 0.45),
    "dose_P": (0.06, 0.07, 0.07, 0.10),
    "Qw": (461, 313, 1218, 655),
    "R": (1.09, 0.82, 1.09, 0.82),
    "TCI_per_m3": (0.208, 0.244, 0.223, 0.270),
    "EQI_per_m3": (0.684, 0.541, 0.680, 0.593),
    "OCI_per_m3": (0.114, 0.170, 0.130, 0.189),
    "sludge_yield": (0.108, 0.082, 0.155, 0.108),
    "removed": (34_500, 27_900, 35_400, 28_300),
    "SRT": (39, 51, 17, 28),
    "NO3": (5.4, 1.8, 7, 3.8),
    "TN": (5.9, 1.9, 6.5, 4),
    "P": (0.1, 0.2, 0.3, 0.6),
}

BM3 = {6.0: (4.84, 1.45), 30.0: (5.36, 16.8), 1.5: (4.67, 0.52)}
"""Influent ammonium to the liquid's COD and ammonium (g/m³), from a separate solver with 60 to 120 layers."""


def sections() -> list[Section]:
    cases = {letter: solve_case(BiofilmStudy.parse(EXAMPLES[name].document)) for letter, name in CASES.items()}
    return [regular_operation(cases), optima(cases), solver()]


def regular_operation(cases: dict[str, Case]) -> Section:
    rows = [
        _row(case, case.regular, key, values[column], f"Case {letter}", ALLOWED.get(key))
        for column, (letter, case) in enumerate(cases.items())
        for key, values in TABLE_1.items()
    ]
    reasons = [
        "The paper withholds its influent. Flow, COD and inert share are worked back from this table, so removal and "
        "time in the settlers agree by construction; they are no test of the model.",
        "The paper gives no formulae for its cost items. Ours come to less for mixing and pumping.",
        "The effluent quality index depends on the wastewater's own nitrogen and phosphorus, which are fitted, and "
        "on the solids that escape, for which one share serves both cases.",
    ]
    return Section("Biofilm works at regular operation", "Paper E, table 1", SUBSTITUTE, rows, reasons)


def optima(cases: dict[str, Case]) -> Section:
    ways = [(f"Case {letter}, before step 4", case, case.best_before_refinement) for letter, case in cases.items()]
    ways += [(f"Case {letter}, chosen", case, case.chosen) for letter, case in cases.items()]
    rows = [
        _row(case, way, key, values[column], label)
        for column, (label, case, way) in enumerate(ways)
        if way is not None
        for key, values in TABLE_2.items()
    ]
    summary = (
        "The best alternatives on the total cost index. Both find that a much lower dose cuts cost and pollution. "
        "They differ on the sludge: the paper's optima make less of it than regular operation, and ours make more."
    )
    reasons = [
        "Here a fixed share of the sludge escapes, and old sludge gives its nutrients back. So thin, young sludge "
        "is best, and the minimum tank solids set the sludge age. The paper's own bounds are in a figure that we lack.",
        "A large return flow thins the waste sludge, whose water the effluent quality index leaves out. Our return "
        "flow therefore goes to its upper bound, for a gain of well under 1 %.",
        "The paper's lowest doses cannot supply the nitrogen that it reports in effluent and sludge. Our balances "
        "close, with a fitted background of nutrients.",
        "The paper's last dose for case A should be 0.43, not 0.34, and its chosen case A has more nitrate than total "
        "nitrogen.",
    ]
    return Section("Biofilm works at its optima", "Paper E, table 2", summary, rows, reasons)


def _row(case: Case, way: Design, key: str, published: float, label: str, allowed: float | None = None) -> Row:
    display = Display.of(case.study)
    theirs, ours = display.value(key, published), display.value(key, way[key])
    return Row(display.name(key), display.unit(key), theirs, ours, allowed and allowed / published, label)


def solver() -> Section:
    rows = [
        Row("Flux into the film", "g/(m²·d)", *first_order(modulus), 0.005, f"First order, Thiele modulus {modulus:g}")
        for modulus in (0.5, 3, 10)
    ]
    for ammonium, expected in BM3.items():
        liquid = bm3(ammonium).liquid
        rows += [
            Row(f"{name} in the liquid", "g/m³", value, float(ours), 0.05, f"BM3, influent ammonium {ammonium:g} g/m³")
            for name, value, ours in zip(("COD", "Ammonium"), expected, liquid, strict=False)
        ]
    summary = (
        "The solver that the works uses, on the same grid, with other reactions. First-order uptake has an exact "
        "answer. In the IWA's benchmark BM3, heterotrophs and nitrifiers compete for oxygen and room."
    )
    reasons = ["The BM3 values come from a separate solver on a finer grid, not from the benchmark's own report."]
    return Section("Biofilm solver", "Analytic solution and benchmark BM3", summary, rows, reasons)


def first_order(modulus: float) -> tuple[float, float]:
    """The exact and the computed flux (g/m²/d) into a film behind a boundary layer, at this Thiele modulus."""
    film, water = Film(10_000, 50e-6, 0.8, detachment=None, thinnest=300e-6), 1e-4
    inside = film.diffusivity_ratio * water
    rate = inside * (modulus / film.thinnest) ** 2
    # Substrate, oxygen (unused) and one inert solid.
    uptake = Biology(np.array([[-1.0, 0.0, 0.0]]), lambda c: rate * c[..., :1], np.array([water, water]), oxygen=1)
    state = _solved(uptake, film, [30.0, 0.0, 0.0])
    resistance = film.boundary_layer / water + 1 / (sqrt(rate * inside) * tanh(modulus))
    return float(state.liquid[0]) / resistance, float(state.uptake[0])


def bm3(ammonium: float) -> FilmState:
    """Benchmark BM3 at this influent ammonium (g/m³): COD, ammonium, oxygen, heterotrophs, nitrifiers and inerts."""
    y_h, y_a = 0.63, 0.24
    stoichiometry = np.array(
        [
            [-1 / y_h, 0, 1 - 1 / y_h, 1, 0, 0],  # Growth
            [0, -1 / y_a, 1 - OXYGEN_PER_NITRATE / y_a, 0, 1, 0],
            [0, 0, 0, -1, 0, 1],  # Inactivation
            [0, 0, 0, 0, -1, 1],
            [0, 0, -1, -1, 0, 0],  # Respiration
            [0, 0, -1, 0, -1, 0],
            [0, 0, 0, 0.5, 0.5, -1],  # Seeding
        ]
    )

    def rates(c: Array) -> Array:
        cod, nh4, oxygen, heterotrophs, nitrifiers, inert = np.moveaxis(c, -1, 0)
        breathing_h, breathing_a = monod(oxygen, 0.2) * heterotrophs, monod(oxygen, 0.5) * nitrifiers
        growth = [6 * monod(cod, 4) * breathing_h, monod(nh4, 1) * breathing_a]
        losses = [0.08 * heterotrophs, 0.03 * nitrifiers, 0.32 * breathing_h, 0.12 * breathing_a]
        return np.stack([*growth, *losses, SEEDING * inert], axis=-1)

    biology = Biology(stoichiometry, rates, np.array([1.0e-4, 1.7e-4, 2.0e-4]), oxygen=2)
    return _solved(biology, Film(10_000, 0.0, 1.0, detachment=None, thinnest=500e-6), [30.0, ammonium, 0, 0, 0, 0])


def _solved(biology: Biology, film: Film, influent: list[float]) -> FilmState:
    reactor = FilmReactor(biology, film, flow=0.02, volume=1.25e-3, area=0.1, oxygen=10.0, liquid_reacts=False)
    state = reactor.solve(np.array(influent))
    if not state.converged:
        raise UserError("The biofilm solver reached no steady state on its benchmark.")
    return state
