"""Everything that the views draw from: a run's designs, those that pass the filters, and the ones marked."""

from collections import OrderedDict
from dataclasses import dataclass, field
from functools import cached_property
from threading import Lock
from typing import Any, Literal, Self, TypedDict

from wwtp_dash.decide import Choice, DesignTable, Filters
from wwtp_dash.decide.table import Mask
from wwtp_dash.display import Display
from wwtp_dash.quantities import Design
from wwtp_dash.runs.records import Pick, Run, SavedStudy
from wwtp_dash.ui.context import store
from wwtp_dash.ui.tradeoffs.axes import Axis

Zoom = Literal["curves", "filter", "all"]

RUNS_REMEMBERED = 16

_tables: OrderedDict[int, tuple[list[Design], DesignTable]] = OrderedDict()
_tables_lock = Lock()


class Source(TypedDict):
    """What a page was opened on. Its units stay as they were then, since the filter state is written in them."""

    study: str
    run: str
    units: str
    currency: str
    objectives: list[str]
    writable: bool


def source_of(saved: SavedStudy, run: Run) -> Source:
    """Units are the reader's choice, so they follow the study; the currency belongs to the run's own prices."""
    return Source(
        study=saved.id,
        run=run.id,
        units=saved.study.units,
        currency=run.study.currency,
        objectives=list(run.request.get("objectives") or []),
        writable=saved.writable,
    )


def _table_of(designs: list[Design]) -> DesignTable:
    """The store hands out the same list until a run changes, so its columns need building only once."""
    with _tables_lock:
        if id(designs) not in _tables:
            _tables[id(designs)] = designs, DesignTable.of(designs)  # Holding the list keeps its id from being reused.
            if len(_tables) > RUNS_REMEMBERED:
                _tables.popitem(last=False)
        return _tables[id(designs)][1]


@dataclass
class Scene:
    """One moment of the page. `state` is the filter state as the browser keeps it, in the axes' units."""

    table: DesignTable
    display: Display
    state: Filters = field(default_factory=Filters)
    picks: list[Pick] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)
    focus: int = 0
    colour: str | None = None
    zoom: Zoom = "curves"

    @classmethod
    def open(cls, source: Source, state: dict[str, Any] | None = None) -> Self:
        """The scene of a page's run, read through the visitor's store."""
        table = _table_of(store().designs(source["run"]))
        return cls(table, Display(source["units"], source["currency"]), Filters.model_validate(state or {}))

    @cached_property
    def axes(self) -> dict[str, Axis]:
        return {key: Axis.of(key, self.table, self.display) for key in self.table.columns}

    @cached_property
    def filters(self) -> Filters:
        """The filter state in SI units."""
        return self.state.scaled({key: 1 / axis.factor for key, axis in self.axes.items()})

    @cached_property
    def passes(self) -> Mask:
        return self.filters.holds(self.table)

    @cached_property
    def passing(self) -> DesignTable:
        return self.table.take(self.passes)

    def design(self, index: int) -> dict[str, float]:
        """The quantities of the design at this place in the run's list."""
        return self.table.row(int(self.table.indices.searchsorted(index)))
