"""From an evolved population to exact optima and sharp fronts.

Each function yields the points of the cube that it has so far, so that a caller can show them or stop.
"""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from wwtp_dash.compiled import Array
from wwtp_dash.search.local import CLEARANCE, Found, Goal, best_of, descend
from wwtp_dash.search.space import Points, Space

COST_WEIGHT = 0.002
"""Cost breaks ties: a design may be this share of 1 % worse in its objective for each 1 % that it saves."""

_COARSE_POINTS = 7
# SLSQP's tolerance and most iterations: for an optimum, for a front's first points, and for a point between near ones.
_EXACT, _COARSE, _FINE = (1e-9, 60), (1e-7, 25), (1e-4, 8)
_GAIN = 10.0  # SLSQP's first step is the gradient itself, which would otherwise be timid.


def _smooth(keys: Sequence[str]) -> list[str]:
    """The least depth puts a kink in `h`. The depth that is needed has none, and the same optimum."""
    return ["h_needed" if key == "h" else key for key in keys]


def _goal(keys: Sequence[str], caps: Mapping[str, float]) -> Goal:
    """Minimise the product of `keys`, which weighs their relative changes alike, with other scores under `caps`."""
    columns, limits = _smooth([*caps, *keys, "TC"]), np.array(list(caps.values()))
    weights = _GAIN * np.array([1.0] * len(keys) + [COST_WEIGHT])

    def goal(points: Points) -> tuple[Array, Array]:
        scores = points.scores(columns)
        room = (limits - scores[:, : len(caps)]) / (np.abs(limits) + 1e-3) + CLEARANCE
        logarithms = np.arcsinh(100 * scores[:, len(caps) :])  # Unlike log, it takes zero and negative scores.
        return logarithms @ weights, np.concatenate([points.margins, room], axis=1)

    return goal


def _lowest(
    space: Space, keys: Sequence[str], caps: Mapping[str, float], starts: Array, effort: tuple[float, int]
) -> Found:
    goal = _goal(keys, caps)
    return best_of([descend(space, goal, start, *effort) for start in starts])


def _apart(u: Array, count: int) -> Array:
    """The first row, and then each time the row that is furthest from those taken."""
    taken, distance = [0], np.linalg.norm(u - u[0], axis=1)
    while len(taken) < count and distance.max() > 1e-3:
        taken.append(int(distance.argmax()))
        distance = np.minimum(distance, np.linalg.norm(u - u[taken[-1]], axis=1))
    return u[taken]


def optimum(space: Space, key: str, pool: Points, starts: int) -> Array:
    """The best point for one objective, from the best feasible point of `pool` and from others far from it."""
    rows = np.flatnonzero(pool.violation == 0)
    ranked = pool.u[rows[np.argsort(pool.scores([key])[rows, 0], kind="stable")]]
    return _lowest(space, [key], {}, _apart(ranked, starts), _EXACT).u


def _end(space: Space, key: str, other: str, pool: Points) -> Array:
    """The end of a front: best in `key`, and among those, best in `other`."""
    best = optimum(space, key, pool, 3)[None]
    if key == "TC":
        return best[0]
    found = _lowest(space, [other], {key: space.evaluate(best).scores([key])[0, 0]}, best, _COARSE)
    return found.u if found.feasible else best[0]


def sharpen_pair(space: Space, pair: Sequence[str], pool: Points, count: int) -> Iterator[Array]:
    """Find both ends of a front, then halve its widest gap again and again under a bound on one objective.

    A front may jump between kinds of design, so the first gaps are also tried from the pool, and a gap between unlike
    designs is tried from both sides.
    """
    u = np.array([_end(space, pair[0], pair[1], pool), _end(space, pair[1], pair[0], pool)])
    scores = space.evaluate(u).scores(pair)
    span = np.abs(scores[0] - scores[1])
    if (span <= 1e-5 * np.abs(scores[0])).any():  # The two objectives do not conflict.
        yield u[[0 if span[1] <= 1e-5 * abs(scores[0, 1]) else 1]]
        return
    rivals = pool.front(pair)
    rival_u, rival_scores = pool.u[rivals], pool.scores(pair)[rivals]
    tried: set[bytes] = set()
    for attempt in range(count + count // 2):
        yield u
        sides = np.abs(np.diff(scores, axis=0)) / span
        widths = np.hypot(*sides.T) * [scores[i : i + 2].tobytes() not in tried for i in range(len(sides))]
        if len(u) >= count or not widths.any():
            break
        gap = int(widths.argmax())
        tried.add(scores[gap : gap + 2].tobytes())
        held = int(sides[gap].argmax())
        cap = scores[gap : gap + 2, held].mean()
        starts = [u[gap : gap + 2].mean(axis=0)]
        if np.abs(u[gap] - u[gap + 1]).max() > 0.25 and attempt >= _COARSE_POINTS:
            starts = [u[gap], u[gap + 1]]
        if attempt < _COARSE_POINTS and (under := np.flatnonzero(rival_scores[:, held] <= cap)).size:
            starts.append(rival_u[under[rival_scores[under, 1 - held].argmin()]])
        effort = _COARSE if attempt < _COARSE_POINTS or len(starts) > 1 else _FINE
        found = _lowest(space, [pair[1 - held]], {pair[held]: cap}, np.array(starts), effort)
        if found.feasible:
            u, scores = _with(u, scores, found.u, space.solve(found.u[None]).scores(pair)[0], span)
    yield np.vstack([u, rival_u[[not _covered(scores, one, 0.005 * span) for one in rival_scores]]])


def _covered(scores: Array, one: Array, slack: Array) -> bool:
    """Whether the line through a front's points passes no more than `slack` behind `one`."""
    return bool(np.interp(one[0] + slack[0], scores[:, 0], scores[:, 1], left=np.inf) <= one[1] + slack[1])


def _with(u: Array, scores: Array, point: Array, score: Array, span: Array) -> tuple[Array, Array]:
    """A front, by rising first score, with a new point in place of those that it beats."""
    if (scores <= score + 1e-5 * span).all(axis=1).any():
        return u, scores
    kept = (scores < score).any(axis=1)
    place = np.searchsorted(scores[kept, 0], score[0])
    return np.insert(u[kept], place, point, axis=0), np.insert(scores[kept], place, score, axis=0)


def sharpen_many(space: Space, keys: Sequence[str], pool: Points, count: int) -> Iterator[Array]:
    """Add each objective's optimum, and push each point of the pool's front until one objective would get worse."""
    rough = _apart(pool.u[pool.front(keys)], count)
    caps = space.evaluate(rough).scores(keys)
    u = np.vstack([rough, *(optimum(space, key, pool, starts=1) for key in keys)])
    for row, start in enumerate(rough):
        yield u
        found = _lowest(space, keys, dict(zip(keys, caps[row], strict=True)), start[None], _FINE)
        if found.feasible:
            u[row] = found.u
    yield u


def sharpen(space: Space, keys: Sequence[str], pool: Points, count: int) -> Iterator[Array]:
    """Polish for any number of objectives, to about `count` points. `pool` must hold a feasible point."""
    if len(keys) == 1:
        return iter([optimum(space, keys[0], pool, starts=8)[None]])
    return (sharpen_pair if len(keys) == 2 else sharpen_many)(space, keys, pool, count)
