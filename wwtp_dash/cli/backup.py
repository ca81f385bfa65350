"""`wwtp-dash backup` and `wwtp-dash restore`."""

from pathlib import Path
from typing import Annotated

import typer

from wwtp_dash.cli._shared import emit, say

BackupFile = Annotated[Path, typer.Argument(metavar="FILE", help="The backup, such as wwtp-monday.sqlite.")]


def register(app: typer.Typer) -> None:
    app.command()(backup)
    app.command()(restore)


def backup(file: BackupFile) -> None:
    """Copy every study, run, pick and account to a new file. The app may be running."""
    from wwtp_dash.runs.backup import back_up
    from wwtp_dash.runs.database import Database
    from wwtp_dash.settings import Settings

    emit(back_up(Database.of(Settings.from_environment()), file))


def restore(
    file: BackupFile,
    replace: Annotated[bool, typer.Option("--replace", help="Replace a store that is not empty.")] = False,
) -> None:
    """Fill the store from a backup."""
    from wwtp_dash.runs import backup
    from wwtp_dash.runs.database import Database
    from wwtp_dash.settings import Settings

    settings = Settings.from_environment()
    counts, kept = backup.restore(Database.of(settings), file, settings.home, replace=replace)
    if kept:
        say(f"The store as it was is kept in {kept}")
    emit(counts)
