"""Sharing a study with colleagues, and read-only links for clients. Only its owner sees or changes either."""

import secrets

import sqlalchemy as sa

from wwtp_dash.errors import UserError
from wwtp_dash.runs.records import Access, Link, NotFound
from wwtp_dash.runs.store.scope import Scope, limited
from wwtp_dash.runs.tables import links, now, shares, users

MAX_LABEL = 100


class Sharing(Scope):
    def colleagues(self) -> list[str]:
        """The other users, with whom a study can be shared."""
        others = sa.select(users.c.name).where(users.c.name != self._require_user()).order_by(users.c.name)
        with self._read() as connection:
            return list(connection.scalars(others))

    def shares(self, study_id: str) -> dict[str, Access]:
        """Each colleague who has the study, and how."""
        with self._read() as connection:
            self._require(connection, study_id, "own")
            rows = connection.execute(shares.select().filter_by(study_id=study_id).order_by(shares.c.user_name))
            return {row.user_name: row.access for row in rows}

    def share(self, study_id: str, colleague: str, access: str | None) -> None:
        """Let a colleague "read" or "edit" the study; None takes it away again."""
        if access not in ("read", "edit", None):
            raise UserError("Choose whether your colleague can read or edit the study.")
        with self.together() as store, store._write() as connection:
            self._require(connection, study_id, "own")
            if colleague not in store.colleagues():
                raise NotFound("Choose a colleague from the list. A new one needs an account first.")
            connection.execute(shares.delete().filter_by(study_id=study_id, user_name=colleague))
            if access:
                connection.execute(shares.insert().values(study_id=study_id, user_name=colleague, access=access))

    def links(self, study_id: str) -> list[Link]:
        with self._read() as connection:
            self._require(connection, study_id, "own")
            rows = connection.execute(links.select().filter_by(study_id=study_id).order_by(links.c.created))
            return [Link(row.token, row.label, row.created) for row in rows]

    def create_link(self, study_id: str, label: str = "") -> Link:
        """A link whose holder can read the study, its runs and its picks, with no account."""
        link = Link(secrets.token_urlsafe(24), limited("label", label, MAX_LABEL), now())
        with self._write() as connection:
            self._require(connection, study_id, "own")
            connection.execute(links.insert().values(study_id=study_id, **vars(link)))
        return link

    def revoke_link(self, study_id: str, token: str) -> None:
        """End a link at once, also for those who have it open."""
        with self._write() as connection:
            self._require(connection, study_id, "own")
            connection.execute(links.delete().filter_by(study_id=study_id, token=str(token)))
