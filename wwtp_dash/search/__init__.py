"""Finding the best designs: evolution, a local polish, and the diagnosis of a study that has none."""

from typing import TYPE_CHECKING, Any

from wwtp_dash.search.question import Question

if TYPE_CHECKING:
    from wwtp_dash.search.run import Outcome, Progress, optimize

__all__ = ["Outcome", "Progress", "Question", "optimize"]


def __getattr__(name: str) -> Any:
    """Import the search itself on first use, so that listing the algorithms does not load pymoo and the solver."""
    if name not in __all__:
        raise AttributeError(name)
    from wwtp_dash.search import run

    return getattr(run, name)
