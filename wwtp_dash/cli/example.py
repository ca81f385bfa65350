"""`wwtp-dash example`."""

from typing import Annotated

import typer

from wwtp_dash.cli._shared import emit


def example(name: Annotated[str | None, typer.Argument(help="Leave out to list the names.")] = None) -> None:
    """Print an example's study file, or the list of examples."""
    from wwtp_dash import catalog

    emit(list(catalog.EXAMPLES) if name is None else catalog.example(name).document())


def register(app: typer.Typer) -> None:
    app.command()(example)
