"""What the form holds, set against the stored study: which edits can be saved, and what is wrong with the rest.

A field's key is a dotted path in the study. The two ends of a bound are `bounds.Va.0` and `bounds.Va.1`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from types import NoneType
from typing import Any, get_args

from pydantic.fields import FieldInfo

from wwtp_dash.display import Display
from wwtp_dash.errors import InputError
from wwtp_dash.quantities import Quantity
from wwtp_dash.study import Study, laws
from wwtp_dash.ui.fields import number_text, read_field, read_number

PRESET = "limits.preset"
OWN_LIMITS = "own"
_EDITED = " Edited since."


@dataclass
class Outcome:
    """`study` has every edit that can be saved. `errors` are the messages to show, `unsaved` the fields held back.

    `clashes` are fields that were also changed elsewhere: the stored value stands.
    """

    study: Study
    errors: dict[str, str] = field(default_factory=dict)
    unsaved: set[str] = field(default_factory=set)
    clashes: set[str] = field(default_factory=set)


def path_of(key: str) -> str:
    """The study's field that a form's field edits."""
    return key[:-2] if key.startswith("bounds.") else key


def quantity(study: Study, key: str) -> Quantity:
    return study.field(path_of(key))


def text_of(study: Study, key: str, display: Display) -> str:
    """What a field shows for the value in force."""
    value = study.get(path_of(key))
    if key == PRESET:
        return value if value in laws.PRESETS else OWN_LIMITS
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    return number_text(display.value(quantity(study, key), value[int(key[-1])] if key != path_of(key) else value))


def placeholder(study: Study, key: str, display: Display) -> str:
    """What a blank field stands for."""
    if key != path_of(key):
        return number_text(display.value(quantity(study, key), _usual_bound(study, key)), 4)
    if key in ("influent.BOD", "influent.TKN", "influent.NH4"):
        return "estimated"
    return "none" if key.startswith(("limits.", "rules.")) and _is_optional(study, key) else ""


def reconcile(stored: Study, seen: Study, texts: Mapping[str, str]) -> Outcome:
    """Lay over `stored` each field whose text differs from what `seen` gave it."""
    display = Display.of(seen)
    outcome, edits = Outcome(stored), {}
    for key, text in texts.items():
        before, now = text_of(seen, key, display), text_of(stored, key, display)
        if _same(text, before) or _same(text, now):
            continue
        if before != now:
            outcome.clashes.add(key)
            continue
        try:
            edits[key] = _value(stored, key, text, display)
        except ValueError as error:
            outcome.errors[key] = str(error)
            outcome.unsaved.add(key)
    _apply(outcome, edits)
    return outcome


def _same(text: str, other: str) -> bool:
    try:
        return text == other or number_text(read_number(text)) == other
    except ValueError:
        return False


def _declaration(study: Study, key: str) -> FieldInfo:
    parent, _, name = path_of(key).rpartition(".")
    return type(study.get(parent) if parent else study).model_fields[name]


def _is_optional(study: Study, key: str) -> bool:
    return NoneType in get_args(_declaration(study, key).annotation)


def _value(study: Study, key: str, text: str, display: Display) -> Any:
    current = study.get(path_of(key))
    if isinstance(current, bool):
        return text == "yes"
    if isinstance(current, str):
        return text.strip()
    value = read_field(text, quantity(study, key), display)
    if value is None and not _is_optional(study, key):
        raise ValueError(f"Enter a value. It was {text_of(study, key, display)}.")
    if value is not None and _declaration(study, key).annotation is int and value.is_integer():
        return int(value)
    return value and float(f"{value:.12g}")


def _apply(outcome: Outcome, edits: dict[str, Any]) -> None:
    """Save all edits if they hold together. Otherwise leave out those at fault, so one typo never blocks the rest."""
    left = dict(edits)
    while left:
        try:
            outcome.study = _edited(outcome.study, left)
            return
        except InputError as error:
            blamed = [key for key in left if path_of(key) in error.problems]
            if not blamed:
                break
            # Both ends of a bound wait together, but one message serves them.
            for path, text in error.problems.items():
                outcome.errors |= {key: text for key in blamed[::-1] if path_of(key) == path and _first(key, blamed)}
            outcome.unsaved.update(blamed)
            left = {key: value for key, value in left.items() if key not in blamed}
    for key, value in left.items():  # What remains contradicts a field that was not edited.
        try:
            outcome.study = _edited(outcome.study, {key: value})
        except InputError as error:
            path, text = next(iter(error.problems.items()))
            other = "" if path == path_of(key) else f"See “{outcome.study.field(path).name}”. "
            outcome.errors[key] = f"{other}{text}"
            outcome.errors.setdefault(path, text)
            outcome.unsaved.add(key)


def _first(key: str, keys: list[str]) -> bool:
    return key == next(other for other in keys if path_of(other) == path_of(key))


def _usual_bound(study: Study, key: str) -> float | None:
    path = path_of(key)
    usual = study.with_changes({path: None}) if study.is_set(path) else study
    ends = usual.design_bounds().get(path.removeprefix("bounds."))
    return ends[int(key[-1])] if ends else None


def _edited(study: Study, edits: Mapping[str, Any]) -> Study:
    changes: dict[str, Any] = {}
    for key, value in edits.items():
        path = path_of(key)
        if key == PRESET:
            changes |= laws.preset_changes(value, study) if value in laws.PRESETS else {PRESET: None}
        elif key != path:
            changes[path] = _bound(study, path, edits)
        elif value is None and key.startswith("rules."):  # Here a blank switches the rule off, not back to its default.
            changes["rules"] = {**changes.get("rules", study.document().get("rules", {})), key.split(".")[1]: None}
        elif key.endswith((".a", ".b")):
            changes |= {key: value, f"{key[:-2]}.quotes": None}
        else:
            changes[key] = value
    source = study.influent.source
    if source and not source.endswith(_EDITED) and any(key.startswith("influent.") for key in edits):
        changes["influent.source"] = source[: 1000 - len(_EDITED)] + _EDITED
    return study.with_changes(dict(sorted(changes.items(), key=lambda change: change[0].count("."))))


def _bound(study: Study, path: str, edits: Mapping[str, Any]) -> list[float | None] | None:
    """A blank end is the usual one, and a bound that is usual at both ends is no longer set."""
    stored = study.get(path) or (None, None)
    usual = [_usual_bound(study, f"{path}.{end}") for end in (0, 1)]
    typed = [edits.get(f"{path}.{end}", stored[end]) for end in (0, 1)]
    ends = [usual[end] if typed[end] is None else typed[end] for end in (0, 1)]
    return None if ends == usual and None in typed else ends
