"""Paper B's clustering, which reduces a front to a few designs that stand for its different parts."""

import numpy as np
from numpy.typing import NDArray
from scipy.cluster.hierarchy import linkage


def cluster_labels(points: NDArray[np.float64], k: int) -> NDArray[np.intp]:
    """Label each row with one of `k` clusters, by average linkage on the unit hyperplane (equations 13 and 14).

    `points` are objectives to minimise, already scaled and measured from the ideal point, so none is negative.
    """
    n = len(points)
    if k >= n:
        return np.arange(n)
    lengths = points.sum(axis=1, keepdims=True)
    centre = np.full(points.shape, 1 / points.shape[1])  # The ideal point itself has no direction.
    directions = np.divide(points, lengths, out=centre, where=lengths > 0)
    # Replay the merges, because `fcluster` gives fewer than k clusters when distances tie.
    merges = linkage(directions, "average")[: n - k, :2].astype(np.intp)
    root = np.arange(2 * n - k)
    for step in reversed(range(n - k)):
        root[merges[step]] = root[n + step]
    return np.unique(root[:n], return_inverse=True)[1]


def cluster_leaders(points: NDArray[np.float64], labels: NDArray[np.intp]) -> NDArray[np.intp]:
    """For each cluster, in the order of its label, the row that lies nearest to the ideal point."""
    order = np.argsort(np.linalg.norm(points, axis=1), kind="stable")
    return order[np.unique(labels[order], return_index=True)[1]]
