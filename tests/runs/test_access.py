"""Every method of the store, tried by every kind of visitor."""

import inspect
from types import SimpleNamespace

import pytest

from wwtp_dash.catalog import example
from wwtp_dash.runs.accounts import Accounts
from wwtp_dash.runs.project import export_project
from wwtp_dash.runs.records import Forbidden, NotFound
from wwtp_dash.runs.store import Store

READ = {
    "access": lambda s, it: s.access(it.study),
    "study": lambda s, it: s.study(it.study),
    "states": lambda s, it: s.states(it.study),
    "state": lambda s, it: s.state(it.study, "parties"),
    "runs": lambda s, it: s.runs(it.study),
    "latest_run": lambda s, it: s.latest_run(it.study),
    "run": lambda s, it: s.run(it.run),
    "designs": lambda s, it: s.designs(it.run),
    "result": lambda s, it: s.result(it.run),
    "stored_output": lambda s, it: s.stored_output(it.run),
    "picks": lambda s, it: s.picks(it.study),
    "pick": lambda s, it: s.pick(it.pick),
    "together": lambda s, it: export_project(s, it.study),
}
EDIT = {
    "save_study": lambda s, it: s.save_study(it.study, example("municipal").with_changes({"name": "x"}), None),
    "change_study": lambda s, it: s.change_study(it.study, {"limits.N": 9}),
    "rename_study": lambda s, it: s.rename_study(it.study, "y"),
    "set_state": lambda s, it: s.set_state(it.study, "parties", []),
    "queue_run": lambda s, it: s.queue_run(it.study, "optimize", {}),
    "add_run": lambda s, it: s.add_run(it.study, "optimize", {}),
    "cancel_run": lambda s, it: s.cancel_run(it.run),
    "add_pick": lambda s, it: s.add_pick(it.study, it.run, 1),
    "update_pick": lambda s, it: s.update_pick(it.pick, note="x"),
    "delete_pick": lambda s, it: s.delete_pick(it.pick),
    "delete_run": lambda s, it: s.delete_run(it.run),
}
OWN = {
    "shares": lambda s, it: s.shares(it.study),
    "share": lambda s, it: s.share(it.study, "stranger", "edit"),
    "links": lambda s, it: s.links(it.study),
    "create_link": lambda s, it: s.create_link(it.study),
    "revoke_link": lambda s, it: s.revoke_link(it.study, it.link),
    "delete_study": lambda s, it: s.delete_study(it.study),
    "restore_study": lambda s, it: s.restore_study(it.study),
}
TESTED_BELOW = {"open", "studies", "create_study", "duplicate_study", "colleagues"}


@pytest.fixture
def it(store, study, database, job):
    for name in ("owner", "editor", "reader", "stranger", "former"):
        Accounts(database).add(name, None)
    for name, access in (("editor", "edit"), ("reader", "read"), ("former", "edit"), ("former", None)):
        store.share(study.id, name, access)
    run = store.add_run(study.id, "optimize", {}, [{"Va": 1.0}, {"Va": 2.0}])
    store.designs(run.id)  # Now they are in the cache, which must not be a way round.
    link, revoked = store.create_link(study.id).token, store.create_link(study.id).token
    store.revoke_link(study.id, revoked)
    return SimpleNamespace(
        study=study.id, run=run.id, pick=store.add_pick(study.id, run.id, 0).id, link=link, revoked=revoked
    )


def allowed(store, it):
    """The calls that go through, and the kinds of refusal that the others meet."""
    through, refusals = set(), set()
    for name, call in (READ | EDIT | OWN).items():
        try:
            call(store, it)
            through.add(name)
        except (Forbidden, NotFound) as refusal:
            refusals.add(type(refusal))
    return through, refusals


def test_no_method_of_the_store_is_left_out_here():
    public = {name for name, _ in inspect.getmembers(Store, callable) if not name.startswith("_")}
    assert public == {*READ, *EDIT, *OWN, *TESTED_BELOW}


def test_outsiders_learn_nothing_and_readers_change_nothing(store, store_of, it):
    elsewhere = store.create_link(store.create_study(example("municipal")).id).token
    before = (store.study(it.study), store.runs(it.study), store.picks(it.study), store.links(it.study))
    for outsider in [("stranger",), ("former",), ("",), (None,), (None, it.revoked), (None, elsewhere)]:
        assert allowed(store_of(*outsider), it) == (set(), {NotFound}), outsider
        assert it.study not in [saved.id for saved in store_of(*outsider).studies()]
        with pytest.raises(NotFound):
            store_of(*outsider).duplicate_study(it.study)
    for reader in [("reader",), (None, it.link), ("stranger", it.link)]:
        assert allowed(store_of(*reader), it) == (set(READ), {Forbidden}), reader
        assert [(saved.id, saved.writable) for saved in store_of(*reader).studies()] == [(it.study, False)]
    assert before == (store.study(it.study), store.runs(it.study), store.picks(it.study), store.links(it.study))


def test_an_editor_can_do_all_but_share_and_delete(store_of, it):
    assert allowed(store_of("editor", it.link), it) == ({*READ, *EDIT}, {Forbidden})


def test_the_owner_can_do_everything(store, it):
    assert allowed(store, it) == ({*READ, *EDIT, *OWN}, set())


def test_a_link_lets_nobody_make_anything_or_list_the_staff(store_of, it):
    client = store_of(None, it.link)
    for call in (
        lambda: client.create_study(example("municipal")),
        lambda: client.duplicate_study(it.study),
        lambda: client.queue_run(None, "validation", {}),
        client.colleagues,
    ):
        with pytest.raises(Forbidden):
            call()


def test_a_run_cannot_be_reached_by_way_of_ones_own_study(store_of, it):
    reader = store_of("reader")
    own = reader.duplicate_study(it.study)
    assert own.owner == "reader"
    with pytest.raises(NotFound):
        reader.add_pick(own.id, it.run, 0)
    with pytest.raises(Forbidden):
        reader.queue_run(own.id, "stress", {}, parent_id=it.run)


def test_a_run_without_a_study_is_its_makers_alone(store, store_of, job):
    run = store.queue_run(None, "validation", {})
    assert [mine.id for mine in store.runs(None)] == [run.id]
    for other in (store_of("stranger"), store_of(None)):
        assert other.runs(None) == []
        with pytest.raises(NotFound):
            other.run(run.id)
