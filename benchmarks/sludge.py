"""What a digester and its liquor add to the time that a design takes."""

import os
import sys
import time
from functools import partial

import numpy as np

from benchmarks.harness import best_times, report
from wwtp_dash.catalog import example
from wwtp_dash.plant import Plant
from wwtp_dash.search.space import Space

LAYOUTS = ("single", "a2o", "bardenpho5")


def compare(layout: str) -> bool:
    """Against the same plant with no sludge line at all, and so no liquor. In CPU time, on one core."""
    town = example("town").with_changes({"layout": layout, "primary_settler": True})
    plants = [Plant(town.with_changes({"sludge.treatment": treatment})) for treatment in ("digested", "none")]
    size = len(plants[0].variables)
    random = Space(plants[0]).variables(np.random.default_rng(0).random((200, size)))
    slope = random[plants[0].evaluate(random).converged][0] * (1 + 1e-6 * np.eye(size + 1, size, -1))
    met = True
    for name, x, near, repeats in (
        ("200 random designs", random, False, 5),
        ("a step of the polish", slope, True, 40),
    ):
        works = (partial(plant.evaluate, x, near=near) for plant in plants)
        digested, plain = best_times(*works, repeats=repeats, clock=time.process_time)
        detail = f"{digested / len(x) * 1e6:.0f} µs a design"
        met &= report(f"{layout}, {name}: with a digester over without", digested / plain, at_most=2, detail=detail)
    return met


if __name__ == "__main__":
    os.environ["WWTP_DASH_THREADS"] = "1"
    sys.exit(sum(not compare(key) for key in LAYOUTS) > 0)
