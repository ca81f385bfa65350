from contextlib import ExitStack, closing
from functools import cache
from types import SimpleNamespace

import pytest

from tests import servers
from wwtp_dash.catalog import example
from wwtp_dash.runs import tables, task
from wwtp_dash.runs.database import Database
from wwtp_dash.runs.records import Visitor
from wwtp_dash.runs.store import Store
from wwtp_dash.settings import Settings


@pytest.fixture(scope="session")
def postgresql():
    with servers.Postgresql() as service:
        yield service


@pytest.fixture(scope="session")
def databases(request, tmp_path_factory):
    """Opens each kind of database once: making the schema and compiling queries is most of a test's cost."""
    with ExitStack() as stack:

        @cache
        def opened(kind):
            on_disk = tmp_path_factory.mktemp("store") / "store.sqlite"
            location = request.getfixturevalue("postgresql").url if kind == "postgresql" else on_disk
            return stack.enter_context(closing(Database(location).open()))

        yield opened


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request, databases):
    """An empty store's database, of either kind."""
    with databases(request.param).write() as connection:
        for table in reversed(tables.metadata.sorted_tables):
            connection.execute(table.delete())
    return databases(request.param)


@pytest.fixture
def settings(tmp_path):
    return Settings(home=tmp_path)


@pytest.fixture
def store_of(database, settings):
    """The store as a user, or the holder of links, sees it, perhaps with other limits."""
    return lambda name, *links, **limits: Store(database, Visitor(name, links), settings.model_copy(update=limits))


@pytest.fixture
def store(store_of):
    return store_of("owner")


@pytest.fixture
def study(store):
    return store.create_study(example("municipal"))


@pytest.fixture
def job(monkeypatch):
    """Stands in for the module of every kind of job. Give it a `run`."""
    module = SimpleNamespace(evaluations=lambda study, request: request.get("evaluations", 0))
    monkeypatch.setattr(task, "load", lambda kind: module)
    return module
