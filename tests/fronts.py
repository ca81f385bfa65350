"""Solved designs for the tests and benchmarks of pages, without the time that a search takes."""

import numpy as np

from wwtp_dash.plant import Plant


def random_designs(study, count, seed=0):
    """`count` designs of the study that meet every rule, drawn evenly from within its bounds."""
    plant, rng, designs = Plant(study), np.random.default_rng(seed), []
    low, high = np.array([study.design_bounds()[key] for key in plant.variables]).T
    while len(designs) < count:
        rows = np.exp(rng.uniform(np.log1p(low), np.log1p(high), (2 * count + 200, len(low)))) - 1
        rows = rows[plant.evaluate(rows).feasible]
        designs += plant.evaluate(rows).designs() if len(rows) else []
    return designs[:count]
