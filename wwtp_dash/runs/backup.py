"""Backup and restore. A backup is one SQLite file, whichever database it came from or goes back to."""

import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import sqlalchemy as sa

from wwtp_dash.errors import UserError
from wwtp_dash.runs import migrations, queue, tables
from wwtp_dash.runs.database import DAMAGED, Database, make_private_folder
from wwtp_dash.runs.records import StorageError

Counts = dict[str, int]

_ROWS_AT_ONCE = 20  # A run's row can hold megabytes.
_TRANSIENT = (tables.parts, tables.sign_in_attempts)


def back_up(database: Database, file: Path) -> Counts:
    """Copy the store as it is at one moment, even while the app runs. The file appears whole or not at all."""
    if file.exists():
        raise UserError(f"{file} exists already, and a backup never overwrites. Choose another name.")
    if database.file and not database.file.exists():
        raise UserError(f"There is no store at {database.file} to back up. Check WWTP_DASH_HOME.")
    try:
        with tempfile.TemporaryDirectory(dir=file.parent, prefix=".wwtp-backup-") as folder:
            draft = Path(folder, "backup")
            with closing(Database(draft).open()) as copy:
                counts = _copy(database.open(), copy)
            with closing(sqlite3.connect(draft)) as connection:  # One file that can be read from a read-only disk.
                connection.execute("PRAGMA journal_mode=DELETE")
            draft.replace(file)
    except (OSError, sqlite3.Error) as error:
        raise UserError(f"Cannot write {file}: {getattr(error, 'strerror', error)}. Choose another place.") from None
    return counts


def restore(database: Database, file: Path, home: Path, *, replace: bool = False) -> tuple[Counts, Path | None]:
    """Make the store hold exactly what the backup does, in one transaction.

    A store that holds anything is only replaced when asked, and is first kept in the folder `home`. Returns what was
    restored, and the file in which the earlier store was kept.
    """
    with _opened(file) as source:
        kept = None
        damaged = _is_damaged(database)
        if damaged or _holds_anything(database.open()):
            if not replace:
                raise UserError("The store is not empty. Add --replace to put the backup in its place; it is kept too.")
            kept = (
                make_private_folder(home) / f"before-restore-{tables.now():%Y%m%d-%H%M%S}-{tables.new_id()[:4]}.sqlite"
            )
            if damaged and database.file:
                database.close()
                _move(database.file, kept)
            else:
                back_up(database, kept)
        return _copy(source, database.open()), kept


@contextmanager
def _opened(file: Path) -> Iterator[Database]:
    """A scratch copy of a backup, checked and brought to the current schema. The backup itself is never written."""
    with tempfile.TemporaryDirectory(prefix="wwtp-restore-") as folder:
        try:
            scratch = Database(Path(shutil.copyfile(file, Path(folder, "backup"))))
        except OSError as error:
            raise UserError(f"Cannot read {file}: {error.strerror}. Nothing was changed.") from None
        with closing(scratch):
            if _is_damaged(scratch) or not _has_schema(scratch):
                raise UserError(f"{file} is not a wwtp-dash backup, or it is damaged. Nothing was changed.")
            yield scratch.open()


def _is_damaged(database: Database) -> bool:
    if not (database.file and database.file.exists()):
        return False
    try:
        with database.read() as connection:
            return connection.exec_driver_sql("PRAGMA integrity_check").scalar() != "ok"
    except StorageError as error:
        if str(error) != DAMAGED:
            raise
        return True


def _has_schema(database: Database) -> bool:
    with database.read() as connection:
        return migrations.schema_version(connection) > 0 and sa.inspect(connection).has_table(tables.run_data.name)


def _holds_anything(database: Database) -> bool:
    with database.read() as connection:
        return any(_count(connection).values())


def _move(store: Path, kept: Path) -> None:
    """Move an SQLite file together with its log, which may hold its last transactions."""
    for suffix in ("", "-wal", "-shm"):
        if Path(f"{store}{suffix}").exists():
            shutil.move(f"{store}{suffix}", f"{kept}{suffix}")


def _copy(source: Database, target: Database) -> Counts:
    with source.read() as reading, target.write() as writing:
        for table in reversed(tables.metadata.sorted_tables):
            writing.execute(table.delete())
        for table in tables.metadata.sorted_tables:
            if table not in _TRANSIENT:
                query = table.select().order_by(table.c.number) if table is tables.runs else table.select()
                for rows in reading.execute(query.execution_options(yield_per=_ROWS_AT_ONCE)).mappings().partitions():
                    writing.execute(table.insert(), [dict(row) for row in rows])
        queue.interrupt_all(writing, "It had not finished when the backup was made.")
        return _count(writing)


def _count(connection: sa.Connection) -> Counts:
    counted = (tables.studies, tables.runs, tables.picks, tables.users)
    return {
        table.name: connection.execute(sa.select(sa.func.count()).select_from(table)).scalar_one() for table in counted
    }
