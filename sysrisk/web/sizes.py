"""Roughly how much memory a result holds."""

import sys
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from sysrisk.dataset.dataset import Dataset

# What pandas keeps beside a table's values.
TABLE_BYTES = 4096


def bytes_held(result: Any) -> int:
    """Not counting any Dataset that it refers to, since many results share one."""
    total, seen, left = 0, set(), [result]
    while left:
        value = left.pop()
        if id(value) in seen or isinstance(value, Dataset):
            continue
        seen.add(id(value))
        if isinstance(value, pd.DataFrame | pd.Series | pd.Index):
            total += TABLE_BYTES + int(np.sum(value.memory_usage(deep=True)))
        elif isinstance(value, np.ndarray):
            total += value.nbytes
        else:
            total += sys.getsizeof(value)
            left += _parts(value)
    return total


def _parts(value: Any) -> list[Any]:
    if isinstance(value, Mapping):
        return [*value.keys(), *value.values()]
    if isinstance(value, list | tuple | set | frozenset):
        return list(value)
    is_ours = type(value).__module__.startswith("sysrisk.")
    return list(getattr(value, "__dict__", {}).values()) if is_ours else []
