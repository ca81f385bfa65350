"""Faults in mid-run, done to real processes. After each: saved work is whole, the run says so, the next run works."""

import re
import resource
from contextlib import ExitStack

import psutil
import pytest

from tests import servers
from tests.client import Client
from tests.servers import Server, wait_for
from wwtp_dash.catalog import example
from wwtp_dash.runs.dispatcher import NO_BROKER, WORKER_LOST
from wwtp_dash.runs.worker import SERVER_STOPPED

SMALL = {"evaluations": 300, "polish": False}
SHORT = SMALL | {"objectives": ["TC", "QI"]}
LONG = SHORT | {"evaluations": 1_000_000}


class Office:
    """A server with a saved study, a finished run and a pick."""

    def __init__(self, server):
        self.server, self.store = server, server.store
        self.study = self.store.create_study(example("municipal"))
        self.finished = self.ended(self.queue(SHORT))
        self.designs = self.store.designs(self.finished.id)
        self.pick = self.store.add_pick(self.study.id, self.finished.id, 0)

    def queue(self, request, kind="optimize"):
        return self.store.queue_run(self.study.id, kind, request)

    def until(self, run, condition):
        wait_for(lambda: condition(self.store.run(run.id)), f"run {run.id}")
        return self.store.run(run.id)

    def ended(self, run):
        return self.until(run, lambda run: not run.active)

    def mid_run(self):
        return self.until(self.queue(LONG), lambda run: run.n_designs or not run.active)

    def assert_says(self, run, status, message):
        run = self.ended(run)
        assert (run.status, run.message) == (status, message)
        assert len(self.store.designs(run.id)) == run.n_designs > 0
        assert status.capitalize() in Client(self.server).page(f"/optimize?study={self.study.id}&run={run.id}")

    def assert_recovered(self, next_run=None):
        next_run = self.ended(next_run or self.queue(SHORT))
        assert (next_run.status, self.store.designs(next_run.id)) == ("done", self.designs)
        assert self.store.study(self.study.id) == self.study
        assert self.store.stored_output(self.finished.id).designs == self.designs
        assert (self.store.run(self.finished.id), self.store.picks(self.study.id)) == (self.finished, [self.pick])


def worker_of(run, service):
    return psutil.Process(int(re.search(rf"run {run.id} started in process (\d+)", service.log())[1]))


class TestOnALaptop:
    @pytest.fixture(scope="class")
    @classmethod
    def office(cls, tmp_path_factory):
        with Server(tmp_path_factory.mktemp("laptop"), program=["app.py"], max_running=1) as server:
            yield Office(server)

    def test_a_killed_worker_frees_its_slot_for_the_next_in_the_queue(self, office):
        run, waiting = office.mid_run(), office.queue(SHORT)
        assert waiting.position == 1
        assert worker_of(run, office.server).memory_info().rss < 600e6
        worker_of(run, office.server).kill()
        office.assert_says(run, "interrupted", WORKER_LOST)
        office.assert_recovered(waiting)

    def test_a_killed_server_loses_neither_its_queue_nor_control_of_its_workers(self, office):
        run, waiting = office.mid_run(), office.queue(SHORT)
        orphan = worker_of(run, office.server)
        office.server.process.kill()
        wait_for(lambda: not orphan.is_running() or orphan.status() == psutil.STATUS_ZOMBIE, "the orphan to stop")
        office.server.start()
        office.assert_says(run, "interrupted", SERVER_STOPPED)
        office.assert_recovered(waiting)

    def test_with_a_full_disk_pages_still_open_and_a_save_says_why_it_failed(self, office):
        run, client = office.mid_run(), Client(office.server)
        web, worker = office.server.process, worker_of(run, office.server)
        for process in (web, worker):
            process.rlimit(resource.RLIMIT_FSIZE, (0, resource.RLIM_INFINITY))
        assert "disk is full" in str(client.start_example("municipal"))
        assert office.study.name in client.page("/")
        office.store.cancel_run(run.id)  # The worker ends, and cannot write that it has.
        wait_for(lambda: not worker.is_running(), "the worker to give up")
        web.rlimit(resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY, resource.RLIM_INFINITY))
        office.assert_says(run, "interrupted", WORKER_LOST)
        assert office.store.studies() == [office.study]
        office.assert_recovered()

    def test_a_server_that_is_told_to_stop_does_not_wait_for_its_runs(self, office):
        run = office.mid_run()
        office.server.process.terminate()
        assert office.server.process.wait(60) == 0
        assert (office.store.run(run.id).status, office.store.run(run.id).message) == ("interrupted", SERVER_STOPPED)


class TestWithCeleryAndPostgresql:
    @pytest.fixture(scope="class")
    @classmethod
    def office(cls, tmp_path_factory, postgresql):
        folder = tmp_path_factory.mktemp("firm")
        with ExitStack() as stack:
            redis = stack.enter_context(servers.redis(folder))
            address = postgresql.new_database("firm")
            shared = {"broker_url": redis.url, "database_url": address, "worker_timeout_seconds": 3}
            server = stack.enter_context(Server(folder / "web", **shared))
            worker = stack.enter_context(servers.worker(folder / "worker", jobs=2, **shared))
            office = Office(server)
            office.redis, office.worker = redis, worker
            yield office

    def test_workers_share_a_sweep_and_no_disk(self, office):
        sweep = {"question": "sweep", "input": "limits.N", "values": [10, 12, 15, 18], "search": SMALL}
        run = office.ended(office.queue(sweep, "question"))
        assert run.status == "done"
        assert len(set(re.findall(rf"run {run.id}: part \d started in process (\d+)", office.worker.log()))) == 2
        assert [
            file.name for folder in ("web", "worker") for file in office.server.home.with_name(folder).iterdir()
        ] == ["server.log", "worker.log"]

    def test_a_killed_worker_is_missed_by_its_heartbeat(self, office):
        run = office.mid_run()
        worker_of(run, office.worker).kill()
        office.assert_says(run, "interrupted", WORKER_LOST)
        office.assert_recovered()

    def test_a_run_outlives_the_web_process_and_redis(self, office):
        run = office.mid_run()
        office.server.kill()
        office.redis.kill()
        waiting = office.queue(SHORT)
        office.server.start()
        office.until(waiting, lambda waiting: waiting.message == NO_BROKER)
        progress = office.store.run(run.id).progress
        assert office.until(run, lambda run: run.progress > progress or not run.active).status == "running"
        office.store.cancel_run(run.id)
        office.assert_says(run, "cancelled", "")
        office.redis.start()
        office.assert_recovered(waiting)
