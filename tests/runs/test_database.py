"""A full disk and a lost database, met inside one process. test_faults.py does it to the running app."""

from contextlib import closing

import pytest
import sqlalchemy as sa

from wwtp_dash.catalog import example
from wwtp_dash.runs import worker
from wwtp_dash.runs.database import Database
from wwtp_dash.runs.records import LAPTOP_USER, StorageError
from wwtp_dash.runs.store import Store
from wwtp_dash.runs.task import TaskResult

MANY = [{"Va": float(number)} for number in range(20_000)]


def test_a_full_disk_fails_the_write_and_the_run_in_words_and_nothing_else(tmp_path, settings, job):
    database = Database.of(settings).open()
    store = Store(database, LAPTOP_USER, settings)
    study = store.create_study(example("municipal"))
    finished, run = store.add_run(study.id, "optimize", {}, MANY[:100]), store.queue_run(study.id, "optimize", {})
    database.keep_reserve()

    def fill_disk(connection, *_):  # SQLite then fails exactly as it does on a full disk.
        connection.execute("PRAGMA max_page_count = 1")

    sa.event.listen(database.engine, "checkout", fill_disk)
    with pytest.raises(StorageError, match="disk is full"):
        store.add_run(study.id, "optimize", {}, MANY)
    assert not (tmp_path / "store.reserve").exists()
    job.run = lambda study, request, reporter: TaskResult(MANY)
    worker.work(database, settings, run.id)
    assert [(each.status, "disk is full" in each.message) for each in store.runs(study.id)] == [
        ("failed", True),
        ("done", False),
    ]
    assert (store.study(study.id), store.designs(finished.id)) == (study, MANY[:100])

    sa.event.remove(database.engine, "checkout", fill_disk)
    database.close()
    run = store.queue_run(study.id, "optimize", {})
    worker.work(database, settings, run.id)
    assert store.designs(run.id) == MANY


def test_a_lost_postgresql_is_explained_and_found_again(postgresql, settings):
    with closing(Database(postgresql.url).open()) as database:
        store = Store(database, LAPTOP_USER, settings)
        study = store.create_study(example("municipal"))
        postgresql.stop()
        with pytest.raises(StorageError, match="cannot be reached"):
            store.rename_study(study.id, "Lost")
        postgresql.start()
        assert store.study(study.id) == study
