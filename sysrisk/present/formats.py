"""One way to write each kind of number, on pages and in the terminal."""

import math
from collections.abc import Callable, Mapping

import pandas as pd

from sysrisk.core.figures import DASH as DASH
from sysrisk.core.figures import Format


def _figures(value: float) -> str:
    """Three significant figures, or all the digits before the point."""
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    if abs(value) < 1e-6:
        return f"{value:.1e}"
    return f"{value:,.{max(0, 2 - math.floor(math.log10(abs(value))))}f}"


def _probability(value: float) -> str:
    if value < 0.0001:
        return "<0.01%"
    return ">99.9%" if value > 0.999 else f"{value:.2%}"


number = Format(lambda value: f"{value:z,.2f}", "0.00")
whole = Format(lambda value: f"{value:z,.0f}", "#,##0")
tenths = Format(lambda value: f"{value:z,.1f}", "#,##0.0")
thousandths = Format(lambda value: f"{value:z,.3f}", "0.000")
percent = Format(lambda value: f"{value:z,.2%}", "0.00%", 100)
rough_percent = Format(lambda value: f"{value:z,.0%}", "0%", 100)
fine_percent = Format(lambda value: f"{value:z,.1%}", "0.0%", 100)
probability = Format(_probability, "0.00%", 100)
basis_points = Format(lambda value: f"{_figures(10_000 * value)} bp", "0.00%", 10_000)
p_value = Format(lambda value: "<0.0001" if value < 0.0001 else f"{value:.{3 + (value < 0.001)}f}")
money = Format(lambda value: "<0.01" if 0 < value < 0.01 else _figures(value), "#,##0.00")
signed = Format(lambda value: "+" * bool(value > 0) + _figures(value))
figures = Format(_figures)
# For a column whose rows are on different scales, and so cannot share their decimals.
own_figures = Format(_figures)
day = Format(lambda date: f"{date.day} {date:%b %Y}", "yyyy-mm-dd")


def named(labels: Mapping[str, str]) -> Format:
    """For a column of codes."""
    return Format(labels.__getitem__, is_text=True)


def cell(value: float, decimals: int) -> str:
    """For a heat map, whose empty cells stay empty."""
    return "" if pd.isna(value) else f"{value:z,.{decimals}f}".replace("-", "\u2212")


def intervals(lower: pd.Series, upper: pd.Series, write: Callable[[float], str]) -> pd.Series:
    """Each as "a to b", or as "a" where both read the same. NaN where there is none."""
    ends = zip(lower.map(write), upper.map(write), strict=True)
    written = [a if a == b else f"{a} to {b}" for a, b in ends]
    return pd.Series(written, lower.index, dtype=object).where(lower.notna())


def column_text(values: pd.Series, write: Format) -> pd.Series:
    """A column with no fixed scale takes the decimals that suit its largest value."""
    if write is figures and 0 < (largest := values.abs().max()) < math.inf:
        decimals = max(0, 3 - math.floor(math.log10(largest))) if (values % 1).any() else 0
        write = Format(lambda value: f"{value:z,.{min(decimals, 8)}f}")
    return values.map(write)
