"""Schema 1: users, studies and their sharing, runs and their parts, and picks."""

from typing import Any

from alembic import op
from sqlalchemy import Boolean, Column, DateTime, Float, ForeignKey, Integer, Text, UniqueConstraint

revision = "1"
down_revision = None


def _required(kind: Any, *names: str) -> list[Column[Any]]:
    return [Column(name, kind, nullable=False) for name in names]


def _optional(kind: Any, *names: str) -> list[Column[Any]]:
    return [Column(name, kind) for name in names]


def _key(name: str = "id") -> Column[str]:
    return Column(name, Text, primary_key=True)


def _child(name: str, parent: str, **options: Any) -> Column[str]:
    return Column(name, Text, ForeignKey(parent, ondelete="CASCADE"), **options)


def upgrade() -> None:
    """Large JSON columns come last in each table, where SQLite need not read past them."""
    op.create_table("secret_keys", _key("name"), *_required(Text, "value"))
    op.create_table(
        "users",
        _key("name"),
        *_optional(Text, "password_hash"),
        *_required(Text, "session_key"),
        *_required(DateTime, "created"),
    )
    op.create_table("sign_in_attempts", _key(), *_required(Text, "name", "address"), *_required(DateTime, "at"))
    op.create_table(
        "studies",
        _key(),
        Column("owner", Text, nullable=False, index=True),
        *_required(Text, "name", "kind", "inputs_hash"),
        *_required(Integer, "revision"),
        *_required(DateTime, "created", "updated"),
        *_optional(DateTime, "deleted"),
        *_required(Text, "document"),
    )
    op.create_table(
        "shares",
        _child("study_id", "studies.id", primary_key=True),
        _child("user_name", "users.name", primary_key=True),
        *_required(Text, "access"),
    )
    op.create_table(
        "links",
        _key("token"),
        _child("study_id", "studies.id", nullable=False, index=True),
        *_required(Text, "label"),
        *_required(DateTime, "created"),
    )
    op.create_table(
        "states", _child("study_id", "studies.id", primary_key=True), _key("key"), *_required(Text, "value")
    )
    op.create_table(
        "runs",
        _key(),
        Column("number", Integer, nullable=False, unique=True),
        _child("study_id", "studies.id", index=True),
        _child("parent_id", "runs.id", index=True),
        Column("status", Text, nullable=False, index=True),
        *_required(Text, "user_name", "kind", "title", "message", "inputs_hash", "app_version"),
        *_required(Float, "progress"),
        *_required(Boolean, "cancel_asked", "has_result"),
        *_required(Integer, "n_designs", "version"),
        *_required(DateTime, "created"),
        *_optional(DateTime, "sent", "started", "heartbeat", "finished"),
        *_required(Text, "request"),
    )
    op.create_table(
        "run_data",
        _child("run_id", "runs.id", primary_key=True),
        *_required(Text, "document", "added_columns", "result", "designs"),
    )
    op.create_table(
        "parts",
        _key(),
        _child("run_id", "runs.id", nullable=False, index=True),
        *_required(Integer, "number"),
        *_required(Boolean, "done"),
        *_optional(DateTime, "heartbeat"),
        *_required(Text, "function", "item"),
        *_optional(Text, "result"),
    )
    op.create_table(
        "picks",
        _key(),
        _child("study_id", "studies.id", nullable=False),
        *_required(Integer, "slot"),
        Column("run_id", Text, ForeignKey("runs.id", ondelete="SET NULL")),
        *_optional(Integer, "design_index"),
        *_required(Boolean, "recommended"),
        *_required(Text, "name", "note", "design"),
        UniqueConstraint("study_id", "slot"),
    )
