"""One process in a search of several: what has been found of it, and the steps that find more."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from wwtp_dash.compiled import Array
from wwtp_dash.plant import Plant
from wwtp_dash.search.feasibility import nearest, works
from wwtp_dash.search.local import Found
from wwtp_dash.search.polish import Edge, Errand, corners, lowest, scouts
from wwtp_dash.search.problem import Generation, evolve
from wwtp_dash.search.question import Question
from wwtp_dash.search.space import Scored, Space, dose_bounds
from wwtp_dash.study import DesignStudy
from wwtp_dash.study.layouts import Process

Keys = tuple[str, ...]
_FIRST_LOOK = (1e-4, 20)


def space_of(study: DesignStudy, process: Process) -> Space:
    return Space(Plant(study.with_process(process)), dose_bounds(study, process))


class Entrant:
    """`u` holds its points that may be on a front. `closest` is set once it is known to have no feasible design."""

    def __init__(self, study: DesignStudy, process: Process, question: Question) -> None:
        self.process, self.question = process, question
        self.space = space_of(study, process)
        self.u: Array = np.empty((0, self.space.size))
        self.closest: Found | None = None
        self.edges: dict[Keys, Edge] = {}
        self.polished: dict[Keys, Array] = {}
        self._solved: Scored | None = None

    def add(self, *found: Array) -> None:
        self.u = np.unique(np.vstack([self.u, *found]), axis=0)

    @property
    def points(self) -> Scored:
        u, solved = self.u, self._solved
        if solved is None or solved.u is not u:
            solved = self._solved = self.space.recall(u)
        return solved

    def front(self, keys: Sequence[str]) -> tuple[Array, Array]:
        """Its feasible points that no other of its own beats, and their scores."""
        if not len(self.u):
            return self.u, np.empty((0, len(keys)))
        points = self.points
        rows = points.front(keys)
        return points.u[rows], points.scores(keys)[rows]

    def best(self, key: str) -> float:
        return float(self.front([key])[1].min(initial=np.inf))

    def screen(self, keys: Sequence[str], samples: int, sibling: "Entrant | None") -> None:
        """A first look at its best design in each objective.

        It starts from the best designs of a `sibling` of the same layout, or from the most promising of a sample.
        """
        space = self.space
        known = [*self._own_starts(), *(one for key in keys if sibling for one in sibling.variables([key]))]
        drawn = np.random.default_rng([self.question.seed, 2]).random((samples, space.size))
        sample = space.evaluate(np.vstack([drawn, space.place(known)]))
        starts = [sample.u[np.lexsort([sample.scores([key])[:, 0], sample.violation])[:1]] for key in keys]
        if sibling:
            starts = [space.place(sibling.variables([key])) for key in keys]
        more = [scouts(space, starts[0][0], 2)]
        if not sibling:
            more.append(corners(space, starts[0][0]))
        elif doses := set(space.plant.variables) - set(sibling.space.plant.variables):
            more.append(space.place([design | dict.fromkeys(doses, 0.0) for design in sibling.variables(keys[:1])]))
        starts[0] = np.vstack([starts[0], *more])
        found = lowest(space, [Errand([key], {}, u, _FIRST_LOOK) for key, u in zip(keys, starts, strict=True)])
        self.add(*(one.u for one in found), sample.u[sample.violation == 0])
        if self.rescue() and (again := [key for key, one in zip(keys, found, strict=True) if not one.feasible]):
            errands = [Errand([key], {}, self.front([key])[0], _FIRST_LOOK) for key in again]
            self.add(*(one.u for one in lowest(space, errands)))

    def imitate(self, designs: Sequence[Mapping[str, float]]) -> None:
        """Look for a cheaper design from those of other processes, which may lie in a basin that it missed."""
        [found] = lowest(self.space, [Errand(["TC"], {}, self.space.place(designs), _FIRST_LOOK)])
        self.add(found.u)

    def variables(self, keys: Sequence[str]) -> list[dict[str, float]]:
        """Those of each design on its front."""
        rows = self.space.variables(self.front(keys)[0])
        return [dict(zip(self.space.plant.variables, row, strict=True)) for row in rows]

    def rescue(self, *, thorough: bool = False) -> bool:
        """Whether it has a feasible design, after a closer look if none is in hand."""
        if not (self.points.violation == 0).any():
            found = nearest(self.space, self.u) if thorough else nearest(self.space, self.u, starts=1, samples=0)
            self.add(found.u)
            self.closest = None if works(found) else found
        return self.closest is None

    def evolve(self, keys: Keys, evaluations: int) -> list[Generation]:
        """Evolve from its best points so far, and keep the best that come of it."""
        question = self.question.model_copy(update={"starts": (*self.variables(keys), *self._own_starts())})
        generations = list(evolve(self.space, keys, question, max(evaluations, 20)))
        last = self.space.recall(generations[-1].u)
        self.add(last.u[last.front(keys)], last.u[last.violation.argmin()])
        return generations

    def _own_starts(self) -> list[dict[str, Any]]:
        return [one for one in self.question.starts if one.get("layout", self.process.layout) == self.process.layout]
