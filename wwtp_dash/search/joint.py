"""The joint front of several processes in two objectives: where each one's edge is worth more points."""

from collections.abc import Sequence

import moocore
import numpy as np

from wwtp_dash.compiled import Array
from wwtp_dash.search.entrant import Entrant, Keys
from wwtp_dash.search.polish import AT_ONCE, COARSE, COARSE_POINTS, FINE, Errand, ends_of, lowest

_SKETCH = (0.08, 0.25, 0.55)
_NO_GAIN = 0.003
"""Of the joint front's extent. An edge that can gain no more on the others is left as it is."""


def holders(entrants: Sequence[Entrant], pair: Keys) -> list[Entrant]:
    """Those with a point on the joint front."""
    scores = [entrant.edges[pair].scores for entrant in entrants]
    best = np.split(moocore.is_nondominated(np.vstack(scores)), np.cumsum([len(one) for one in scores])[:-1])
    return [entrant for entrant, own in zip(entrants, best, strict=True) if own.any()]


def open_gaps(entrant: Entrant, entrants: Sequence[Entrant], pair: Keys, span: Array, finest: float) -> Array:
    """The widest gaps of its edge in which it could still reach the joint front.

    Within a gap an edge cannot pass the corner that has the better score of either end. Once it is sketched, it is
    not expected to get more than half way there.
    """
    edge = entrant.edges[pair]
    corners = np.minimum(edge.scores[:-1], edge.scores[1:])
    hopes = (corners + (edge.scores[:-1] + edge.scores[1:]) / 2) / 2 + _NO_GAIN * span
    others = np.vstack([np.empty((0, 2)), *(other.edges[pair].scores for other in entrants if other is not entrant)])
    widths = edge.widths(span) * ~(others[None] < hopes[:, None]).all(axis=2).any(axis=1)
    widest = np.argsort(-widths, kind="stable")[:AT_ONCE]
    return widest[widths[widest] > finest]


def sketch(pair: Keys, span: Array, entrant: Entrant) -> None:
    """A few rough points between the ends of its edge, closest together where an edge usually bends.

    The first end, which is most often its cheapest plant, gets a second descent meanwhile.
    """
    edge = entrant.edges[pair]
    (u, v), (start, end) = edge.u[[0, -1]], edge.scores[[0, -1], 0]
    errands = [
        Errand(pair[1:], {pair[0]: start + share * (end - start)}, (u + share * (v - u))[None], FINE)
        for share in _SKETCH
        if end > start
    ]
    errands.append(Errand(pair[:1], {}, u[None], COARSE))
    if found := [one.u for one in lowest(entrant.space, errands) if one.feasible]:
        edge.add(np.array(found), span)
    edge.attempts = COARSE_POINTS
    entrant.polished[pair] = edge.u
    entrant.add(edge.u)


def halve(pair: Keys, span: Array, gaps: dict[Entrant, Array], entrant: Entrant) -> None:
    entrant.edges[pair].halve(gaps[entrant], span)
    entrant.polished[pair] = entrant.edges[pair].u
    entrant.add(entrant.edges[pair].u)


def settle(pair: Keys, span: Array, leaders: Sequence[Sequence[Entrant]], entrant: Entrant) -> None:
    """Take in what evolution found, and make exact each end that may be an end of the joint front."""
    edge = entrant.edges[pair]
    edge.consider(entrant.points)
    led = [keys for keys, near in zip((pair, pair[::-1]), leaders, strict=True) if entrant in near]
    found = ends_of(entrant.space, led, entrant.points, 6)
    if len(u := np.vstack([*found, edge.missed(span)])):
        edge.add(u, 0 * span)  # An exact end counts, however little it gains.
        entrant.polished[pair] = edge.u
        entrant.add(u)
