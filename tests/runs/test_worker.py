import logging
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.servers import wait_for
from wwtp_dash.errors import UserError
from wwtp_dash.runs import broker, queue, tables, worker
from wwtp_dash.runs.parts import Fan
from wwtp_dash.runs.task import Reporter, TaskResult

FOUND = [{"Va": 1.0}, {"Va": 2.0}]


@pytest.fixture
def work(store, study, database, settings, job, monkeypatch):
    """Queue a job that does `run(run_id, reporter)`, and work it off here. Gives the run as it ended."""
    monkeypatch.setattr(worker, "WATCH_SECONDS", 0.01)

    def queue_and_work(run, **limits):
        run_id = store.queue_run(study.id, "optimize", {}).id
        job.run = lambda study, request, reporter: run(run_id, reporter)
        worker.work(database, settings.model_copy(update=limits), run_id)
        return store.run(run_id)

    return queue_and_work


def search_for_ever(reporter):
    wait_for(lambda: reporter.progress(0.5, "Searching", designs=lambda: FOUND), "the job to be stopped", 20)


def test_places_in_the_queue_follow_arrival_whoever_asks(store, store_of, study, database, job):
    other = store_of("other")
    first, second = store.queue_run(study.id, "optimize", {}), other.queue_run(None, "validation", {})
    third = store.queue_run(study.id, "optimize", {})
    assert [run.position for run in (first, second, third)] == [1, 2, 3]
    assert queue.begin(database, first.id, cap=1)
    other.cancel_run(second.id)
    assert (store.run(first.id).position, store.run(third.id).position) == (None, 1)
    assert not queue.begin(database, second.id, cap=5)


def test_workers_that_race_neither_share_a_run_nor_pass_the_cap(store, study, database, job):
    ids = [store.queue_run(study.id, "optimize", {}).id for _ in range(4)]
    with ThreadPoolExecutor(8) as pool:
        assert sum(pool.map(lambda run_id: queue.begin(database, run_id, cap=2), sorted(ids * 2))) == 2
    assert sum(run.status == "running" for run in store.runs(study.id)) == 2


def test_limits_on_evaluations_and_on_each_users_queue_hold(store_of, study, job):
    store = store_of("owner", max_queued=2, max_evaluations=1000)
    with pytest.raises(UserError, match=r"1,001 designs.*limit is 1,000"):
        store.queue_run(study.id, "optimize", {"evaluations": 1001})
    runs = [store.queue_run(study.id, "optimize", {"evaluations": 1000}) for _ in range(2)]
    with pytest.raises(UserError, match="already have 2 runs"):
        store.queue_run(study.id, "optimize", {})
    store_of("other", max_queued=2).queue_run(None, "validation", {})
    store.cancel_run(runs[0].id)
    assert store.queue_run(study.id, "optimize", {}).position == 3


def test_only_a_task_module_can_be_named_as_a_job(store, study):
    for kind in ("nonsense", "..worker", "__init__"):
        with pytest.raises(UserError, match="no job called"):
            store.queue_run(study.id, kind, {})


def test_a_finished_run_has_its_output_and_is_logged_by_id(work, store, caplog):
    caplog.set_level(logging.INFO, "wwtp_dash")
    run = work(lambda *_: TaskResult(FOUND, {"seed": 1}))
    assert (run.status, run.progress, store.designs(run.id), store.result(run.id)) == ("done", 1, FOUND, {"seed": 1})
    assert [line.split()[:3] for line in caplog.messages] == [
        ["run", run.id, w] for w in ("queued:", "started", "done")
    ]


def test_cancel_keeps_the_newest_designs_even_between_two_writes(work, store):
    def run(run_id, reporter):
        reporter.progress(0.1, designs=FOUND[:1])
        store.cancel_run(run_id)
        search_for_ever(reporter)

    cancelled = work(run)
    assert (cancelled.status, store.designs(cancelled.id)) == ("cancelled", FOUND)


def test_a_run_stops_at_the_time_limit_and_keeps_its_designs(work):
    run = work(lambda _, reporter: search_for_ever(reporter), max_run_seconds=0.05)
    assert (run.status, run.n_designs) == ("interrupted", 2)
    assert "time limit of 0.05 s" in run.message


def test_a_job_that_never_reports_is_ended_with_its_process(work, store, monkeypatch):
    exited = threading.Event()
    monkeypatch.setattr(worker, "GRACE_SECONDS", 0.01)
    monkeypatch.setattr(worker.os, "_exit", lambda code: exited.set())

    def run(run_id, reporter):
        store.cancel_run(run_id)
        assert exited.wait(20)
        return TaskResult(FOUND)

    ended = work(run)
    assert (ended.status, ended.n_designs) == ("cancelled", 0)


def test_a_failure_shows_a_message_meant_for_users_and_never_any_other(work):
    def refuse(*_):
        raise UserError("The storm is too long.")

    assert work(refuse).message == "The storm is too long."
    crashed = work(lambda *_: {}["secret"])
    assert crashed.status == "failed"
    assert crashed.id in crashed.message
    assert "secret" not in crashed.message


def test_a_pick_from_a_live_front_follows_its_design(work, store, study):
    def run(run_id, reporter):
        reporter.progress(0.1, designs=FOUND)
        for index in (0, 1):
            store.add_pick(study.id, run_id, index)
        return TaskResult([FOUND[1], {"Va": 3.0}])

    work(run)
    assert [(pick.design, pick.index) for pick in store.picks(study.id)] == [(FOUND[0], None), (FOUND[1], 0)]


def square(study, item):
    return (study.name, item**2)


def test_parts_give_the_same_results_when_one_helper_helps_and_another_dies(work, store, study, database, monkeypatch):
    def helpers(_, run_id, count):
        fan = Fan(database, store.settings, run_id)
        assert fan.help()
        assert fan._claim().number == 1  # This helper is never heard of again.

    monkeypatch.setattr(broker, "call_for_help", helpers)
    monkeypatch.setattr("pkgutil.resolve_name", lambda name: square)
    order = []

    def run(_, reporter):
        return TaskResult(result={"squares": reporter.map(square, range(4), lambda index, _: order.append(index))})

    ended = work(run, broker_url="redis://unused", worker_timeout_seconds=0.3)
    assert store.result(ended.id)["squares"] == Reporter(study.study).map(square, range(4))
    assert sorted(order) == [0, 1, 2, 3]
    with database.read() as connection:
        assert connection.execute(tables.parts.select()).all() == []
