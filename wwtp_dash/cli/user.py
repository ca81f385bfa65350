"""`wwtp-dash user`: the accounts of a hosted app."""

import sys
from typing import TYPE_CHECKING, Annotated

import typer

from wwtp_dash.cli._shared import emit, say

if TYPE_CHECKING:
    from wwtp_dash.runs.accounts import Accounts

Name = Annotated[str, typer.Argument(metavar="NAME", help="The user's name. Capitals make no difference.")]


def register(app: typer.Typer) -> None:
    user = typer.Typer(help="Manage accounts. With one or more, everybody has to sign in.", rich_markup_mode=None)
    for command in (add, password, remove):
        user.command()(command)
    user.command("list")(list_users)
    app.add_typer(user, name="user")


def add(name: Name) -> None:
    """Add a user. The password is asked for, or read from standard input."""
    adopted = _accounts().add(name, _new_password())
    say(f"Added {name}." + (f" Studies made before there was sign-in are now theirs ({adopted})." if adopted else ""))


def password(name: Name) -> None:
    """Set a new password, which signs the user out everywhere."""
    _accounts().set_password(name, _new_password())
    say(f"Changed the password of {name}.")


def remove(
    name: Name,
    give_to: Annotated[str | None, typer.Option(metavar="NAME", help="Who takes over their studies.")] = None,
) -> None:
    """Remove a user."""
    moved = _accounts().remove(name, give_to)
    say(f"Removed {name}." + (f" Their studies ({moved}) now belong to {give_to}." if moved else ""))


def list_users() -> None:
    """Print the users' names."""
    emit(_accounts().names())


def _accounts() -> "Accounts":
    from wwtp_dash.runs.accounts import Accounts
    from wwtp_dash.runs.database import Database
    from wwtp_dash.settings import Settings

    return Accounts(Database.of(Settings.from_environment()).open())


def _new_password() -> str:
    """Never an option, which would show in the list of processes and in the shell's history."""
    if sys.stdin.isatty():
        return typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True)
    return sys.stdin.readline().rstrip("\r\n")
