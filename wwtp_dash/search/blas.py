"""Keeps BLAS to one thread while a local search runs.

It would hand even SLSQP's tiny sums to other threads. That is slower, and their last digits follow the number of cores.
"""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache

from threadpoolctl import ThreadpoolController

_libraries = cache(ThreadpoolController)
_lock, _limit, _searches = threading.Lock(), ExitStack(), 0


@contextmanager
def one_thread() -> Iterator[None]:
    """Searches overlap and end in any order, so the first sets the limit and the last lifts it."""
    global _searches
    with _lock:
        if not _searches:
            _limit.enter_context(_libraries().limit(limits=1, user_api="blas"))
        _searches += 1
    try:
        yield
    finally:
        with _lock:
            _searches -= 1
            if not _searches:
                _limit.close()
