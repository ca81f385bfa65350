"""Every kind of study and every example, for the store, the pages and the command line."""

from collections.abc import Mapping
from typing import Any

from wwtp_dash.biofilm import examples as biofilm_examples
from wwtp_dash.biofilm.schema import BiofilmStudy
from wwtp_dash.errors import InputError, suggestion
from wwtp_dash.study import BaseStudy, Study, examples

KINDS: dict[str, type[BaseStudy]] = {"activated-sludge": Study, "biofilm": BiofilmStudy}
EXAMPLES: dict[str, examples.Example] = {**examples.EXAMPLES, **biofilm_examples.EXAMPLES}


def parse_any(document: Mapping[str, Any]) -> BaseStudy:
    """The study that JSON data describes, of whichever kind it names. Raises `InputError`."""
    kind = document.get("kind") if isinstance(document, Mapping) else None
    return KINDS.get(str(kind), Study).parse(document)


def example(name: str) -> BaseStudy:
    """A built-in example. Raises `InputError` for an unknown name."""
    if name not in EXAMPLES:
        raise InputError({"example": f"There is no example '{name}'. {suggestion(name, EXAMPLES)}"})
    return parse_any(EXAMPLES[name].document)
