"""A whole search: evolve, polish, and explain a study that has no feasible design."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from wwtp_dash.compiled import Array, Crew
from wwtp_dash.errors import InputError
from wwtp_dash.plant import Plant
from wwtp_dash.quantities import Design, Json
from wwtp_dash.search import upgrades
from wwtp_dash.search.algorithms.convergence import Convergence
from wwtp_dash.search.diagnosis import Diagnosis, diagnose
from wwtp_dash.search.entrant import Keys
from wwtp_dash.search.feasibility import nearest, works
from wwtp_dash.search.polish import sharpen
from wwtp_dash.search.problem import evolve
from wwtp_dash.search.processes import Tournament
from wwtp_dash.search.question import Question
from wwtp_dash.search.space import Space
from wwtp_dash.search.standings import standings
from wwtp_dash.study import DesignStudy, Study
from wwtp_dash.study.layouts import ANY


@dataclass(frozen=True)
class Progress:
    """How far a search is, from 0 to 1. `designs()` solves and returns the best designs so far."""

    fraction: float
    message: str
    designs: Callable[[], list[Design]]


@dataclass(frozen=True)
class Outcome:
    """The feasible, non-dominated designs, cheapest first. With none, and unless `cancelled`, there is a `diagnosis`.

    `history` has (evaluations, hypervolume) pairs for each set of objectives that was evolved, as in "TC,QI".
    `evaluations` counts every design solved, the polish included. A search of any layout also has `processes`, as
    `standings` gives them. With an existing plant, a design that builds nothing comes first, and a search for a front
    has `references`: the plant of `today`, and a wholly `new` one.
    """

    designs: list[Design]
    history: dict[str, list[tuple[int, float]]] = field(default_factory=dict)
    evaluations: int = 0
    diagnosis: Diagnosis | None = None
    cancelled: bool = False
    processes: list[Json] = field(default_factory=list)
    references: dict[str, Design] = field(default_factory=dict)

    def summary(self) -> dict[str, Any]:
        """All but the designs, as the JSON data that is stored with a run."""
        diagnosis = self.diagnosis.as_json() if self.diagnosis else None
        summary = {"history": self.history, "evaluations": self.evaluations, "diagnosis": diagnosis}
        return summary | {key: found for key in ("processes", "references") if (found := getattr(self, key))}


def optimize(
    study: Study,
    question: Question | None = None,
    watch: Callable[[Progress], bool | None] | None = None,
    *,
    plant: Plant | None = None,
    brief: bool = False,
) -> Outcome:
    """Answer a question, by default the overview. The same seed gives the same result. Raises `InputError`.

    `watch` is called after each small step, and returns True to stop and keep what was found.
    `plant` stands in for the study's own, as when designs must meet further rules; no cures are then sought.
    A `brief` diagnosis leaves out the prices of cures, and the cures that take a search of other processes.
    """
    question = (question or Question()).checked()
    if lacking := [key for key in question.objectives if not study.has(key)]:
        raise InputError({"objectives": f"{lacking[0]} needs a study on the design basis. Choose another objective."})
    bounded = study.with_changes({f"bounds.{key}": list(ends) for key, ends in question.bounds.items()})
    if not isinstance(bounded, DesignStudy) or plant:
        return _one_process(bounded, question, watch, brief, plant)
    outcome = (_across_processes if bounded.layout == ANY else _one_process)(bounded, question, watch, brief)
    return _upgraded(bounded, question, outcome) if bounded.existing and not outcome.cancelled else outcome


def _upgraded(study: DesignStudy, question: Question, outcome: Outcome) -> Outcome:
    rivals = [record["cheapest"] for record in outcome.processes if record["cheapest"]]
    if not (designs := upgrades.completed(study, question.objectives, outcome.designs, rivals)):
        return outcome
    references = upgrades.references(study, [*designs, *rivals]) if len(question.objectives) != 1 else {}
    processes = upgrades.restated(outcome.processes, designs)
    return replace(outcome, designs=designs, diagnosis=None, processes=processes, references=references)


def _one_process(
    study: Study,
    question: Question,
    watch: Callable[[Progress], bool | None] | None,
    brief: bool,
    plant: Plant | None = None,
) -> Outcome:
    search = _Search(Space(plant or Plant(study), study.design_bounds()), question)
    cancelled = _cancelled(search, watch)
    designs, diagnosis = search.designs(), None
    if not designs and not cancelled:
        diagnosis = diagnose(search.space, search.pool(), seek_cures=plant is None, brief=brief)
    return Outcome(designs, _history(search), search.space.evaluations, diagnosis, cancelled)


def _across_processes(
    study: DesignStudy, question: Question, watch: Callable[[Progress], bool | None] | None, brief: bool
) -> Outcome:
    """With no feasible design, the process that comes nearest is diagnosed."""
    cores = Crew()
    try:
        tournament = Tournament(study, question, cores)
        cancelled = _cancelled(tournament, watch)
    finally:
        cores.shutdown(cancel_futures=True)
    designs, diagnosis = tournament.designs(), None
    if not designs and not cancelled:
        best = tournament.nearest()
        diagnosis = diagnose(best.space, best.u, asked=study, brief=brief)
    return Outcome(designs, _history(tournament), tournament.evaluations, diagnosis, cancelled, standings(tournament))


def _cancelled(search: "_Search | Tournament", watch: Callable[[Progress], bool | None] | None) -> bool:
    """Take the search's steps, until `watch` stops it."""
    return any(watch and watch(Progress(fraction, message, search.designs)) for fraction, message in search.steps())


def _history(search: "_Search | Tournament") -> dict[str, list[tuple[int, float]]]:
    return {",".join(keys): convergence.curve() for keys, convergence in search.convergence.items()}


class _Search:
    """The state of one search: the points that have been evolved and polished, by set of objectives."""

    def __init__(self, space: Space, question: Question) -> None:
        self.space, self.question = space, question
        self.searches, self.fronts = question.searches, question.fronts
        self.evolved: dict[Keys, Array] = {}
        self.polished: dict[Keys, Array] = {}
        self.finished: set[Keys] = set()
        self.convergence: dict[Keys, Convergence] = {}

    def steps(self) -> Iterator[tuple[float, str]]:
        """Do the work, and give the share done and a message after each small step."""
        total = self.question.budget_for(rugged=self.space.rugged)
        # The polish takes about as long as evolving 6,000 designs for each front.
        evolving = total / (total + 6000 * len(self.fronts) * self.question.polish)
        budget = total // len(self.searches)
        for done, keys in enumerate(self.searches):
            convergence = self.convergence[keys] = Convergence()
            for generation in evolve(self.space, keys, self.question, budget):
                self.evolved[keys] = generation.u
                convergence.record(generation.evaluations, generation.scores)
                share = (done + generation.evaluations / budget) / len(self.searches)
                yield evolving * min(share, 1), f"Searching: {self.space.evaluations:,} designs tried"
                if self.question.stall and convergence.stalled():
                    break

        if not (self.space.recall(self.pool()).violation == 0).any():
            yield evolving, "Looking closer for a design that meets every rule"
            found = nearest(self.space, self.pool(), starts=6)
            self.evolved[()] = found.u[None]
            if not works(found):
                yield 1.0, "No design meets every rule: finding out why"
                return

        for done, keys in enumerate(self.fronts if self.question.polish else []):
            for u in sharpen(self.space, keys, self.space.recall(self.pool()), self.question.points):
                self.polished[keys] = u
                share = (done + min(len(u) / self.question.points, 1)) / len(self.fronts)
                yield evolving + (1 - evolving) * share, f"Sharpening {'–'.join(keys)}"
            self.finished.add(keys)

    def pool(self) -> Array:
        """Every point in hand."""
        return np.unique(np.vstack([*self.evolved.values(), *self.polished.values()]), axis=0)

    def designs(self) -> list[Design]:
        """Each front's best designs. A front that is fully polished needs no evolved point."""
        everything, chosen = self.space.recall(self.pool()), []
        for keys in self.fronts:
            points = self.space.recall(self.polished[keys]) if keys in self.finished else everything
            chosen.append(points.u[points.front(keys)])
        return sorted(self.space.distinct_designs(np.vstack(chosen)), key=lambda design: design["TC"])
