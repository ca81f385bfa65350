"""Cures that widen the search's bounds."""

import math
from collections.abc import Iterator

import numpy as np

from wwtp_dash.quantities import QUANTITIES
from wwtp_dash.search.cures.patient import Cure, Patient, Remedy, rounded, words
from wwtp_dash.search.feasibility import nearest, works
from wwtp_dash.search.local import descend
from wwtp_dash.search.space import Space
from wwtp_dash.study.bases import default_bounds
from wwtp_dash.study.variables import VARIABLES


def one_bound(patient: Patient) -> Iterator[Remedy]:
    for column, (key, widest) in enumerate(_widest(patient).items()):
        for side, bound in enumerate(patient.space.bounds[key]):
            if bound != widest[side] and math.isclose(patient.x[0, column], bound, rel_tol=0.02):
                yield from _moved(patient, key, side, widest[side])


def _moved(patient: Patient, key: str, side: int, furthest: float) -> Iterator[Remedy]:
    """Move one bound, by no more than it takes."""
    ends = list(patient.space.bounds[key])
    bound, ends[side] = ends[side], furthest
    space = Space(patient.space.plant, {**patient.space.bounds, key: ends})
    if works(found := nearest(space, patient.hint(space))):
        scale = (1 if side else -1) / max(bound, 0.1)
        least = descend(space, lambda points: (scale * points.values[key], points.margins), found.u)
        ends[side] = rounded(least.value / scale, up=bool(side))
        own, name, needed = patient.study.is_set(f"bounds.{key}"), words(QUANTITIES[key]), patient.text(key, ends[side])
        sentence = (
            f"The {'upper' if side else 'lower'} bound on {name} ({patient.text(key, bound)}) is in the way: "
            f"it has to reach {needed}."
        )
        label = f"Let {name} go {'up' if side else 'down'} to {needed}"
        yield Remedy(Cure(label, {f"bounds.{key}": ends}), sentence, 0 if own else 3)


def several_bounds(patient: Patient, own: bool) -> Iterator[Remedy]:
    """Move several bounds, or only the study's `own`, to take in a design that is near to them."""
    widest = {key: ends for key, ends in _widest(patient).items() if not own or patient.study.is_set(f"bounds.{key}")}
    space = Space(patient.space.plant, {**patient.space.bounds, **widest})
    if widest and works(found := nearest(space, patient.hint(space))):
        low, high = space.locate(np.array([patient.space.low, patient.space.high]))
        least = descend(space, lambda p: (((p.u - p.u.clip(low, high)) ** 2).sum(axis=1), p.margins), found.u)
        changes, names = {}, []
        for key, value in zip(patient.study.variables, space.variables(least.u[None])[0], strict=True):
            lower, upper = patient.space.bounds[key]
            if not lower <= value <= upper:
                changes[f"bounds.{key}"] = [min(lower, rounded(value, False)), max(upper, rounded(value, True))]
                names.append(f"{words(QUANTITIES[key])} to {patient.text(key, rounded(value, value > upper))}")
        if patient.cured(changes):
            sentence = f"Several bounds are in the way together. They have to move: {' and '.join(names)}."
            yield Remedy(Cure("Widen these bounds", changes), sentence, 0)


def _widest(patient: Patient) -> dict[str, list[float]]:
    """How far a cure may move each bound. Volume and area may go to four times beyond the basis's."""
    water = patient.study.influent
    usual = default_bounds(patient.study.basis, water.flow, water.peak_flow, patient.study.settler.model)
    sensible = {key: VARIABLES[key].sensible or (low / 4, high * 4) for key, (low, high) in usual.items()}
    return {
        key: [min(low, sensible[key][0]), max(high, sensible[key][1])]
        for key, (low, high) in patient.space.bounds.items()
    }
