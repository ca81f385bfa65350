"""From an evolved population to exact optima and sharp fronts.

Each function yields the points of the cube that it has so far, so that a caller can show them or stop.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from wwtp_dash.compiled import Array
from wwtp_dash.search.local import BRISK_CLEARANCE, CLEARANCE, Found, Goal, best_of, descend
from wwtp_dash.search.lockstep import together
from wwtp_dash.search.space import Scored, Space

COST_WEIGHT = 0.002
"""Cost breaks ties: a design may be this share of 1 % worse in its objective for each 1 % that it saves."""

COARSE_POINTS = 7
AT_ONCE = 40
# SLSQP's tolerance and most iterations: for an optimum, for a front's first points, and for a point between near ones.
EXACT, COARSE, FINE = (1e-9, 60), (1e-7, 25), (1e-4, 8)
_GAIN = 10.0  # SLSQP's first step is the gradient itself, which would otherwise be timid.
_BRISK = {EXACT: 2e-5, COARSE: 3e-4}  # The tolerances in a rugged space.
_ROUGH = 1e-3
_ROOMIER = 0.03
_SCOUTS = 10  # For the cheapest design, which matters most and gets the corners too.


class Errand(NamedTuple):
    """Minimise the product of `keys`, which weighs their relative changes alike, with other scores under `caps`."""

    keys: Sequence[str]
    caps: Mapping[str, float]
    starts: Array
    effort: tuple[float, int]

    def goal(self, slack: float) -> Goal:
        # The least depth puts a kink in `h`. The depth that is needed has none, and the same optimum.
        columns = ["h_needed" if key == "h" else key for key in (*self.caps, *self.keys, "TC")]
        limits, weights = np.array(list(self.caps.values())), _GAIN * np.array([1.0] * len(self.keys) + [COST_WEIGHT])

        def goal(points: Scored) -> tuple[Array, Array]:
            scores = points.scores(columns)
            room = (limits - scores[:, : len(limits)]) / (np.abs(limits) + 1e-3) + slack
            logarithms = np.arcsinh(100 * scores[:, len(limits) :])  # Unlike log, it takes zero and negative scores.
            return logarithms @ weights, np.concatenate([points.margins, room], axis=1)

        return goal


def lowest(space: Space, errands: Sequence[Errand]) -> list[Found]:
    """The best that each errand's starts lead to."""
    searches = []
    for errand in errands:
        (tolerance, iterations), brisk = errand.effort, space.rugged
        goal = errand.goal(4 * BRISK_CLEARANCE if brisk else CLEARANCE)
        effort: dict[str, Any] = {
            "tolerance": _BRISK.get(errand.effort, _ROUGH) if brisk else tolerance,
            "iterations": iterations,
        }
        searches += [partial(descend, goal=goal, start=start, **effort, brisk=brisk) for start in errand.starts]
    found = iter(together(space, searches))
    return [best_of([next(found) for _ in errand.starts]) for errand in errands]


def apart(u: Array, count: int) -> Array:
    """The first row, and then each time the row that is furthest from those taken."""
    taken, distance = [0], np.linalg.norm(u - u[0], axis=1)
    while len(taken) < count and distance.max() > 1e-3:
        taken.append(int(distance.argmax()))
        distance = np.minimum(distance, np.linalg.norm(u - u[taken[-1]], axis=1))
    return u[taken]


def scouts(space: Space, start: Array, count: int) -> Array:
    """Points with the sizes of `start`, and every other setting spread over its range."""
    rng = np.random.default_rng(0)
    spread = (np.column_stack([rng.permutation(count) for _ in start]) + 0.5) / count
    spread[:, space.dosing] **= 3  # The bacteria that store phosphorus thrive only where there is little iron.
    return np.where(space.sizing, np.minimum(start + _ROOMIER, 1), spread)


def corners(space: Space, start: Array) -> Array:
    """Points like `start` with the least doses, and with each zone small or large. A zone's size changes its job."""
    shares = np.array(list(product((0.1, 0.9), repeat=int(space.zoning.sum()))))
    u = np.tile(np.minimum(start + _ROOMIER * space.sizing, 1) * ~space.dosing, (len(shares), 1))
    u[:, space.zoning] = shares
    return u


def optimum(space: Space, key: str, pool: Scored, starts: int) -> Array:
    """The best point for one objective, from the best feasible point of `pool` and from others far from it."""
    rows = np.flatnonzero(pool.violation == 0)
    chosen = apart(pool.u[rows[np.argsort(pool.scores([key])[rows, 0], kind="stable")]], starts)
    if space.rugged and starts > 1:
        more = [scouts(space, chosen[0], _SCOUTS if key == "TC" else min(starts, 6))]
        if key == "TC":
            more.append(corners(space, chosen[0]))
        chosen = np.vstack([chosen[: starts // 2], *more])
    return lowest(space, [Errand([key], {}, chosen, EXACT)])[0].u


def ends_of(space: Space, pairs: Sequence[Sequence[str]], pool: Scored, starts: int = 3) -> list[Array]:
    """An end of a front for each pair: best in its first key, and among those, best in its second."""
    return together(space, [partial(_end_of, key=key, other=other, pool=pool, starts=starts) for key, other in pairs])


def _end_of(space: Space, key: str, other: str, pool: Scored, starts: int) -> Array:
    best = optimum(space, key, pool, starts)[None]
    if key == "TC":
        return best[0]
    [found] = lowest(space, [Errand([other], {key: space.evaluate(best).scores([key])[0, 0]}, best, COARSE)])
    return found.u if found.feasible else best[0]


class Edge:
    """The known points `u` of a front of two objectives, with their `scores`, by rising first score.

    A front may jump between kinds of design, so the first gaps are also tried from the `rivals`, and a gap between
    unlike designs is tried from both sides.
    """

    def __init__(self, space: Space, pair: Sequence[str], u: Array) -> None:
        self.space, self.pair, self.u, self.scores = space, pair, u, space.evaluate(u).scores(pair)
        self.rivals, self.rival_scores = u[:0], self.scores[:0]
        self.attempts = 0
        self._tries: Counter[bytes] = Counter()

    def consider(self, pool: Scored) -> None:
        rows = pool.front(self.pair)
        self.rivals, self.rival_scores = pool.u[rows], pool.scores(self.pair)[rows]

    def widths(self, span: Array) -> Array:
        """Of each gap, with each objective over its `span`. One that was tried in vain has none."""
        most = 1 + self.space.rugged  # A second try bounds the other objective.
        untried = [self._tries[self.scores[gap : gap + 2].tobytes()] < most for gap in range(len(self.u) - 1)]
        return np.hypot(*(np.diff(self.scores, axis=0) / span).T) * untried

    def halve(self, gaps: Array, span: Array) -> None:
        """Look for a point in the middle of each gap, under a bound on the objective in which it is wider."""
        found = [one.u for one in lowest(self.space, [self._errand(gap, span) for gap in gaps]) if one.feasible]
        if found:
            self.add(np.array(found), span)

    def _errand(self, gap: int, span: Array) -> Errand:
        u, scores, early = self.u[gap : gap + 2], self.scores[gap : gap + 2], self.attempts < COARSE_POINTS
        again = self._tries[scores.tobytes()]
        self._tries[scores.tobytes()] += 1
        self.attempts += 1
        held = int((np.abs(scores[1] - scores[0]) / span).argmax()) ^ again
        cap = scores[:, held].mean()
        starts = list(u) if np.abs(u[0] - u[1]).max() > 0.25 and not early else [u.mean(axis=0)]
        if again:
            starts = [*u, u.mean(axis=0)]
        if (early or again) and (under := np.flatnonzero(self.rival_scores[:, held] <= cap)).size:
            starts.append(self.rivals[under[self.rival_scores[under, 1 - held].argmin()]])
        effort = COARSE if early or len(starts) > 1 else FINE
        return Errand([self.pair[1 - held]], {self.pair[held]: cap}, np.array(starts), effort)

    def add(self, u: Array, span: Array) -> None:
        """Take feasible points in place of those that they beat."""
        for point, score in zip(u, self.space.recall(u).scores(self.pair), strict=True):
            if not (self.scores <= score + 1e-5 * span).all(axis=1).any():
                kept = (self.scores < score).any(axis=1)
                place = np.searchsorted(self.scores[kept, 0], score[0])
                self.u = np.insert(self.u[kept], place, point, axis=0)
                self.scores = np.insert(self.scores[kept], place, score, axis=0)

    def covers(self, one: Array, slack: Array) -> bool:
        """Whether the line through its points passes no more than `slack` behind `one`."""
        return bool(
            np.interp(one[0] + slack[0], self.scores[:, 0], self.scores[:, 1], left=np.inf) <= one[1] + slack[1]
        )

    def missed(self, span: Array) -> Array:
        """The rivals that lie clearly ahead of it."""
        return self.rivals[np.array([not self.covers(one, 0.005 * span) for one in self.rival_scores], bool)]


def sharpen_pair(space: Space, pair: Sequence[str], pool: Scored, count: int) -> Iterator[Array]:
    """Find both ends of a front, then halve its widest gaps again and again."""
    edge = Edge(space, pair, np.array(ends_of(space, [pair, pair[::-1]], pool)))
    span = np.abs(edge.scores[0] - edge.scores[1])
    if (span <= 1e-5 * np.abs(edge.scores[0])).any():  # The two objectives do not conflict.
        yield edge.u[[0 if span[1] <= 1e-5 * abs(edge.scores[0, 1]) else 1]]
        return
    edge.consider(pool)
    while edge.attempts < count + count // 2:
        yield edge.u
        widths = edge.widths(span)
        if len(edge.u) >= count or not widths.any():
            break
        # The older bases halve one gap at a time, so that their fronts stay point for point as released.
        widest = np.argsort(-widths, kind="stable")[: min(AT_ONCE if space.rugged else 1, count - len(edge.u))]
        edge.halve(widest[widths[widest] > 0.3 * widths.max()], span)
    yield np.vstack([edge.u, edge.missed(span)])


def pushed(space: Space, keys: Sequence[str], u: Array) -> Iterator[Array]:
    """Push each point until one objective would get worse."""
    u, caps = u.copy(), space.evaluate(u).scores(keys)
    for first in range(0, len(u), AT_ONCE):
        rows = range(first, min(first + AT_ONCE, len(u)))
        errands = [Errand(keys, dict(zip(keys, caps[row], strict=True)), u[[row]], FINE) for row in rows]
        for row, found in zip(rows, lowest(space, errands), strict=True):
            if found.feasible:
                u[row] = found.u
        yield u


def sharpen_many(space: Space, keys: Sequence[str], pool: Scored, count: int) -> Iterator[Array]:
    """Add each objective's optimum, and push the points of the pool's front."""
    best = together(space, [partial(optimum, key=key, pool=pool, starts=1) for key in keys])
    for u in pushed(space, keys, apart(pool.u[pool.front(keys)], count)):
        yield np.vstack([u, *best])


def sharpen(space: Space, keys: Sequence[str], pool: Scored, count: int) -> Iterator[Array]:
    """Polish for any number of objectives, to about `count` points. `pool` must hold a feasible point."""
    if len(keys) == 1:
        return iter([optimum(space, keys[0], pool, starts=8)[None]])
    return (sharpen_pair if len(keys) == 2 else sharpen_many)(space, keys, pool, count)
