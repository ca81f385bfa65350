"""Sums on short rows of numbers, as vector instructions for the kernels. Nothing is checked.

Left to itself, the compiler spends longer on asking whether such rows overlap than on the sums. The row that is
written must be padded, as those of `blank_rows` are. A shorter row that is read must have numbers after it in memory.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from wwtp_dash.compiled import Array

WIDTH = 8
"""The numbers in one vector."""
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)


def blank_rows(*shape: int) -> Array:
    """Zeros, in rows that are padded to whole vectors. Each vector lies within one line of the processor's cache."""
    shape = (*shape[:-1], -(-shape[-1] // WIDTH) * WIDTH)
    room = np.zeros(math.prod(shape) + WIDTH)
    return np.ndarray(shape, float, room, -room.__array_interface__["data"][0] % (8 * WIDTH))


class _Code:
    """Writes the instructions of one call. `values` are its arguments, of which the first is the row to write."""

    def __init__(self, context: Any, builder: Any, signature: Any, args: Any) -> None:
        self.context, self.builder = context, builder
        self.values = [
            context.make_array(kind)(context, builder, value) if isinstance(kind, types.Array) else value
            for kind, value in zip(signature.args, args, strict=True)
        ]

    @contextmanager
    def each_vector(self) -> Iterator[Any]:
        length = self.values[0].nitems
        with cgutils.for_range_slice(self.builder, length.type(0), length, length.type(WIDTH)) as (at, _):
            yield at

    def read(self, source: Any, at: Any = None) -> Any:
        """A vector from a row, or one number repeated."""
        if not isinstance(source, ir.Value):
            return self.builder.load(self._pointer(source, at), align=8)
        first = self.builder.insert_element(_VECTOR(None), source, ir.IntType(32)(0))
        return self.builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))

    def write(self, vector: Any, at: Any) -> None:
        self.builder.store(vector, self._pointer(self.values[0], at), align=8)

    def _pointer(self, row: Any, at: Any) -> Any:
        return self.builder.bitcast(self.builder.gep(row.data, [at]), _VECTOR.as_pointer())


def _elementwise(work: Callable[..., Any], *kinds: Any) -> Any:
    """The signature and code of writing `work(builder, *vectors)` over the first of these rows and numbers."""

    def generate(*call: Any) -> None:
        code = _Code(*call)
        with code.each_vector() as at:
            code.write(work(code.builder, *(code.read(value, at) for value in code.values)), at)

    rows = [kind for kind in kinds if isinstance(kind, types.Array)]
    signature = types.void(*(kind if kind in rows else types.float64 for kind in kinds))
    return (signature, generate) if _contiguous(*rows) else None


def _contiguous(*rows: Any) -> bool:
    return all(row.layout == "C" and row.dtype == types.float64 for row in rows)


def _copy(_: Any, target: Any, source: Any) -> Any:
    """`target[:] = source`."""
    return _elementwise(lambda builder, _, new: new, target, source)


def _scale(_: Any, target: Any, factor: Any) -> Any:
    """`target *= factor`."""
    return _elementwise(lambda builder, old, by: builder.fmul(old, by), target, factor)


def _add(_: Any, target: Any, factor: Any, source: Any) -> Any:
    """`target += factor * source`, where the factor is a number or a row."""
    return _elementwise(
        lambda builder, old, by, more: builder.fadd(old, builder.fmul(by, more)), target, factor, source
    )


def _product(_: Any, target: Any, factor: Any, weights: Any, rows: Any) -> Any:
    """`target[:] = factor * weights[: len(rows)] @ rows[:, : len(target)]`, for a target that is neither of those."""

    def generate(*call: Any) -> None:
        code = _Code(*call)
        builder, (_, times, by, table) = code.builder, code.values
        count, length = cgutils.unpack_tuple(builder, table.shape)
        total = cgutils.alloca_once(builder, _VECTOR)
        with code.each_vector() as at:
            builder.store(_VECTOR(None), total)
            with cgutils.for_range(builder, count) as row:
                weight = builder.load(cgutils.get_item_pointer(code.context, builder, weights, by, [row.index]))
                part = builder.fmul(
                    code.read(weight), code.read(table, builder.add(builder.mul(row.index, length), at))
                )
                builder.store(builder.fadd(builder.load(total), part), total)
            code.write(builder.fmul(code.read(times), builder.load(total)), at)

    return (types.void(target, types.float64, weights, rows), generate) if _contiguous(target, rows) else None


def _unpack(_: Any, row: Any, kind: Any) -> Any:
    """The first numbers of a row as a named tuple of class `kind`.

    Numba's own `to_fixed_tuple` copies the whole tuple once for each number in it.
    """
    named = types.NamedUniTuple(types.float64, len(kind.instance_class._fields), kind.instance_class)

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, args[0]).data
        return builder.load(builder.bitcast(data, context.get_value_type(named).as_pointer()), align=8)

    return (named(row, kind), generate) if _contiguous(row) else None


copy: Any = intrinsic(_copy)
scale: Any = intrinsic(_scale)
add: Any = intrinsic(_add)
product: Any = intrinsic(_product)
unpack: Any = intrinsic(_unpack)
