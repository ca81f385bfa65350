"""One search across all the processes that a study leaves open.

Each process gets a first look at its best design in each objective. One is dropped when another beats even the design
that would have all those bests at once. The rest are evolved, and polished only where they could be on the joint front.
Processes take turns on the cores, and each step depends only on the steps before it, never on which thread ends first.
"""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from functools import partial
from itertools import groupby, zip_longest
from typing import Any

import moocore
import numpy as np

from wwtp_dash.compiled import Array
from wwtp_dash.quantities import Design
from wwtp_dash.search import joint
from wwtp_dash.search.algorithms.convergence import Convergence, ends
from wwtp_dash.search.entrant import Entrant, Keys
from wwtp_dash.search.polish import Edge, sharpen
from wwtp_dash.search.question import Question
from wwtp_dash.search.space import unbeaten
from wwtp_dash.study import DesignStudy

CLEAR = 0.02
"""A first look may be this far off, so a process is beaten only by more."""
_SAMPLED = 0.15  # Of the evaluations, for the first look.
_EVOLVED = 0.5
_LAST_HOPES = 4
_MOST_ROUNDS = 7

Steps = Iterator[tuple[float, str]]


class Tournament:
    """The state of such a search. `contenders` are the entrants that were not dropped after the first look."""

    def __init__(self, study: DesignStudy, question: Question, cores: Executor) -> None:
        self.question, self.cores = question, cores
        self.entrants = [Entrant(study, process, question) for process in study.processes()]
        self.contenders = self.entrants
        self.convergence: dict[Keys, Convergence] = {}
        self._fronts: dict[Entrant, dict[Keys, tuple[Array, Array]]] = {}

    @property
    def evaluations(self) -> int:
        return sum(entrant.space.evaluations for entrant in self.entrants)

    def steps(self) -> Steps:
        """Do the work, and give the share done and a message after each small step."""
        question, (main, *others) = self.question, self.question.fronts
        if not question.polish:
            for done, keys in enumerate(question.searches):
                share = question.budget // len(question.searches)
                yield from _within(done / 2, (done + 1) / 2, self._evolve(self.entrants, keys, share))
            yield from _within(1, 1, self._each(self.entrants, Entrant.rescue, "Looking closer"))
            return

        first = list(dict.fromkeys(["TC", *main, *(keys[0] for keys in others[:1])]))
        samples = max(int(_SAMPLED * question.budget) // len(self.entrants), 10)
        yield from _within(0, 0.35, self._first_look(first, samples))
        if all(entrant.closest for entrant in self.entrants):
            closest = sorted(self.entrants, key=_shortfall)[:_LAST_HOPES]
            yield from _within(
                0.35, 0.35, self._each(closest, partial(Entrant.rescue, thorough=True), "Looking closer")
            )
        feasible = [entrant for entrant in self.entrants if entrant.closest is None]
        if not feasible:
            yield 1.0, "No design meets every rule: finding out why"
            return

        yield from _within(0.35, 0.35, self._second_look(feasible))
        self.contenders = self._unbeaten(feasible, main)
        budget = int(_EVOLVED * question.budget) // len(question.searches)
        yield from _within(0.35, 0.75 if others else 1, self._race(self.contenders, main, budget))
        if others:  # The sizes hardly tell processes apart, so only the cheapest and the most compact get their fronts.
            few = list(dict.fromkeys(_best_in(key, feasible) for key in ("TC", first[-1])))
            self.contenders = list(dict.fromkeys([*self.contenders, *few]))
            yield from _within(0.75, 0.8, self._evolve(few, others[-1], budget))
            for done, keys in enumerate(others):
                start, work = 0.8 + 0.2 * done / len(others), partial(_sharpen, keys, question.points // len(few))
                yield from _within(
                    start, start + 0.2 / len(others), self._each(few, work, f"Sharpening {'–'.join(keys)}")
                )

    def _first_look(self, keys: Sequence[str], samples: int) -> Steps:
        """The plainest process of each layout goes first, and the others start from the last one that was feasible."""
        siblings: dict[str, Entrant] = {}

        def screen(entrant: Entrant) -> None:
            entrant.screen(keys, samples, siblings.get(entrant.process.layout))

        for wave in zip_longest(*_families(self.entrants)):
            for _ in self._each(entrants := list(filter(None, wave)), screen, ""):
                done = len(self._fronts)
                yield done / len(self.entrants), f"A first look: {done} of {len(self.entrants)} processes"
            siblings |= {entrant.process.layout: entrant for entrant in entrants if entrant.closest is None}

    def _second_look(self, entrants: Sequence[Entrant]) -> Steps:
        """The plainest of each layout went first, so it now tries the cheapest plant of its layout, and that of all."""
        leads: dict[Entrant, list[dict[str, float]]] = {}
        for family in _families(entrants):
            best = dict.fromkeys(_best_in("TC", some) for some in (family, entrants))
            if designs := [design for one in best if one is not family[0] for design in one.variables(["TC"])]:
                leads[family[0]] = designs
        yield from self._each(list(leads), lambda entrant: entrant.imitate(leads[entrant]), "A second look")

    def _each(self, entrants: Sequence[Entrant], work: Callable[[Entrant], object], doing: str) -> Steps:
        """Do the work for every entrant, and note the fronts of each as it ends, for `designs` to show meanwhile."""

        def noted(entrant: Entrant) -> dict[Keys, tuple[Array, Array]]:
            work(entrant)
            return {keys: _shown(entrant, keys) for keys in (("TC",), *self.question.fronts)}

        for done, (entrant, fronts) in enumerate(zip(entrants, self.cores.map(noted, entrants), strict=True), 1):
            self._fronts[entrant] = fronts
            yield done / len(entrants), f"{doing}: {done} of {len(entrants)} processes"

    def _unbeaten(self, entrants: Sequence[Entrant], keys: Keys) -> list[Entrant]:
        scores = [entrant.front(keys)[1] for entrant in entrants]
        ideals, every = (one.min(axis=0) for one in scores), np.vstack(scores)
        beaten = ((every < ideal - CLEAR * np.abs(ideal)).all(axis=1).any() for ideal in ideals)
        return [entrant for entrant, out in zip(entrants, beaten, strict=True) if not out]

    def _evolve(self, entrants: Sequence[Entrant], keys: Keys, budget: int) -> Steps:
        runs: dict[Entrant, Any] = {}

        def work(entrant: Entrant) -> None:
            runs[entrant] = entrant.evolve(keys, budget // len(entrants))

        yield from self._each(entrants, work, "Searching")
        convergence = self.convergence[keys] = Convergence()
        for generations in zip(*(runs[entrant] for entrant in entrants), strict=False):
            convergence.record(
                sum(one.evaluations for one in generations), np.vstack([one.scores for one in generations])
            )

    def _race(self, entrants: list[Entrant], keys: Keys, budget: int) -> Steps:
        """The joint front of these entrants."""
        doing = f"Sharpening {'–'.join(keys)}"
        if len(keys) != 2:
            yield from _within(0, 0.5, self._evolve(entrants, keys, budget))
            entrants = self._unbeaten(entrants, keys)
            work = partial(_sharpen, keys, self.question.points // len(entrants))
            yield from _within(0.5, 1, self._each(entrants, work, doing))
            return
        every = np.vstack([entrant.front(keys)[1] for entrant in entrants])
        low, high = ends(every[moocore.is_nondominated(every)])
        span, finest = high - low, 2.4 / self.question.points
        for entrant in entrants:
            u, _ = entrant.front(keys)
            entrant.edges[keys] = Edge(entrant.space, keys, u[sorted({0, len(u) - 1})])
            entrant.polished[keys] = entrant.edges[keys].u
        yield from _within(0, 0.3, self._each(entrants, partial(joint.sketch, keys, span), doing))
        for done in range(_MOST_ROUNDS):
            if done == 1:
                ahead = [entrant for entrant in entrants if joint.open_gaps(entrant, entrants, keys, span, 0).size]
                ahead = list(dict.fromkeys([*ahead, *joint.holders(entrants, keys)]))
                yield from _within(0.3, 0.5, self._evolve(ahead, keys, budget))
                leaders = [self._unbeaten(ahead, (key,)) for key in keys]
                yield from _within(0.5, 0.6, self._each(ahead, partial(joint.settle, keys, span, leaders), doing))
            gaps = {entrant: joint.open_gaps(entrant, entrants, keys, span, finest) for entrant in entrants}
            busy = [entrant for entrant in entrants if gaps[entrant].size]
            start = 1 - 0.4 * 0.6**done if done else 0.3
            yield from _within(start, start, self._each(busy, partial(joint.halve, keys, span, gaps), doing))

    def nearest(self) -> Entrant:
        """The one that breaks the rules least."""
        return min(self.entrants, key=_shortfall)

    def on_fronts(self) -> dict[Entrant, Array]:
        """Each entrant's points that are on a joint front."""
        chosen: dict[Entrant, list[Array]] = {entrant: [entrant.u[:0]] for entrant in self._fronts}
        for keys in self.question.fronts if chosen else ():
            polished = {entrant: fronts for entrant, fronts in self._fronts.items() if keys in entrant.polished}
            rivals = polished or self._fronts
            scores = np.vstack([fronts[keys][1] for fronts in rivals.values()])
            best = np.isin(np.arange(len(scores)), unbeaten(scores))
            for entrant, fronts in rivals.items():
                u = fronts[keys][0]
                chosen[entrant].append(u[best[: len(u)]])
                best = best[len(u) :]
        return {entrant: np.vstack(found) for entrant, found in chosen.items()}

    def designs(self) -> list[Design]:
        """The joint fronts. The overview also has each process's cheapest plant, so that any can be picked."""
        designs = []
        for entrant, u in self.on_fronts().items():
            if not self.question.objectives:
                u = np.vstack([u, self._fronts[entrant]["TC",][0]])
            designs += entrant.space.distinct_designs(u)
        return sorted(designs, key=lambda design: design["TC"])


def _families(entrants: Sequence[Entrant]) -> list[list[Entrant]]:
    return [list(family) for _, family in groupby(entrants, lambda entrant: entrant.process.layout)]


def _shortfall(entrant: Entrant) -> float:
    return float(entrant.points.violation.min())


def _best_in(key: str, entrants: Sequence[Entrant]) -> Entrant:
    return min(entrants, key=lambda entrant: entrant.best(key))


def _within(start: float, stop: float, steps: Steps) -> Steps:
    return ((start + (stop - start) * share, message) for share, message in steps)


def _shown(entrant: Entrant, keys: Keys) -> tuple[Array, Array]:
    """A front that is polished needs no rough point."""
    if keys not in entrant.polished:
        return entrant.front(keys)
    points = entrant.space.recall(entrant.polished[keys])
    rows = points.front(keys)
    return points.u[rows], points.scores(keys)[rows]


def _sharpen(keys: Keys, count: int, entrant: Entrant) -> None:
    *_, entrant.polished[keys] = sharpen(entrant.space, keys, entrant.points, max(count, 2))
    entrant.add(entrant.polished[keys])
