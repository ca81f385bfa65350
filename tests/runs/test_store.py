import math
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import numpy as np
import pytest

from wwtp_dash.errors import InputError, UserError
from wwtp_dash.runs import tables
from wwtp_dash.runs.records import Conflict, NotFound
from wwtp_dash.runs.store import cache
from wwtp_dash.runs.store.studies import purge_deleted

DESIGNS = [{"Va": 6110.0, "TC": 0.1 + 0.2}, {"Va": 7000.0, "TC": 5e6}, {"Va": 8000.0, "TC": 6e6}]


def test_names_come_back_as_typed(store, study):
    for name in ("=1+1", "<b>x</b>", '#import "a"', "Murça 污水", "'; drop table studies; --"):
        store.rename_study(study.id, name)
        assert [(saved.name, saved.study.name) for saved in store.studies()] == [(name, name)]


def test_of_two_saves_from_one_revision_exactly_one_wins(store, study):
    def save(limit):
        try:
            return store.save_study(study.id, study.study.with_changes({"limits.N": limit}), study.revision)
        except Conflict:
            return None

    with ThreadPoolExecutor(4) as pool:
        (winner,) = filter(None, pool.map(save, [9, 11, 12, 13]))
    assert store.study(study.id).document == winner.document
    assert winner.revision == study.revision + 1


def test_saving_what_is_there_already_is_no_conflict_and_no_revision(store, study):
    renamed = store.rename_study(study.id, "New")
    assert store.save_study(study.id, renamed.study, study.revision).revision == renamed.revision


def test_a_run_keeps_its_inputs_and_is_stale_only_while_they_differ(store, study):
    run = store.add_run(study.id, "optimize", {}, DESIGNS)
    store.change_study(study.id, {"name": "Other", "units": "us", "project.client": "Council"})
    assert not store.run(run.id).stale
    store.change_study(study.id, {"limits.N": 9})
    assert store.run(run.id).stale
    assert store.run(run.id).document == study.document
    store.change_study(study.id, {"limits.N": study.study.limits.N})
    assert not store.run(run.id).stale


def test_numbers_come_back_to_the_last_bit_and_non_finite_ones_as_none(store, study):
    odd = {"z": np.float32(0.5), "nan": math.nan, "inf": np.inf, "ok": np.bool_(True), "a": np.array([1.5, np.nan])}
    first, last = store.designs(store.add_run(study.id, "optimize", {}, [DESIGNS[0], odd]).id)
    assert first == DESIGNS[0]
    assert list(last.items()) == [("z", 0.5), ("nan", None), ("inf", None), ("ok", True), ("a", [1.5, None])]


def test_a_child_run_lends_columns_to_its_parent_until_it_is_deleted(store, study):
    parent = store.add_run(study.id, "optimize", {}, DESIGNS)
    assert store.designs(parent.id) == DESIGNS
    store.change_study(study.id, {"limits.N": 9})
    child = store.add_run(study.id, "stress", {}, parent_id=parent.id, columns={"compliance": [0.1, 0.5, 0.9]})
    assert child.document == study.document
    assert [design["compliance"] for design in store.designs(parent.id)] == [0.1, 0.5, 0.9]
    store.delete_run(child.id)
    assert store.designs(parent.id) == DESIGNS


def test_the_cache_of_designs_gives_up_the_run_that_was_read_longest_ago(store, study, monkeypatch):
    monkeypatch.setattr(cache, "MAX_DESIGNS", 8)
    a, b, c = (store.add_run(study.id, "optimize", {}, DESIGNS).id for _ in range(3))
    first_a, first_b, _, _ = map(store.designs, (a, b, a, c))
    assert store.designs(a) is first_a
    assert store.designs(b) is not first_b


def test_the_latest_run_is_the_newest_that_has_ended_with_designs(store, study, job):
    diagnosed = store.add_run(study.id, "optimize", {}, result={"diagnosis": "none feasible"})
    assert store.latest_run(study.id).id == diagnosed.id
    store.add_run(study.id, "optimize", {}, DESIGNS)
    newer = store.add_run(study.id, "optimize", {}, DESIGNS[:1])
    store.add_run(study.id, "optimize", {}, result={"diagnosis": "none feasible"})
    store.add_run(study.id, "stress", {}, DESIGNS)
    store.queue_run(study.id, "optimize", {})
    assert store.latest_run(study.id).id == newer.id


def test_picks_keep_their_letters_and_outlive_their_run(store, study):
    run = store.add_run(study.id, "optimize", {}, DESIGNS)
    a, b, c = (store.add_pick(study.id, run.id, index) for index in (2, 0, 1))
    assert store.add_pick(study.id, run.id, 0) == b
    store.delete_pick(b.id)
    store.add_pick(study.id, design={"Va": 1.0})
    store.update_pick(a.id, recommended=True)
    store.update_pick(c.id, name="Ours", recommended=True)
    store.delete_run(run.id)
    assert [(p.slot, p.design["Va"], p.name, p.recommended, p.run_id, p.index) for p in store.picks(study.id)] == [
        (0, 8000.0, "", False, None, None),
        (1, 1.0, "", False, None, None),
        (2, 7000.0, "Ours", True, None, None),
    ]


def test_bad_picks_and_ids_are_refused_in_words(store, study):
    run = store.add_run(study.id, "optimize", {}, DESIGNS)
    for index in (-1, 3, None, "0"):
        with pytest.raises(UserError, match="no longer in the run"):
            store.add_pick(study.id, run.id, index)
    with pytest.raises(InputError, match="note"):
        store.add_pick(study.id, run.id, 0, note="x" * 10_001)
    for read in (store.study, store.run, store.designs, store.pick):
        for garbage in (None, "", "\0", "\ud800", ["a"], 7):
            with pytest.raises(NotFound):
                read(garbage)


def test_a_deleted_study_comes_back_whole_until_it_is_purged_after_a_month(store, study, database, job):
    run = store.add_run(study.id, "optimize", {}, DESIGNS)
    waiting = store.queue_run(study.id, "optimize", {})
    store.delete_study(study.id)
    assert store.studies() == []
    purge_deleted(database)
    assert store.restore_study(study.id).document == study.document
    assert (store.designs(run.id), store.run(waiting.id).status) == (DESIGNS, "cancelled")
    with database.write() as connection:
        connection.execute(tables.studies.update().values(deleted=tables.now() - timedelta(days=31)))
    purge_deleted(database)
    with pytest.raises(NotFound):
        store.restore_study(study.id)


def test_a_study_with_the_longest_name_can_still_be_duplicated(store, study):
    store.rename_study(study.id, "x" * 200)
    assert store.duplicate_study(study.id).name == "x" * 193 + " (copy)"
