"""One sweep on one Celery worker and on two, each on one thread, over real Redis and PostgreSQL on loopback.

python -m benchmarks.workers
"""

import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from benchmarks.harness import report
from tests import servers
from wwtp_dash.catalog import example

SWEEP = {"question": "sweep", "input": "influent.temperature", "values": [10 + step for step in range(12)]}
REPEATS = 2


def sweep(server: servers.Server, study_id: str) -> tuple[float, Any]:
    """Seconds from the run's start to its end, and all that it found."""
    store = server.store
    run = store.queue_run(study_id, "question", SWEEP)
    servers.wait_for(lambda: not store.run(run.id).active, "the sweep", pause=0.5)
    run = store.run(run.id)
    assert run.status == "done", run.message
    return (run.finished - run.started).total_seconds(), store.stored_output(run.id)


def main() -> None:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        redis, postgresql = stack.enter_context(servers.redis(folder)), stack.enter_context(servers.Postgresql())
        shared = {"broker_url": redis.url, "database_url": postgresql.url}
        server = stack.enter_context(servers.Server(folder / "web", **shared))
        study = server.store.create_study(example("municipal"))
        times, outputs = [], []
        for name in ("first", "second"):
            stack.enter_context(servers.worker(folder / name, threads=1, **shared))
            seconds, found = zip(*(sweep(server, study.id) for _ in range(REPEATS)), strict=True)
            times.append(min(seconds))
            outputs += found
    one, two = times
    report("speed of two workers / one", one / two, at_least=1.6, detail=f"{two:.1f} s against {one:.1f} s")
    report("sweeps whose results differ from the first's", sum(found != outputs[0] for found in outputs), at_most=0)


if __name__ == "__main__":
    main()
