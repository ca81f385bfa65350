"""Who may do what to a study. This is the one place where that is decided."""

import copy
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any, Self

import sqlalchemy as sa

from wwtp_dash.errors import InputError
from wwtp_dash.runs.database import Database
from wwtp_dash.runs.records import Access, Forbidden, NotFound, Visitor
from wwtp_dash.runs.tables import links, runs, shares, studies
from wwtp_dash.settings import Settings

_RANK = {"read": 0, "edit": 1, "own": 2}
_NAME = sa.bindparam("visitor", type_=studies.c.owner.type)
_TOKENS = sa.bindparam("tokens", type_=links.c.token.type, expanding=True)

# The visitor's access to a row of `studies`, or NULL. A visitor without a name is NULL, which equals nothing.
ACCESS = sa.func.coalesce(
    sa.case((studies.c.owner == _NAME, "own")),
    sa.select(shares.c.access).where(shares.c.study_id == studies.c.id, shares.c.user_name == _NAME).scalar_subquery(),
    sa.case((sa.exists().where(links.c.study_id == studies.c.id, links.c.token.in_(_TOKENS)), "read")),
).label("access")

_ACCESS_TO_ONE = sa.select(ACCESS, studies.c.deleted).where(studies.c.id == sa.bindparam("id"))
_PLACE_OF_RUN = sa.select(runs.c.study_id, runs.c.user_name).where(runs.c.id == sa.bindparam("id"))


class Scope:
    """A database, a visitor, and the checks that stand between them."""

    def __init__(self, database: Database, visitor: Visitor, settings: Settings) -> None:
        self._database = database
        self._open: sa.Connection | None = None
        self.visitor = visitor
        self.settings = settings

    @contextmanager
    def together(self, *, write: bool = True) -> Iterator[Self]:
        """A store whose calls all happen in one transaction: all of them are saved, or none."""
        with self._write() if write else self._read() as connection:
            joined = copy.copy(self)
            joined._open = connection
            try:
                yield joined
            finally:
                joined._open = None

    def access(self, study_id: str) -> Access:
        """What the visitor may do with a study."""
        with self._read() as connection:
            return self._require(connection, study_id, "read")

    @contextmanager
    def _read(self) -> Iterator[sa.Connection]:
        with nullcontext(self._open) if self._open else self._database.read() as connection:
            yield connection

    @contextmanager
    def _write(self) -> Iterator[sa.Connection]:
        with nullcontext(self._open) if self._open else self._database.write() as connection:
            yield connection

    @property
    def _who(self) -> dict[str, Any]:
        """The parameters of a query that holds ACCESS."""
        return {"visitor": self.visitor.name, "tokens": list(self.visitor.links)}

    def _require_user(self) -> str:
        if self.visitor.name is None:
            raise Forbidden("This link is for reading only. Sign in to make studies and runs of your own.")
        return self.visitor.name

    def _require(
        self, connection: sa.Connection, study_id: object, need: Access, what: str = "study", *, deleted: bool = False
    ) -> Access:
        """Raise unless the visitor has at least this access to the study. Its existence is not given away."""
        row = connection.execute(_ACCESS_TO_ONE, {"id": str(study_id), **self._who}).first()
        if row is None or row.access is None or (row.deleted and not deleted):
            raise missing(what)
        if _RANK[row.access] < _RANK[need]:
            if need == "own":
                raise Forbidden("Only the study's owner can do this.")
            raise Forbidden("This study is shared with you for reading only, so nothing was changed.")
        return row.access

    def _require_run(self, connection: sa.Connection, run_id: object, need: Access) -> str | None:
        """The same for a run, whose study's id is returned. A run without a study is its maker's alone."""
        row = connection.execute(_PLACE_OF_RUN, {"id": str(run_id)}).first()
        if row is None or (row.study_id is None and row.user_name != self.visitor.name):
            raise missing("run")
        if row.study_id is not None:
            self._require(connection, row.study_id, need, "run")
        return row.study_id


def missing(what: str) -> NotFound:
    return NotFound(f"This {what} does not exist, has been deleted or is not shared with you.")


def limited(field: str, text: object, most: int) -> str:
    """`text`, unless it is longer than `most` characters."""
    if not isinstance(text, str) or len(text) > most:
        raise InputError({field: f"Give text of at most {most:,} characters."})
    return text
