"""Eight numbers at a time, for compiled code.

The solver's loops are short, or gather bits, and the compiler vectorises those badly or not at
all. These are LLVM's portable vectors: one AVX-512 register, two of AVX2, or four of NEON.
Arithmetic and comparisons work as on arrays, with a plain number on either side.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import models, overload, register_model

# Numba's type annotations wrongly count the typing context among a caller's arguments.
intrinsic: Any = extending.intrinsic
WIDTH = 8
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_POSITIONS = ir.VectorType(ir.IntType(32), WIDTH)


class _Lanes(types.Type):
    """A vector of eight floats or booleans."""


NUMBERS, TRUTHS = _Lanes("numbers"), _Lanes("truths")


@register_model(_Lanes)
def _model(manager: Any, kind: Any) -> Any:
    held = _VECTOR if kind == NUMBERS else ir.VectorType(ir.IntType(1), WIDTH)
    return models.PrimitiveModel(manager, kind, held)


def _shuffled(builder: Any, vector: Any, positions: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, _POSITIONS(positions))


def _instruction(result: Any, build: Callable[..., Any]) -> Callable[..., Any]:
    """The signature and code of `build(builder, *vectors)`, for arguments of the given types."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        def vector(value: Any, kind: Any) -> Any:
            if isinstance(kind, _Lanes):
                return value
            number = context.cast(builder, value, kind, types.float64)
            first = builder.insert_element(_VECTOR(None), number, ir.IntType(32)(0))
            return _shuffled(builder, first, [0] * WIDTH)

        return build(builder, *map(vector, values, signature.args))

    return lambda *kinds: (result(*kinds), generate)


def _unary(result: Any, build: Callable[..., Any]) -> Any:
    return intrinsic(lambda _, a: _instruction(result, build)(a))


def _binary(result: Any, build: Callable[..., Any]) -> Any:
    return intrinsic(lambda _, a, b: _instruction(result, build)(a, b))


def _operator(symbols: list[Any], result: Any, build: Callable[..., Any]) -> None:
    apply = _binary(result, build)

    def choose(a: Any, b: Any) -> Any:
        if isinstance(a, _Lanes) or isinstance(b, _Lanes):
            return lambda a, b: apply(a, b)

    for symbol in symbols:
        overload(symbol, strict=False)(choose)


def _greater(builder: Any, a: Any, b: Any) -> Any:
    return builder.fcmp_ordered(">", a, b)


def _larger(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(_greater(builder, a, b), a, b)


def _folded(builder: Any, vector: Any, join: Callable[..., Any]) -> Any:
    for half in (4, 2, 1):
        vector = join(builder, vector, _shuffled(builder, vector, [i ^ half for i in range(WIDTH)]))
    return builder.extract_element(vector, ir.IntType(32)(0))


_operator([operator.add, operator.iadd], NUMBERS, ir.IRBuilder.fadd)
_operator([operator.sub, operator.isub], NUMBERS, ir.IRBuilder.fsub)
_operator([operator.mul], NUMBERS, ir.IRBuilder.fmul)
_operator([operator.gt], TRUTHS, _greater)
_operator([operator.and_], TRUTHS, ir.IRBuilder.and_)

filled = _unary(NUMBERS, lambda _, a: a)
larger = _binary(NUMBERS, _larger)
magnitude = _unary(NUMBERS, lambda builder, a: _larger(builder, a, builder.fneg(a)))
total = _unary(types.float64, lambda builder, a: _folded(builder, a, ir.IRBuilder.fadd))
largest = _unary(types.float64, lambda builder, a: _folded(builder, a, _larger))
# Zero where it is not true.
where = _binary(NUMBERS, lambda builder, true, a: builder.select(true, a, _VECTOR(None)))
# Bit i is lane i.
bits = _unary(
    types.int64,
    lambda builder, true: builder.zext(builder.bitcast(true, ir.IntType(WIDTH)), ir.IntType(64)),
)


@intrinsic
def lowest_bit(_: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.cttz(values[0], ir.IntType(1)(1))

    return types.int64(types.int64), generate


@intrinsic
def index(_: Any, position: Any) -> Any:
    """The position as unsigned, so that Numba skips its check for a negative index."""
    return types.uintp(types.intp), lambda context, builder, signature, values: values[0]


@intrinsic
def root(_: Any, number: Any) -> Any:
    """A square root in one instruction. `math.sqrt` is a call, and spills the vector registers."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = ir.FunctionType(ir.DoubleType(), [ir.DoubleType()])
        sqrt = cgutils.get_or_insert_function(builder.module, kind, "llvm.sqrt.f64")
        return builder.call(sqrt, values)

    return types.float64(types.float64), generate


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind = signature.args[0]
    array = context.make_array(kind)(context, builder, values[0])
    indices = [values[1]] if kind.ndim == 1 else cgutils.unpack_tuple(builder, values[1])
    pointer = cgutils.get_item_pointer(context, builder, kind, array, indices)
    return builder.bitcast(pointer, _VECTOR.as_pointer())


def _position(array: Any) -> Any:
    if array.layout != "C" or array.dtype != types.float64:
        raise TypeError(f"lanes need contiguous floats, not {array}")
    return types.intp if array.ndim == 1 else types.UniTuple(types.intp, array.ndim)


@intrinsic
def load(_: Any, array: Any, position: Any) -> Any:
    """`array[position]` and the next seven, which must exist."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=8)

    return NUMBERS(array, _position(array)), generate


@intrinsic
def store(_: Any, array: Any, position: Any, numbers: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(values[2], _address(context, builder, signature, values), align=8)
        return context.get_dummy_value()

    return types.none(array, _position(array), NUMBERS), generate
