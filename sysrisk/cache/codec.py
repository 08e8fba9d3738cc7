"""Results as bytes and back, without pickle: a JSON outline, then the arrays it points to.

Only sysrisk's own dataclasses can be named in it, so reading one never runs foreign code.
"""

import dataclasses
import json
import sys
from typing import Any

import numpy as np
import pandas as pd

from sysrisk.core.notes import Note, Notes

SIZE_BYTES = 8


def encode(value: Any) -> list[bytes | memoryview]:
    """The parts, in order. Raises TypeError for what it cannot hold."""
    buffers: list[memoryview] = []
    outline = json.dumps([_outline(value, buffers), [len(b) for b in buffers]]).encode()
    return [len(outline).to_bytes(SIZE_BYTES), outline, *buffers]


def decode(content: memoryview) -> Any:
    start = SIZE_BYTES + int.from_bytes(content[:SIZE_BYTES])
    outline, sizes = json.loads(bytes(content[SIZE_BYTES:start]))
    ends = start + np.cumsum(sizes, dtype=int)
    return _value(
        outline, [content[end - size : end] for size, end in zip(sizes, ends, strict=True)]
    )


def _outline(value: Any, buffers: list[memoryview]) -> Any:
    def each(items: Any) -> list[Any]:
        return [_outline(item, buffers) for item in items]

    if isinstance(value, np.generic):
        return ["scalar", *each([np.asarray(value)])]
    if isinstance(value, Note):
        return ["note", *each(value.__reduce__()[1])]
    if value is None or isinstance(value, str | bool | int | float):
        return value
    if value is pd.NaT or isinstance(value, pd.Timestamp):
        return ["time", str(value), "ns" if value is pd.NaT else value.unit]
    if type(value) in (list, Notes, tuple):
        return [type(value).__name__, *each(value)]
    if isinstance(value, dict):
        return ["dict", *each(part for item in value.items() for part in item)]
    if isinstance(value, np.ndarray) and value.dtype != object:
        # The memory order decides the order of sums, and so their last digits.
        order: Any = "F" if value.flags.f_contiguous and not value.flags.c_contiguous else "C"
        buffers.append(np.ascontiguousarray(value.ravel(order)).view(np.uint8).data)
        return ["array", len(buffers) - 1, value.dtype.str, value.shape, order]
    if isinstance(value, pd.RangeIndex):
        return ["range", value.start, value.stop, value.step, value.name]
    if isinstance(value, pd.MultiIndex):
        return ["levels", *each(value.get_level_values(n) for n in range(value.nlevels))]
    if isinstance(value, pd.Index):
        return ["index", _column(value, buffers), value.name]
    if isinstance(value, pd.Series):
        return ["series", _column(value, buffers), *each([value.index, value.name])]
    if isinstance(value, pd.DataFrame):
        labels = each([value.index, value.columns])
        if value.shape[1] and (value.dtypes == np.float64).all():
            return ["block", *labels, *each([value.to_numpy()])]
        return ["frame", *labels, *(_column(column, buffers) for _, column in value.items())]
    if dataclasses.is_dataclass(value) and type(value).__module__.startswith("sysrisk."):
        fields = {item.name: getattr(value, item.name) for item in dataclasses.fields(value)}
        return ["record", type(value).__module__, type(value).__name__, *each([fields])]
    raise TypeError(f"a {type(value).__name__} cannot be cached")


def _column(values: pd.Series | pd.Index, buffers: list[memoryview]) -> Any:
    if isinstance(values.dtype, np.dtype) and values.dtype != object:
        return _outline(values.to_numpy(), buffers)
    codes, distinct = pd.factorize(values)
    return ["coded", str(values.dtype), *(_outline(v, buffers) for v in (codes, list(distinct)))]


def _value(outline: Any, buffers: list[memoryview]) -> Any:
    if not isinstance(outline, list):
        return outline
    tag, *parts = outline
    if tag == "array":
        number, dtype, shape, order = parts
        return np.frombuffer(buffers[number], dtype).copy().reshape(shape, order=order)
    parts = [_value(part, buffers) for part in parts]
    match tag:
        case "scalar":
            return parts[0][()]
        case "time":
            return pd.NaT if parts[0] == "NaT" else pd.Timestamp(parts[0]).as_unit(parts[1])
        case "note":
            return Note(*parts)
        case "Notes":
            return Notes(parts)
        case "list":
            return parts
        case "tuple":
            return tuple(parts)
        case "dict":
            return dict(zip(parts[::2], parts[1::2], strict=True))
        case "coded":
            return pd.Index([*parts[2], None], dtype=parts[0]).take(parts[1] % (len(parts[2]) + 1))
        case "range":
            return pd.RangeIndex(parts[0], parts[1], parts[2], name=parts[3])
        case "levels":
            return pd.MultiIndex.from_arrays(parts)
        case "index":
            return pd.Index(parts[0], dtype=parts[0].dtype, name=parts[1])
        case "series":
            return pd.Series(parts[0], parts[1], dtype=parts[0].dtype, name=parts[2])
        case "block":
            return pd.DataFrame(parts[2], parts[0], parts[1], copy=False)
        case "frame":
            columns = {
                n: pd.Series(values, dtype=values.dtype) for n, values in enumerate(parts[2:])
            }
            frame = pd.DataFrame(columns, index=range(len(parts[0])))
            return frame.set_axis(parts[0]).set_axis(parts[1], axis=1)
        case "record" if parts[0].startswith("sysrisk."):
            kind: Any = getattr(sys.modules[parts[0]], parts[1])
            if dataclasses.is_dataclass(kind) and kind.__module__ == parts[0]:
                return kind(**parts[2])  # type: ignore[operator]
    raise ValueError(f"{tag} is not a cached form")
