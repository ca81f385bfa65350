"""How the numerical kernels are compiled, cached and spread over the cores."""

import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache, cached_property
from typing import Any, TypeVar, cast

import numba
from numba.core.registry import CPUDispatcher
from numpy.typing import NDArray

from wwtp_dash.kernel_cache import KernelCache

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile `function` on first use, and keep the result on disk.

    It releases the GIL and is never `parallel=True`, which would abort a forked job. A division by zero gives
    inf or nan, which the callers treat as no convergence.
    """
    return _compiled(function)


def lean_kernel(function: Function) -> Function:
    """As `kernel`, for a function that neither makes nor returns an array.

    It counts no references to the arrays that it is given, which otherwise takes much of a small solver's time.
    """
    return _compiled(function, _nrt=False)


def inlined(function: Function) -> Function:
    """As `lean_kernel`, but written into its one caller.

    Each level of calls compiles all beneath it anew, and each call copies every tuple of arrays that it passes.
    """
    return _compiled(function, _nrt=False, inline="always")


class _Kernel(CPUDispatcher):
    """Other kernels call a twin of it that has no entry from Python, which often takes longest to compile."""

    @cached_property
    def _numba_type_(self) -> Any:
        self._twin = CPUDispatcher(self.py_func, targetoptions=self.targetoptions | {"no_cpython_wrapper": True})
        return numba.types.Dispatcher(self._twin)


def _compiled(function: Function, **options: Any) -> Function:
    usual = {"nopython": True, "nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    compiled: Any = _Kernel(function, targetoptions=usual | options)
    compiled._cache = KernelCache(compiled)
    return cast(Function, compiled)


def thread_count() -> int:
    """The cores that this process may use, or `WWTP_DASH_THREADS` where that is set."""
    setting = os.environ.get("WWTP_DASH_THREADS", "")
    if setting.isdecimal() and int(setting) > 0:
        return int(setting)
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


@cache
def _pool(process: int, workers: int) -> ThreadPoolExecutor:
    """One pool for each process, because a forked job inherits none of its parent's threads."""
    return ThreadPoolExecutor(workers, thread_name_prefix=f"solver-{process}")


_here = threading.local()


class Crew(ThreadPoolExecutor):
    """Threads that share the cores, and take turns at all but their kernels.

    NumPy lets go of the GIL many times in a small batch. Without turns, passing it to and fro costs more than it gains.
    """

    def __init__(self) -> None:
        super().__init__(thread_count())
        self._turn = threading.Lock()

    def submit(self, work: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        def in_turn() -> Any:
            with self._turn:
                _here.turn = self._turn
                return work(*args, **kwargs)

        return super().submit(in_turn)


def spread(work: Callable[[int, int], object], count: int, least: int = 1) -> None:
    """Call `work(start, stop)` over `range(count)` on all cores, giving no thread fewer than `least` items.

    A thread of a `Crew` does it all itself, while another has the turn.
    """
    if turn := getattr(_here, "turn", None):
        turn.release()
        try:
            work(0, count)
        finally:
            turn.acquire()
        return
    threads = thread_count() if count >= 2 * least else 1
    # A large batch goes in many parts, taken as threads come free, so that a slow core does not hold up the rest.
    parts = max(1, min(threads, count // least), min(16 * threads, count // (16 * least)))
    spans = iter([(count * part // parts, count * (part + 1) // parts) for part in range(parts)])

    def drain() -> None:
        for span in spans:
            work(*span)

    futures = [_pool(os.getpid(), threads).submit(drain) for _ in range(min(threads, parts) - 1)]
    drain()
    for future in futures:
        future.result()
