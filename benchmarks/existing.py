"""What an assessment takes, against the overview of the same town with one layout on an empty field."""

import os
import time
from functools import partial

from benchmarks.harness import best_times, report
from wwtp_dash import search
from wwtp_dash.catalog import example
from wwtp_dash.existing.assessment import assess
from wwtp_dash.study.design.standing import on_an_empty_field

if __name__ == "__main__":
    os.environ["WWTP_DASH_THREADS"] = "1"
    met = True
    for layout in ("pre-anoxic", "bardenpho5"):
        study = example("upgrade").with_changes({"layout": layout, "existing.layout": layout})
        works = partial(assess, study), partial(search.optimize, on_an_empty_field(study))
        assessed, searched = best_times(*works, repeats=2, clock=time.process_time)
        name = f"{layout}: an assessment under two permits, over the overview"
        met &= report(name, assessed / searched, at_most=1, detail=f"{assessed:.1f} s of CPU time")
    raise SystemExit(not met)
