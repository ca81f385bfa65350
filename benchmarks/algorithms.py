"""MEGA and EMyO/C on test problems with known fronts: the median of 11 seeds, with no polish."""

import sys
from statistics import median

import numpy as np
from pymoo.optimize import minimize
from pymoo.problems import get_problem

from benchmarks.harness import best_times, report
from wwtp_dash.search.algorithms import make_algorithm
from wwtp_dash.search.algorithms.convergence import hypervolume
from wwtp_dash.search.algorithms.mega import MEGA
from wwtp_dash.search.algorithms.operators import Array, nondominated

SEEDS = range(1, 12)


def tnk_front() -> Array:
    """The non-dominated part of TNK's wavy boundary that keeps its other constraint; pymoo would download it."""
    angle = np.linspace(0, np.pi / 2, 20_000)
    points = np.sqrt(1 + 0.1 * np.cos(16 * angle))[:, None] * np.column_stack([np.sin(angle), np.cos(angle)])
    points = points[((points - 0.5) ** 2).sum(axis=1) <= 0.5]
    return points[nondominated(points)]


def mega_share(name: str, true: Array, evaluations: int) -> float:
    ends = true.min(axis=0), true.max(axis=0)
    found = (minimize(get_problem(name), MEGA(), ("n_eval", evaluations), seed=seed).F for seed in SEEDS)
    return median(hypervolume(front, *ends) for front in found) / hypervolume(true, *ends)


def on_dtlz2(name: str) -> float:
    problem = get_problem("dtlz2", n_obj=5)
    found = (minimize(problem, make_algorithm(name, 5, 126), ("n_gen", 100), seed=seed).F for seed in SEEDS)
    return median(hypervolume(front, np.zeros(5), np.ones(5)) for front in found)


def main() -> bool:
    f1 = np.linspace(0, 1, 20_000)
    zdt1 = mega_share("zdt1", np.column_stack([f1, 1 - np.sqrt(f1)]), 50_000)
    met = report("MEGA's share of the true hypervolume, ZDT1 (30 variables, 50,000 evaluations)", zdt1, at_least=0.95)
    tnk = mega_share("tnk", tnk_front(), 10_000)
    met &= report("MEGA's share of the true hypervolume, TNK (constrained, 10,000 evaluations)", tnk, at_least=0.95)
    dtlz2 = on_dtlz2("emyoc") / on_dtlz2("nsga3")
    met &= report("EMyO/C's hypervolume over NSGA-III's, DTLZ2 (5 objectives, 126 × 100)", dtlz2, at_least=0.9)
    short, long = best_times(
        lambda: minimize(get_problem("bnh"), MEGA(), ("n_eval", 10_000), seed=1),
        lambda: minimize(get_problem("bnh"), MEGA(), ("n_eval", 100_000), seed=1),
        repeats=2,
    )
    return met & report("MEGA's time for 100,000 evaluations over 10,000, BNH", long / short, at_most=12)


if __name__ == "__main__":
    sys.exit(not main())
