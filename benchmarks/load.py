"""Twenty users on one hosted app, on loopback: each browses, and queues two overviews.

    python -m benchmarks.load

A user opens a page, reads it for one to three seconds, and meanwhile polls a run's panel as a browser does.
The time of a page is that of the callback which draws it; the browser's own work is not simulated.
"""

import gc
import math
import random
import re
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil

from benchmarks.harness import report
from tests.client import Client
from tests.servers import Server, wait_for
from wwtp_dash.catalog import example
from wwtp_dash.runs.accounts import Accounts
from wwtp_dash.runs.records import Run

USERS, RUNS_EACH, CAP = 20, 2, 2
READING_SECONDS = (1.0, 3.0)
PAGES = ("/", "/plant", "/optimize", "/tradeoffs", "/compare")
PASSWORD = "settling velocity"
REQUEST = {"evaluations": 4000, "polish": False}  # Short, so that forty of them end within two minutes.


class User:
    """Signed in, with a study of a size that nobody else has."""

    def __init__(self, server: Server, number: int) -> None:
        self.name, self.random = f"user{number:02}", random.Random(number)
        Accounts(server.database).add(self.name, PASSWORD)
        self.client, self.store = Client(server).sign_in(self.name, PASSWORD), server.store_of(self.name)
        town = example("municipal")
        scale = 1 + number / 100
        flows = {f"influent.{key}": town.get(f"influent.{key}") * scale for key in ("flow", "peak_flow")}
        self.study = self.store.create_study(town.with_changes({"name": f"Town of {self.name}", **flows}))
        self.runs: list[Run] = []
        self.next_poll, self.saw_others = math.inf, False

    def open(self, page: str) -> float:
        """Seconds until the page's content has arrived."""
        start = time.perf_counter()
        content = self.client.page(f"{page}?study={self.study.id}")
        seconds = time.perf_counter() - start
        assert "This page cannot be shown" not in content
        self.saw_others |= bool(set(re.findall(r"Town of (user\d+)", content)) - {self.name})
        return seconds

    def read(self, seconds: float) -> None:
        """Stay on a page, while the panel of the newest run asks how it stands."""
        end = time.monotonic() + seconds
        while self.next_poll < end:
            time.sleep(max(self.next_poll - time.monotonic(), 0))
            pause = self.client.poll(self.runs[-1].id)
            self.next_poll = time.monotonic() + (pause or math.inf)
        time.sleep(max(end - time.monotonic(), 0))

    def browse(self, over: threading.Event) -> list[tuple[str, float]]:
        times = []
        while not over.is_set():
            self.read(self.random.uniform(*READING_SECONDS))
            if len(self.runs) < RUNS_EACH:
                self.runs.append(self.store.queue_run(self.study.id, "optimize", REQUEST | {"seed": len(self.runs)}))
                self.next_poll = time.monotonic()
            page = self.random.choice(PAGES)
            times.append((page, self.open(page)))
        return times

    def has_own_results(self) -> bool:
        """Each design's retention time gives away the flow that it was solved for."""
        flow = self.study.study.get("influent.flow")
        designs = [self.store.designs(run.id) for run in self.runs]
        return all(found and np.allclose([d["Va"] / d["HRT"] / (1 + d["r"]) for d in found], flow) for found in designs)


def most_at_once(runs: list[Run]) -> int:
    return max(sum(other.started <= run.started < other.finished for other in runs) for run in runs)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder), max_running=CAP) as server:
        users = [User(server, number) for number in range(USERS)]
        first = users[0]
        earlier = first.store.queue_run(first.study.id, "optimize", REQUEST)
        wait_for(lambda: not first.store.run(earlier.id).active, "the first run")
        for user in users:  # Pages are timed with as much to show when idle as under load.
            run = user.store.add_run(user.study.id, "optimize", REQUEST, first.store.designs(earlier.id))
            user.store.add_pick(user.study.id, run.id, 0)
        for page in PAGES:
            first.open(page)
        gc.freeze()  # A pause of this process would be counted as the server's.
        idle = [(page, user.open(page)) for user in users for page in PAGES]

        over, memory = threading.Event(), [0]

        def all_ended() -> bool:
            memory.extend(_memory(child) for child in server.process.children(recursive=True))
            return all(len(u.runs) == RUNS_EACH and not u.store.run(u.runs[-1].id).active for u in users)

        with ThreadPoolExecutor(USERS) as pool:
            browsing = [pool.submit(user.browse, over) for user in users]
            try:
                wait_for(all_ended, "all the runs", seconds=900, pause=0.5)
            finally:
                over.set()
            loaded = [sample for future in browsing for sample in future.result()]

        runs = sorted((user.store.run(run.id) for user in users for run in user.runs), key=lambda run: run.created)
        report("runs done", sum(run.status == "done" for run in runs), at_least=USERS * RUNS_EACH)
        mixed = sum(user.saw_others or not user.has_own_results() for user in users)
        report("users with another's study or results", mixed, at_most=0)
        report("most runs at once", most_at_once(runs), at_most=CAP)
        report(
            "runs started out of turn", int(np.sum(np.diff([run.started.timestamp() for run in runs]) < 0)), at_most=0
        )
        report("largest worker (MB)", max(memory) / 1e6, at_most=600)
        for pages in [PAGES, *((page,) for page in PAGES)]:
            quiet, busy = ([seconds for page, seconds in times if page in pages] for times in (idle, loaded))
            before, after = np.percentile(quiet, 95), np.percentile(busy, 95)
            detail = f"{after * 1000:.0f} ms over {len(busy)} visits, against {before * 1000:.0f} ms"
            name = "all pages" if pages is PAGES else pages[0]
            report(f"95th percentile under load / idle, {name}", after / before, at_most=5, detail=detail)


def _memory(process: psutil.Process) -> int:
    try:
        return process.memory_info().rss
    except psutil.NoSuchProcess:
        return 0


if __name__ == "__main__":
    main()
