from datetime import timedelta
from functools import partial

import pytest

from wwtp_dash.catalog import example
from wwtp_dash.errors import InputError, UserError
from wwtp_dash.runs import accounts as module
from wwtp_dash.runs import tables
from wwtp_dash.runs.accounts import Accounts, Throttled

PASSWORD = "settling vélocity"


@pytest.fixture
def accounts(database, monkeypatch):
    monkeypatch.setattr(
        module, "generate_password_hash", partial(module.generate_password_hash, method="pbkdf2:sha256:1")
    )
    module._decoy.cache_clear()
    return Accounts(database)


def test_a_password_is_kept_only_as_a_hash_and_only_it_signs_in(accounts, database):
    accounts.add("Engineer", PASSWORD)
    accounts.add("by-proxy", None)
    assert accounts.sign_in(" ENGINEER ", "settling ve\u0301locity", "here") == "engineer"
    with database.read() as connection:
        assert "settling" not in str(connection.execute(tables.users.select()).all())
    for name, password in (
        ("engineer", PASSWORD.upper()),
        ("nobody", PASSWORD),
        ("by-proxy", ""),
        ("", ""),
        ("\0", "\0"),
    ):
        with pytest.raises(UserError, match="user name or the password is wrong"):
            accounts.sign_in(name, password, "here")


def test_five_wrong_passwords_block_a_name_for_five_minutes(accounts, monkeypatch):
    for name in ("engineer", "other"):
        accounts.add(name, PASSWORD)
    for attempt in range(5):
        with pytest.raises(UserError, match="wrong"):
            accounts.sign_in("engineer", "guess", f"address {attempt}")
    with pytest.raises(Throttled, match="5 min"):
        accounts.sign_in("Engineer", PASSWORD, "here")
    assert accounts.sign_in("other", PASSWORD, "here") == "other"
    monkeypatch.setattr(module, "now", lambda: tables.now() + timedelta(minutes=5, seconds=1))
    assert accounts.sign_in("engineer", PASSWORD, "here") == "engineer"


def test_one_address_cannot_try_name_after_name(accounts):
    for attempt in range(30):
        with pytest.raises(UserError, match="wrong"):
            accounts.sign_in(f"user{attempt}", "guess", "there")
    with pytest.raises(Throttled):
        accounts.sign_in("one-more", "guess", "there")


def test_studies_pass_to_the_first_user_and_on_to_an_heir(accounts, store_of):
    study = store_of("").create_study(example("municipal"))
    assert (accounts.add("first", PASSWORD), accounts.add("second", PASSWORD)) == (1, 0)
    with pytest.raises(InputError, match="--give-to"):
        accounts.remove("first")
    store_of("first").share(study.id, "second", "read")
    assert accounts.remove("first", "second") == 1
    assert (store_of("second").access(study.id), store_of("second").shares(study.id)) == ("own", {})
    assert (accounts.names(), store_of("first").studies()) == (["second"], [])


def test_bad_names_and_passwords_are_refused(accounts):
    accounts.add("taken", PASSWORD)
    for name, password, field in (
        ("", PASSWORD, "name"),
        ("a:b", PASSWORD, "name"),
        ("TAKEN", PASSWORD, "name"),
        ("new", "short", "password"),
    ):
        with pytest.raises(InputError) as refusal:
            accounts.add(name, password)
        assert list(refusal.value.problems) == [field]
