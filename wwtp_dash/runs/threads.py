"""A thread that lives as long as a piece of work."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def alongside(companion: Callable[[threading.Event], None]) -> Iterator[None]:
    """Run `companion(over)` beside the block. `over` is set when the block ends, and the thread is then awaited."""
    over = threading.Event()
    thread = threading.Thread(target=companion, args=(over,), daemon=True)
    thread.start()
    try:
        yield
    finally:
        over.set()
        thread.join()
