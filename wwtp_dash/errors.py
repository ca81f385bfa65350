"""Errors whose message is written for the user."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches


class UserError(Exception):
    """Something that the user can mend. The message is safe to show as it stands."""


class InputError(UserError, ValueError):
    """Bad input. `problems` maps each field, as a dotted path such as `influent.COD`, to its cause and cure."""

    def __init__(self, problems: Mapping[str, str]) -> None:
        self.problems = dict(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(f"{field}: {text}" if field else text for field, text in self.problems.items())


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the known word nearest to `word`, or lists them all when none is near."""
    by_lower = {name.lower(): name for name in known}
    near = get_close_matches(word.lower()[:100], by_lower, n=1)
    return f"Did you mean '{by_lower[near[0]]}'?" if near else f"Use one of: {', '.join(by_lower.values())}."
