"""Steady states of chains of mixed cells, by implicit time steps that lengthen until they are Newton's method.

A state has the shape (system, cell, variable). Systems are independent and a cell feels only its two neighbours, so the
Jacobian is block tridiagonal and three sets of perturbations give all of it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import LinAlgError, solve_banded

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]

TOLERANCE = 1e-7  # Largest relative Newton correction; the error left after applying it is about its square.
NEWTON_DAYS = 1e7  # A time step so long that the step is Newton's.
COMPLEX_STEP = 1e-100
LARGEST_FALL = 10.0  # The factor by which a positive variable may fall in one step.


class Pace(NamedTuple):
    """How to march. `aim` is the relative change sought in a step, and a step beyond `largest` is cut down to it."""

    first_days: float
    aim: float
    largest: float
    steps: int


WARM = Pace(first_days=NEWTON_DAYS, aim=2, largest=3, steps=25)
BRISK = Pace(first_days=0.01, aim=2, largest=3, steps=100)
PATIENT = Pace(first_days=0.001, aim=1, largest=1000, steps=300)


@dataclass(frozen=True)
class Equations:
    """d(state)/dt = change(state), with what the solver must know about each variable."""

    change: Callable[[Array], Array]
    """Takes any leading axes, and complex numbers, from which its derivatives are read."""
    small: Array
    """The size below which a variable's value no longer matters."""
    inertia: Array
    """1 for a variable that changes in time, 0 for one that `change` = 0 fixes at every moment."""
    positive: Mask
    populations: Mask
    """Variables stepped in proportion to their size. Washout is always a root, and this keeps them away from it."""
    repair: Callable[[Array], Array] = lambda state: state
    """Restores after each step what holds at every steady state, and what a step that was cut short may have lost."""


def settle(equations: Equations, start: Array, *, warm: bool = False) -> tuple[Array, Mask]:
    """The steady state reached from `start`, and which systems reached it. A `warm` start is a nearby steady state.

    Long steps damp the cycles of predator and prey, so the state found may be one that the real system circles.
    """
    state, converged = start.copy(), np.zeros(len(start), dtype=bool)
    with np.errstate(all="ignore"):  # A step that overflows is refused.
        for pace in (WARM, BRISK) if warm else (BRISK, PATIENT):
            state[~converged] = start[~converged]
            _march(equations, state, converged, pace)
            if converged.all():
                break
    return state, converged


def _march(equations: Equations, state: Array, converged: Mask, pace: Pace) -> None:
    """Advance the systems that have not converged, in place."""
    days = np.full(len(state), pace.first_days)
    for _ in range(pace.steps):
        step = _implicit_step(equations, state, days)
        size = np.nan_to_num(np.abs(step) / (np.abs(state) + equations.small), nan=np.inf, posinf=np.inf)
        size = size.max(axis=(1, 2))
        moved = state + step * np.minimum(1.0, pace.largest / size)[:, None, None]
        moved = np.where(equations.positive, np.maximum(moved, state / LARGEST_FALL + 1e-40), moved)
        accepted = np.isfinite(size) & ~converged
        state[accepted] = equations.repair(moved)[accepted]
        converged |= accepted & (days >= NEWTON_DAYS) & (size < TOLERANCE)
        if converged.all():
            return
        days = np.clip(days * np.clip(pace.aim / size, 0.25, 8.0), 1e-9, NEWTON_DAYS)


def _implicit_step(equations: Equations, state: Array, days: Array) -> Array:
    """One linearly implicit Euler step; not a number where the matrix is singular."""
    change, blocks = _linearised(equations.change, state)
    growth = np.where(equations.populations, np.maximum(change, 0.0) / state, 0.0)
    variables = np.arange(state.shape[-1])
    blocks[..., len(blocks[0, 0]) // 2, variables, variables] -= equations.inertia / days[:, None, None] + growth
    try:
        if state.shape[1] == 1:
            return np.asarray(np.linalg.solve(blocks[:, :, 0], -change[..., None])[..., 0], dtype=np.float64)
        return np.stack([_solve_chain(*system) for system in zip(blocks, -change, strict=True)])
    except LinAlgError:
        return np.full_like(state, np.nan)


def _linearised(change: Callable[[Array], Array], state: Array) -> tuple[Array, Array]:
    """The change and its Jacobian as blocks (system, cell, neighbour, equation, variable), by the complex step."""
    _, cells, width = state.shape
    colours = 1 if cells == 1 else 3
    cell = np.arange(cells)
    nudges = (cell % colours == np.arange(colours)[:, None])[:, None, None, :, None] * np.eye(width)[:, None, None, :]
    response = change(state + 1j * COMPLEX_STEP * nudges)
    slopes = response.imag.transpose(2, 3, 0, 4, 1) / COMPLEX_STEP
    neighbours = cell[:, None] + np.arange(colours) - colours // 2
    return response[0, 0].real, slopes[:, cell[:, None], neighbours % colours]


def _solve_chain(blocks: Array, right: Array) -> Array:
    cells, _, width, _ = blocks.shape
    scale = np.abs(blocks).max(axis=(1, 3))
    cell, neighbour, equation, variable = np.ogrid[:cells, :3, :width, :width]
    reach = 2 * width - 1
    bands = np.zeros((2 * reach + 1, (cells + 2) * width))  # A spare cell at each end takes the missing neighbours.
    bands[reach + (1 - neighbour) * width + equation - variable, (cell + neighbour) * width + variable] = (
        blocks / scale[:, None, :, None]
    )
    flat = solve_banded((reach, reach), bands[:, width:-width], (right / scale).ravel(), check_finite=False)
    return flat.reshape(right.shape)
