"""One number of decimals for figures that are read side by side."""

import math
from collections.abc import Callable, Iterable

import pandas as pd

from sysrisk.present import formats

MOST = 5


def shared_by(values: Iterable[float], signed: bool = False) -> Callable[[float], str]:
    """The format that gives the largest three significant figures, and whole numbers none."""
    sizes = [abs(value) for value in values if math.isfinite(value)]
    decimals = 0
    if any(size % 1 for size in sizes):
        decimals = max(0, 2 - math.floor(math.log10(max(sizes))))
    if decimals > MOST:
        return formats.signed if signed else formats.figures

    def write(value: float) -> str:
        if pd.isna(value):
            return formats.DASH
        return "+" * bool(signed and round(value, decimals) > 0) + formats.cell(value, decimals)

    return write
