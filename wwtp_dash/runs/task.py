"""What a kind of job is. A module `runs/tasks/<kind>.py` holds:

- `run(study, request, reporter) -> TaskResult`, which does the work in a worker;
- optionally `check(study, request)`, which refuses bad input before it is queued;
- optionally `evaluations(study, request) -> int`, the steady states it will solve, to be held against the limit;
- optionally `warm()`, which loads its compiled code at start-up and leaves no thread running.
"""

import importlib
import logging
import pkgutil
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from types import ModuleType
from typing import Any

from wwtp_dash.errors import UserError
from wwtp_dash.runs import tasks
from wwtp_dash.runs.records import Json
from wwtp_dash.runs.tables import plain

log = logging.getLogger(__name__)

LiveDesigns = Sequence[Json] | Callable[[], Sequence[Json]] | None
LiveResult = Json | Callable[[], Json] | None
Part = Callable[[Any, Any], Any]
OnResult = Callable[[int, Any], object] | None


@dataclass(frozen=True)
class TaskResult:
    """What a job leaves behind. `columns` adds a value to each design of the parent run."""

    designs: Sequence[Json] = ()
    result: Json = field(default_factory=dict)
    columns: dict[str, Any] = field(default_factory=dict)
    message: str = ""


class Stopped(BaseException):
    """Ends a job early. It is no Exception, so that a task's own error handling lets it pass."""


class Reporter:
    """A job's line to the outside. This base class, for tests and the command line, stores nothing.

    `study` is what `map` hands to each part, and `parent_designs` are the designs of the run that this one builds on.
    """

    def __init__(self, study: Any = None, parent_designs: Sequence[Json] = ()) -> None:
        self.study = study
        self.parent_designs = parent_designs

    def progress(
        self, fraction: float, message: str = "", designs: LiveDesigns = None, result: LiveResult = None
    ) -> None:
        """Say how far the job is, from 0 to 1, and what it has found so far. Cheap, so call it often.

        `designs` and `result` may be functions, which are called only when a write is due. Raises Stopped once the
        job is cancelled or out of time, after saving them.
        """

    def map(self, part: Part, items: Iterable[Any], on_result: OnResult = None) -> list[Any]:
        """`part(study, item)` for each item, in order; on several workers where there are several.

        `part` is a function at the top level of the task's module. Items and results pass through JSON here too,
        so that the answer does not depend on where it was worked out.
        """
        results = []
        for index, item in enumerate(items):
            results.append(plain(part(self.study, plain(item))))
            if on_result:
                on_result(index, results[-1])
        return results


def kinds() -> list[str]:
    """The kinds of job that this installation can run."""
    return [module.name for module in pkgutil.iter_modules(tasks.__path__)]


def load(kind: str) -> ModuleType:
    """The module that runs jobs of this kind."""
    if kind not in kinds():
        raise UserError(f"This version of wwtp-dash has no job called {kind!r}.")
    return importlib.import_module(f"{tasks.__name__}.{kind}")


def warm(only: str | None = None) -> None:
    """Import every task, and load the compiled code of all of them or `only` of one, so that no run waits for it."""
    for kind in kinds():
        try:
            if (prepare := getattr(load(kind), "warm", None)) and only in (None, kind):
                prepare()
        except Exception:  # The other kinds still work, and a run of this one will say that it failed.
            log.exception("%s jobs could not be prepared", kind)
