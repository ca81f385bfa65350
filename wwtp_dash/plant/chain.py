"""The linear system of tanks in series: a dense block for each tank, solved block by block.

Below the diagonal there is only the flow from each tank to the next. Blocks are kept by column, and padded.
"""

from typing import NamedTuple

import numpy as np

from wwtp_dash.compiled import Array, lean_kernel
from wwtp_dash.plant.rows import add, blank_rows, copy, product, scale

_NEGLIGIBLE = 1e-15
_LOPSIDED = 1e3  # Only a pivot that is this much smaller than the rest of its column is worth the search for another.


class Chain(NamedTuple):
    """`blocks[i, j, k]` is column k of the block that ties tank i to tank j ≥ i, and counts only where `filled[i, j]`.

    `passed[i]` is the diagonal of the block that ties it to tank i − 1, with its sign turned. `spare` is work space.
    """

    blocks: Array
    filled: Array
    passed: Array
    spare: Array

    @classmethod
    def blank(cls, tanks: int, size: int) -> "Chain":
        blocks, filled = blank_rows(tanks, tanks, size, size), np.zeros((tanks, tanks), np.bool_)
        return cls(blocks, filled, blank_rows(tanks, size), blank_rows(size + 1, size))


@lean_kernel
def fill(chain: Chain, row: int, column: int) -> None:
    """Make a block count, as zeros if it did not yet."""
    if not chain.filled[row, column]:
        chain.filled[row, column], block = True, chain.blocks[row, column]
        for place in range(block.size):
            block.flat[place] = 0


@lean_kernel
def _invert(a: Array, factors: Array, pivots: Array) -> None:
    """In place, by Gauss and Jordan with partial pivoting."""
    size, width = a.shape
    for column in range(size):
        top, pivot, rest = a[column], column, 0.0
        for row in range(size):
            factors[row] = a[row, column]
            a[row, column] = 0
        for row in range(column + 1, size):
            rest += abs(factors[row])
        if rest > _LOPSIDED * abs(factors[column]):
            for row in range(column + 1, size):
                if abs(factors[row]) > abs(factors[pivot]):
                    pivot = row
        pivots[column] = pivot
        if pivot != column:
            factors[column], factors[pivot] = factors[pivot], factors[column]
            for j in range(width):
                top[j], a[pivot, j] = a[pivot, j], top[j]
        top[column], least = 1, _NEGLIGIBLE * abs(factors[column])
        scale(top, 1 / factors[column])
        for row in range(size):
            if abs(factors[row]) > least and row != column:
                add(a[row], -factors[row], top)
    for column in range(size - 1, -1, -1):
        other = int(pivots[column])
        if other != column:
            for row in range(size):
                a[row, column], a[row, other] = a[row, other], a[row, column]


@lean_kernel
def factorise(chain: Chain) -> None:
    """Leave the inverse of each diagonal block in its place, and that times each block to its right."""
    spare = chain.spare
    for tank in range(len(chain.blocks)):
        inverse = chain.blocks[tank, tank]
        _invert(inverse, spare[0], spare[1])
        for other in range(tank + 1, len(chain.blocks)):
            if chain.filled[tank, other]:
                fill(chain, tank + 1, other)
                block, beneath = chain.blocks[tank, other], chain.blocks[tank + 1, other]
                for column in range(len(block)):
                    product(spare[column], 1.0, block[column], inverse)
                for column in range(len(block)):
                    copy(block[column], spare[column])
                    add(beneath[column], chain.passed[tank + 1], spare[column])


@lean_kernel
def substitute(chain: Chain, b: Array) -> None:
    """Solve in place for the right-hand side `b`, which has a padded row for each tank, after `factorise`."""
    spare = chain.spare[0]
    for tank in range(len(b)):
        copy(spare, b[tank])
        if tank:
            add(spare, chain.passed[tank], b[tank - 1])
        product(b[tank], 1.0, spare, chain.blocks[tank, tank])
    for tank in range(len(b) - 2, -1, -1):
        for other in range(tank + 1, len(b)):
            if chain.filled[tank, other]:
                product(spare, 1.0, b[other], chain.blocks[tank, other])
                add(b[tank], -1.0, spare)
