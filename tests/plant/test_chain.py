"""The solvers of linear systems, against LAPACK."""

import numpy as np
import pytest

from wwtp_dash.plant.chain import Chain, factorise, substitute
from wwtp_dash.plant.numerics import solve_unpivoted
from wwtp_dash.plant.rows import blank_rows


@pytest.mark.parametrize("hollow", [False, True])
@pytest.mark.parametrize(("tanks", "size"), [(1, 2), (1, 8), (2, 9), (5, 15), (3, 17)])
def test_a_chain_of_tanks_is_solved_as_lapack_solves_it(tanks, size, hollow):
    rng = np.random.default_rng(size)
    chain, matrix = Chain.blank(tanks, size), np.zeros((tanks, size, tanks, size))
    chain.blocks[:] = rng.normal(size=chain.blocks.shape)  # What is left from the last use must not count.
    for i, j in zip(*np.triu_indices(tanks), strict=True):
        chain.filled[i, j] = i == j or rng.random() < 0.4
        if chain.filled[i, j]:
            matrix[i, :, j] = rng.normal(size=(size, size)) * (1 - hollow * np.eye(size))
            chain.blocks[i, j, :, :size] = matrix[i, :, j].T
    for i in range(1, tanks):
        chain.passed[i, :size] = rng.normal(size=size)
        matrix[i, :, i - 1] = -np.diag(chain.passed[i, :size])
    right, b = rng.normal(size=(tanks, size)), blank_rows(tanks, size)
    b[:, :size] = right
    factorise(chain)
    substitute(chain, b)
    assert b[:, :size].ravel() == pytest.approx(
        np.linalg.solve(matrix.reshape(right.size, -1), right.ravel()), rel=1e-6
    )


@pytest.mark.parametrize("tanks", [1, 2, 5])
def test_a_matrix_of_flows_is_solved_and_says_whether_all_is_lost_in_the_end(tanks):
    rng = np.random.default_rng(tanks)
    flows, right = np.triu(rng.random((tanks, tanks)), -1), rng.random((tanks, 3))
    leaking, growing = (np.diag(flows.sum(axis=0) + loss) - flows for loss in (0.01, -0.01))
    found = right.copy()
    assert solve_unpivoted(leaking.copy(), found)
    assert found == pytest.approx(np.linalg.solve(leaking, right))
    assert not solve_unpivoted(growing, right)
