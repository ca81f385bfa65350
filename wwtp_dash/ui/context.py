"""What a page or a callback knows of the request that it serves."""

import base64
import binascii
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

import flask

from wwtp_dash.errors import UserError
from wwtp_dash.runs.accounts import Accounts
from wwtp_dash.runs.database import Database
from wwtp_dash.runs.dispatcher import Dispatcher
from wwtp_dash.runs.records import Visitor
from wwtp_dash.runs.store import Store
from wwtp_dash.settings import Settings

_stand_in: ContextVar[Store | None] = ContextVar("store", default=None)


@dataclass
class Site:
    """What all the requests of one app share. Pages have no use for it: they call `store`."""

    settings: Settings
    database: Database
    dispatcher: Dispatcher | None = None
    _sign_in: bool = False

    @property
    def accounts(self) -> Accounts:
        return Accounts(self.database)

    def has_sign_in(self) -> bool:
        """Whether visitors must sign in. The first account turns it on, and only a restart turns it off again."""
        self._sign_in = self._sign_in or bool(self.settings.proxy_header or self.accounts.names())
        return self._sign_in

    def attach(self, server: flask.Flask) -> None:
        server.extensions["wwtp_dash"] = self


def site() -> Site:
    return flask.current_app.extensions["wwtp_dash"]


def visitor() -> Visitor:
    """Who made this request. Until the gate has said, it is nobody."""
    if stand_in := _stand_in.get():
        return stand_in.visitor
    return flask.g.get("visitor", Visitor()) if flask.has_request_context() else Visitor()


def store() -> Store:
    """The store, as far as this request's visitor may use it."""
    return _stand_in.get() or Store(site().database, visitor(), site().settings)


def settings() -> Settings:
    return store().settings


@contextmanager
def using(stand_in: Store) -> Iterator[Store]:
    """Make `store()` return this one, so that a layout or a callback can be called without a server."""
    token = _stand_in.set(stand_in)
    try:
        yield stand_in
    finally:
        _stand_in.reset(token)


def uploaded(contents: str | None) -> bytes:
    """The file in the `contents` of a dcc.Upload."""
    try:
        return base64.b64decode((contents or "").partition("base64,")[2], validate=True)
    except (binascii.Error, ValueError):
        raise UserError("The file did not arrive whole. Choose it again.") from None
