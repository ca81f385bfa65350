"""A whole biofilm case against the `municipal` overview, its memory, and what doubling the film's grid changes."""

import subprocess
import sys
from functools import partial

import psutil

from benchmarks.harness import best_times, report
from wwtp_dash import search
from wwtp_dash.biofilm.examples import EXAMPLES
from wwtp_dash.biofilm.film import LAYERS
from wwtp_dash.biofilm.method import solve_case
from wwtp_dash.biofilm.schema import BiofilmStudy
from wwtp_dash.catalog import example
from wwtp_dash.study import Study


def peak_megabytes(name: str) -> float:
    """The most memory that `wwtp-dash biofilm` holds, sampled from outside."""
    quiet = subprocess.DEVNULL
    child = psutil.Popen([sys.executable, "-m", "wwtp_dash", "biofilm", name], stdout=quiet, stderr=quiet)
    peak = 0
    while True:
        peak = max(peak, child.memory_info().rss)
        try:
            if child.wait(0.02):
                raise SystemExit(f"wwtp-dash biofilm {name} failed.")
            return peak / 1e6
        except psutil.TimeoutExpired:
            continue


def grid_shift(study: BiofilmStudy) -> float:
    """The largest change (%) in any index of any alternative when the film has twice the layers."""
    usual, fine = (solve_case(study, layers=layers) for layers in (LAYERS, 2 * LAYERS))
    pairs = zip([usual.regular, *usual.alternatives], [fine.regular, *fine.alternatives], strict=True)
    return max(100 * abs(a[index] / b[index] - 1) for a, b in pairs for index in ("TCI", "EQI", "OCI"))


def main() -> bool:
    town = Study.parse(example("municipal").document())
    studies = {name: BiofilmStudy.parse(each.document) for name, each in EXAMPLES.items()}
    overview, *times = best_times(
        partial(search.optimize, town, search.Question()), *(partial(solve_case, study) for study in studies.values())
    )
    met = []
    for (name, study), seconds in zip(studies.items(), times, strict=True):
        detail = f"{seconds:.2f} s against {overview:.2f} s"
        met += [
            report(f"{name} over the municipal overview", seconds / overview, at_most=5, detail=detail),
            report(f"{name}, peak memory (MB)", peak_megabytes(name), at_most=600),
            report(f"{name}, largest shift of an index on a doubled grid (%)", grid_shift(study), at_most=1),
        ]
    return all(met)


if __name__ == "__main__":
    sys.exit(not main())
