"""The aids that follow one person's wishes: weights, a wished-for point, and a spread of typical designs."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from wwtp_dash.decide import words
from wwtp_dash.decide.clusters import cluster_labels, cluster_leaders
from wwtp_dash.decide.landmarks import Choice, explain
from wwtp_dash.decide.table import DesignTable, scale, sign, span
from wwtp_dash.display import Display
from wwtp_dash.errors import UserError

MOST_CLUSTERED = 1500  # Linkage needs the square of this in memory and time, so a larger front is sampled evenly.


def candidates(table: DesignTable, keys: Sequence[str]) -> DesignTable:
    """The designs worth considering on `keys`, or an error that says why there are none."""
    if not keys:
        raise UserError("Choose at least one quantity that matters.")
    front = table.efficient(keys)
    if not len(front):
        raise UserError(f"No design in view has values for {words.listed([words.noun(key) for key in keys])}.")
    return front


def weighted(table: DesignTable, weights: Mapping[str, float], display: Display) -> Choice:
    """The design whose worst weighted shortfall from the best is least (Chebyshev's compromise).

    A weighted sum would leap from end to end of a straight edge, and could never reach a hollow part of one.
    """
    keys = [key for key, weight in weights.items() if weight > 0]
    if not keys:
        raise UserError("Give at least one quantity a weight above zero.")
    front = candidates(table, keys)
    regret = scale(front.scores(keys)) * [weights[key] for key in keys]
    row = int(np.lexsort((regret.sum(axis=1), regret.max(axis=1).round(12)))[0])
    return Choice(int(front.indices[row]), "Best for your weights", explain(front.row(row), table, keys, display))


def nearest(table: DesignTable, wish: Mapping[str, float], display: Display) -> Choice:
    """The design that falls least short of a wished-for point, and what has to give.

    Shortfalls count as shares of each quantity's range, and doing better than wished costs nothing. Among designs
    that grant the whole wish, the one with the most room on its tightest count wins.
    """
    keys = list(wish)
    if not keys:
        raise UserError("Type the value that you wish for in at least one field.")
    front = candidates(table, keys)
    target = np.array([sign(key) * wish[key] for key in keys])
    excess = (front.scores(keys) - target) / span(table.complete(keys).scores(keys))
    row = int(np.lexsort((excess.max(axis=1), np.linalg.norm(excess.clip(min=0), axis=1)))[0])
    design, index = front.row(row), int(front.indices[row])
    missed = [
        key for key in keys if sign(key) * (design[key] - wish[key]) > 0 and words.differs(design[key], wish[key])
    ]
    if not missed:
        return Choice(index, "Grants your wish", f"Nothing has to give: it has {words.values(keys, design, display)}.")
    gives = words.listed([words.instead(key, design[key], wish[key], display) for key in missed])
    kept = [words.noun(key) for key in keys if key not in missed]
    opening = f"It meets your wish for {words.listed(kept)}, but you" if kept else "You"
    return Choice(index, "Nearest to your wish", f"{opening} would have to accept {gives}.")


def representatives(table: DesignTable, keys: Sequence[str], k: int, display: Display) -> list[Choice]:
    """`k` designs, cheapest first, that each stand for a cluster of the trade-off between `keys`, as in paper B."""
    front = candidates(table, keys)
    front = front.take(np.arange(0, len(front), math.ceil(len(front) / MOST_CLUSTERED)))
    points = scale(front.scores(keys))
    labels = cluster_labels(points, k)
    leaders = sorted(cluster_leaders(points, labels), key=lambda row: front.columns["TC"][row])
    choices = []
    for number, row in enumerate(leaders, start=1):
        share = words.percent(float(np.mean(labels == labels[row])))
        reason = explain(front.row(row), table, keys, display).removesuffix(".")
        sentence = f"{reason}; it stands for {share} of the best designs."
        choices.append(Choice(int(front.indices[row]), f"Type {number} of {len(leaders)}", sentence))
    return choices
