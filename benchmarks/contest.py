"""The four algorithms on the reference studies' front of cost and pollution load: the table in docs/methods.md."""

import sys
import time
from statistics import median

import numpy as np

from benchmarks.harness import report
from tests.reference import FRONTS
from wwtp_dash import Question, example, optimize
from wwtp_dash.quantities import COST_AND_QUALITY
from wwtp_dash.search.algorithms import ALGORITHMS
from wwtp_dash.search.algorithms.convergence import REFERENCE, hypervolume
from wwtp_dash.search.algorithms.mega import thin
from wwtp_dash.search.algorithms.operators import Array

SEEDS = range(1, 8)


def front(name: str, algorithm: str, seed: int, *, polish: bool) -> Array:
    question = Question(objectives=COST_AND_QUALITY, algorithm=algorithm, seed=seed, polish=polish)
    return np.array([[design[key] for key in COST_AND_QUALITY] for design in optimize(example(name), question).designs])


def share(name: str, found: Array) -> float:
    """Of the best-known front's hypervolume."""
    low, high, best_known = FRONTS[name][COST_AND_QUALITY]
    return hypervolume(found, np.array(low), np.array(high)) * REFERENCE**2 / best_known


def main() -> bool:
    front("alijo", "nsga2", 1, polish=False)  # Loads the solver.
    print(f"With no polish, in % of the best-known hypervolume: median (worst) of {len(SEEDS)} seeds\n")
    print(f"| Algorithm | {' | '.join(FRONTS)} | Mean | Mean, at 100 designs | CPU time over NSGA-II's |")
    spent = {}
    for algorithm, (title, _) in ALGORITHMS.items():
        start = time.process_time()
        fronts = {name: [front(name, algorithm, seed, polish=False) for seed in SEEDS] for name in FRONTS}
        spent[algorithm] = time.process_time() - start
        shares = [[100 * share(name, one) for one in found] for name, found in fronts.items()]
        thinned = [[100 * share(name, one[thin(one, 100)]) for one in found] for name, found in fronts.items()]
        cells = [f"{median(some):.1f} ({min(some):.1f})" for some in shares]
        cells += [f"{np.median(table, axis=1).mean():.1f}" for table in (shares, thinned)]
        print(f"| {title} | {' | '.join(cells)} | {spent[algorithm] / spent['nsga2']:.1f} |", flush=True)
    print()
    met = True
    for algorithm in ALGORITHMS:
        worst = min(share(name, front(name, algorithm, 1, polish=True)) for name in FRONTS)
        met &= report(f"{algorithm} with polish: least share of the best-known hypervolume", worst, at_least=0.99)
    return met


if __name__ == "__main__":
    sys.exit(not main())
