"""One search across all processes: its speed, and what it finds against a separate search of each process."""

import time

import numpy as np

from benchmarks.harness import best_times, report
from benchmarks.search import zdt1
from wwtp_dash import Question, example, optimize
from wwtp_dash.quantities import COST_AND_QUALITY, Design
from wwtp_dash.search import Progress
from wwtp_dash.search.algorithms.convergence import ends, hypervolume
from wwtp_dash.search.space import dose_bounds, unbeaten
from wwtp_dash.study import DesignStudy
from wwtp_dash.study.layouts import Process

TOWN = example("town")
STUDIES = {
    "A village": (160, 20, (700, 350, 380, 65, 10), 12, {"BOD": 25, "TSS": 35, "NH4": 5}),
    "A Nordic town": (6000, 550, (450, 200, 250, 48, 6), 8, {"N": 15, "P": 0.5}),
    "The example": (10_000, 850, (600, 300, 320, 55, 9), 12, {"N": 10, "P": 0.7}),
    "A tropical town": (30_000, 2300, (380, 190, 200, 40, 6), 26, {"N": 10, "P": 1, "TSS": 20}),
    "A city": (200_000, 14_000, (560, 280, 300, 52, 8), 14, {"N": 8, "P": 0.5}),
}
"""The mean and peak flows, the COD, BOD, TSS, TKN and TP, the temperature and the limits."""


def speed() -> None:
    first: list[float] = []

    def overview() -> None:
        start, drawn = time.perf_counter(), len(first)

        def watch(progress: Progress) -> None:
            if len(first) == drawn and len(progress.designs()) > 2:
                first.append(time.perf_counter() - start)

        optimize(TOWN, watch=watch)

    base, ours = best_times(zdt1, overview, repeats=2)
    report("town: the overview over ZDT1", ours / base, at_most=16, detail=f"{ours:.1f} s against {base:.2f} s")
    report("Its first curve, as a share of that", min(first) / ours, at_most=0.2, detail=f"{min(first):.2f} s")
    wall, busy = time.perf_counter(), time.process_time()
    overview()
    report("The cores that it keeps busy", (time.process_time() - busy) / (time.perf_counter() - wall))


def edge(designs: list[Design]) -> np.ndarray:
    scores = np.array([[design[key] for key in COST_AND_QUALITY] for design in designs])
    return scores[unbeaten(scores)]


def alone(study: DesignStudy, process: Process) -> list[Design]:
    question = Question(objectives=COST_AND_QUALITY, bounds=dose_bounds(study, process))
    return optimize(study.with_process(process), question, brief=True).designs


def against_separate_runs(name: str) -> None:
    """The overview under `any`, against a full search of each process."""
    flow, peak, analyses, temperature, limits = STUDIES[name]
    water = dict(zip(("COD", "BOD", "TSS", "TKN", "TP"), analyses, strict=True))
    study = TOWN.with_changes(
        {"influent": {"flow": flow, "peak_flow": peak, "temperature": temperature, **water}, "limits": limits}
    )
    found, each = optimize(study), {process: alone(study, process) for process in study.processes()}
    ours, apart = edge(found.designs), edge([design for designs in each.values() for design in designs])
    report(f"{name}: the cheapest over the separate runs', %", 100 * (ours[0, 0] / apart[0, 0] - 1), at_most=0.2)
    share = hypervolume(ours, *ends(apart)) / hypervolume(apart, *ends(apart))
    report(f"{name}: hypervolume, % of theirs", 100 * share, at_least=99)
    listed = {Process.of(one["cheapest"]): one["cheapest"]["TC"] for one in found.processes if one["cheapest"]}
    over = np.array(
        [listed.get(process, np.inf) / designs[0]["TC"] - 1 for process, designs in each.items() if designs]
    )
    detail = f"{(over > 0.002).sum()} of {len(over)} are over 0.2 %"
    report(f"{name}: the most that a process's price is too high, %", 100 * over.max(), detail=detail)


if __name__ == "__main__":
    speed()
    for town in STUDIES:
        against_separate_runs(town)
