"""pymoo's removal of duplicate offspring, by hashing in place of a matrix of distances."""

from typing import Any

from pymoo.core.duplicate import DuplicateElimination


class ExactCopies(DuplicateElimination):
    """Marks a point that equals one of `other` or, with no `other`, an earlier point of its own population."""

    def _do(self, pop: Any, other: Any, is_duplicate: Any) -> Any:
        seen = set() if other is None else {one.X.tobytes() for one in other}
        for row, one in enumerate(pop):
            key = one.X.tobytes()
            is_duplicate[row] = key in seen
            if other is None:
                seen.add(key)
        return is_duplicate
