"""Find, compare and present the best activated-sludge designs for a town's wastewater.

The names in `__all__` are the Python API, and stay as they are from release to release. All else is internal.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

# Each is imported on first use, so that a command loads only what it needs.
_HOMES = {
    "EMyOC": "search.algorithms.emyoc",
    "MEGA": "search.algorithms.mega",
    "InputError": "errors",
    "Question": "search",
    "example": "catalog",
    "optimize": "search",
    "parse_study": "study",
    "read_study": "study",
    "simulate": "plant",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
