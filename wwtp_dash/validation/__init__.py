"""The product against outside truth: a benchmark plant and the papers' tables. Ours are computed anew."""

from collections.abc import Iterator
from importlib import import_module

from wwtp_dash.validation.rows import Section

GROUPS = {
    "benchmark": "the benchmark plant",
    "dynamic": "the plant in time",
    "tables": "the papers' costs and settlers",
    "towns": "the four towns",
    "biofilm": "the biofilm works",
}
"""The modules here that have `sections()`, each with what it checks. They are imported only when asked."""


def check(group: str) -> list[Section]:
    """Compute one group's sections."""
    return import_module(f"{__name__}.{group}").sections()


def validate() -> Iterator[Section]:
    """Compute every section."""
    for group in GROUPS:
        yield from check(group)
