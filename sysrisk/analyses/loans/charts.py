"""Lenders' centrality, ranked and over time."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go

from sysrisk.analyses.loans.analysis import LoanResult
from sysrisk.analyses.loans.figures import FIGURES
from sysrisk.core.result import Result
from sysrisk.present.backdrop import crises_of, firms_of, palette_of
from sysrisk.present.charts import comparing, style


def by_quarter(
    result: Result[Any], table: pd.DataFrame, unit: str, highlighted: list[str]
) -> go.Figure:
    """`table` is dates by firms."""
    title = "Centrality by quarter"
    figure = comparing.time_figure(title, unit, result.simulated, table.index, comparing.HEIGHT)
    comparing.firm_lines(figure, table, palette_of(result), highlighted, ranged=True)
    style.shade_crises(figure, crises_of(result), table.index)
    return figure


def history(result: LoanResult, highlighted: list[str], column: str = "cm1") -> go.Figure:
    table = result.series.pivot(index="date", columns="lender", values=column)
    table = table.reindex(result.history.index).fillna(0.0)
    return by_quarter(result, table, FIGURES[column].label, highlighted)


def ranking(result: LoanResult, highlighted: list[str], column: str = "cm1") -> go.Figure:
    values = result.lenders[column].sort_values(ascending=False, kind="stable")
    shown, palette = [name for name in highlighted if name in values.index], palette_of(result)
    return comparing.bars(values, FIGURES[column], palette, shown, "Most central", result.simulated)


def most_central(result: LoanResult, column: str = "cm1") -> list[str]:
    """The firms among the lenders, with those that no longer lend last."""
    ranked = result.lenders[column].sort_values(ascending=False, kind="stable").index
    lenders = dict.fromkeys([*ranked, *sorted(result.series["lender"].unique())])
    return [name for name in lenders if name in firms_of(result).index]
