"""Compiled kernels on disk. A cache that is stale, damaged or cannot be written costs a compilation, and no more.

Numba has no public way to change its cache, so this uses private names, and `pyproject.toml` bounds its version.
"""

import hashlib
import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.core.caching import FunctionCache, NullCache
from numba.core.dispatcher import Dispatcher
from numba.core.extending import _Intrinsic
from platformdirs import user_cache_path


class KernelCache(NullCache):
    """One kernel's machine code, in a folder named after all that went into it.

    Numba notices a change to a kernel's own file, but not to the kernels and constants that it takes from others.
    """

    def __init__(self, kernel: Dispatcher) -> None:
        self._kernel, self._root = kernel, _root()

    @cached_property
    def _files(self) -> Any:
        """Found at the first call, by when the modules have defined all that the kernel uses."""
        folder = self._root / f"kernels-{digest(self._kernel)}"
        config: Any = numba.config
        before, config.CACHE_DIR = config.CACHE_DIR, str(folder)
        try:
            files = FunctionCache(self._kernel.py_func)
        except RuntimeError:
            return NullCache()
        finally:
            config.CACHE_DIR = before
        # Where it cannot write, Numba turns to a folder that no digest guards.
        return files if Path(files.cache_path).is_relative_to(folder) else NullCache()

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return self._files.load_overload(sig, target_context)
        except Exception:  # Unpickling a damaged file can raise anything.
            with suppress(OSError):
                self._files.flush()
            return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        with suppress(Exception):  # A full disk, or a damaged index that could not be replaced.
            self._files.save_overload(sig, cres)


@cache
def _root() -> Path:
    folder = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("wwtp-dash")).absolute()
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    if not os.access(folder, os.W_OK):
        with suppress(OSError):
            return Path(tempfile.mkdtemp(prefix="wwtp-dash-"))
    return folder


def digest(kernel: Dispatcher) -> str:
    """A hash of the code and constants in a kernel's module, and in the modules whose code that one uses.

    Constants count by value, wherever they were defined, so an edit that changes none of them changes nothing.
    """
    part = ".".join(kernel.py_func.__module__.split(".")[:2]) + "."
    return hashlib.sha256("\n".join(_contents(kernel, part, {})).encode()).hexdigest()[:16]


def _contents(value: Any, part: str, seen: dict[int, Any]) -> Iterator[str]:
    """What a kernel could take from `value`. Code that is not compiled counts only inside the kernel's own `part`."""
    within: list[Any] = []
    if value is None or isinstance(value, str | bytes | int | float | complex | np.generic):
        yield repr(value)
    elif isinstance(value, np.ndarray) and not value.dtype.hasobject:
        yield f"{value.dtype}{value.shape}{hashlib.sha256(value.tobytes()).hexdigest()}"
    elif isinstance(value, tuple):
        yield f"{len(value)}{getattr(value, '_fields', '')}"
        within = list(value)
    elif isinstance(value, CodeType):
        within = [value.co_code, value.co_names, value.co_varnames, value.co_consts]
    elif id(value) not in seen:
        seen[id(value)] = value
        within = _members(value, part)
    for member in within:
        yield from _contents(member, part, seen)


def _members(value: Any, part: str) -> list[Any]:
    if isinstance(value, Dispatcher):
        return [value.targetoptions, *_function(value.py_func)]
    value = value._defn if isinstance(value, _Intrinsic) else value
    if isinstance(value, FunctionType) and f"{value.__module__}.".startswith(part):
        return _function(value)
    if isinstance(value, ModuleType) and f"{value.__name__}.".startswith(part):
        return [vars(value)]
    if isinstance(value, type) and hasattr(value, "_fields"):
        return [value._fields, getattr(value, "_field_defaults", None), value.__annotations__]
    if isinstance(value, type) and f"{value.__module__}.".startswith(part):
        return [member for member in vars(value).values() if isinstance(member, FunctionType)]
    if isinstance(value, Mapping):
        return [item for item in value.items() if not str(item[0]).startswith("__")]
    return value if isinstance(value, list) else []


def _function(function: Any) -> list[Any]:
    enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
    return [function.__code__, function.__defaults__, *enclosed, function.__globals__]
