"""Several local searches taking their steps together, so that one batch serves them all.

Most of the time of a small batch is NumPy's overhead, which is the same for a large one. SciPy's SLSQP asks for values
through a callback, so each search runs in a greenlet that waits there for the others.
"""

from collections.abc import Callable, Sequence
from copy import copy
from typing import Any, TypeVar

import numpy as np
from greenlet import getcurrent, greenlet

from wwtp_dash.compiled import Array
from wwtp_dash.search.space import Space

Result = TypeVar("Result")


def together(space: Space, searches: Sequence[Callable[[Space], Result]]) -> list[Result]:
    """Each search's result, as if it had run alone. A search may run others together in turn.

    Only points with their near neighbours wait for a batch, and those come without their `batch`.
    """
    if len(searches) == 1:
        return [searches[0](space)]
    leader = getcurrent()

    def evaluate(u: Array, *, near: bool = False, groups: int = 1) -> Any:
        return leader.switch((u, groups)) if near else space.evaluate(u)

    waiting: Any = copy(space)
    waiting.evaluate, waiting.recall = evaluate, space.recall
    runners = [greenlet(search) for search in searches]
    try:
        latest = [runner.switch(waiting) for runner in runners]
        while asking := [place for place, runner in enumerate(runners) if not runner.dead]:
            asked, groups = zip(*(latest[place] for place in asking), strict=True)
            points, start = space.evaluate(np.concatenate(asked), near=True, groups=sum(groups)), 0
            for place, u in zip(asking, asked, strict=True):
                latest[place] = runners[place].switch(points.part(start, start + len(u)))
                start += len(u)
    finally:
        for runner in filter(None, runners):  # After an error, those that still wait must let go of what they hold.
            runner.throw()
    return latest
