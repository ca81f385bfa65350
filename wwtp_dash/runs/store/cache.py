"""The designs that were read last. Every filter and page asks for the same ones, and parsing is most of their cost."""

import threading
from collections import OrderedDict

from wwtp_dash.runs import queue
from wwtp_dash.runs.database import Database
from wwtp_dash.runs.records import Json

MAX_DESIGNS = 20_000  # Some 6 kB each. Counting designs suits both one large run and many users' small ones.

_lock = threading.Lock()
_held: OrderedDict[tuple[Database, str], tuple[int, list[Json]]] = OrderedDict()


def designs(database: Database, run_id: str, version: int) -> list[Json]:
    """A run's designs at this version or a later one. The caller has checked access."""
    key = (database, run_id)
    with _lock:
        if key in _held and _held[key][0] == version:
            _held.move_to_end(key)
            return _held[key][1]
    with database.read() as connection:
        found = queue.read_designs(connection, run_id)
    with _lock:
        _held[key] = (version, found)
        _held.move_to_end(key)
        while len(_held) > 1 and sum(len(kept) + 1 for _, kept in _held.values()) > MAX_DESIGNS:
            _held.popitem(last=False)
    return found
