"""Level of detail: a view draws a bounded number of designs, so a redraw costs the same for 500 as for 5,000.

Only the drawing is thinned. Counts, aids, the table and the exports always use every design.
"""

from collections.abc import Sequence

import numpy as np

from wwtp_dash.decide.table import DesignTable, scale

NEARLY = 0.75


def thinned(table: DesignTable, keys: Sequence[str], most: int) -> DesignTable:
    """At most `most` designs, in their order, that cover the same ground on `keys`.

    One design is kept for each cell of a grid as fine as that allows, so crowds lose members and outliers stay.
    """
    table = table.complete(keys)
    if len(table) <= most:
        return table
    points = scale(table.scores(keys))
    ends = np.concatenate([points.argmin(axis=0), points.argmax(axis=0)])
    kept, coarse, fine = ends, 1.0, 1024.0
    for _ in range(7):
        cells = (coarse * fine) ** 0.5
        # Unrelated irrational weights give each cell its own number, in any count of dimensions.
        numbers = np.floor(points * cells) @ np.exp(np.arange(len(keys)) / np.pi)
        rows = np.union1d(np.unique(numbers, return_index=True)[1], ends)
        if len(rows) > most:
            fine = cells
        else:
            kept, coarse = rows, cells
            if len(rows) > NEARLY * most:
                break
    return table.take(np.unique(kept))
