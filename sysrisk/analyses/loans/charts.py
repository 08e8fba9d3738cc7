"""Lenders' centrality, ranked and over time."""

import pandas as pd
import plotly.graph_objects as go

from sysrisk.analyses.loans.analysis import LoanResult
from sysrisk.analyses.loans.figures import FIGURES
from sysrisk.present.charts import comparing, style
from sysrisk.present.charts.style import Palette


def by_quarter(
    table: pd.DataFrame,
    unit: str,
    simulated: bool,
    palette: Palette,
    highlighted: list[str],
    crises: pd.DataFrame | None,
) -> go.Figure:
    """`table` is dates by firms."""
    title = "Centrality by quarter"
    figure = comparing.time_figure(title, unit, simulated, table.index, comparing.HEIGHT)
    comparing.firm_lines(figure, table, palette, highlighted, ranged=True)
    style.shade_crises(figure, crises, table.index)
    return figure


def history(
    result: LoanResult,
    column: str,
    palette: Palette,
    highlighted: list[str],
    crises: pd.DataFrame | None,
) -> go.Figure:
    table = result.series.pivot(index="date", columns="lender", values=column)
    table = table.reindex(result.history.index).fillna(0.0)
    return by_quarter(table, FIGURES[column].label, result.simulated, palette, highlighted, crises)


def ranking(result: LoanResult, column: str, palette: Palette, highlighted: list[str]) -> go.Figure:
    values = result.lenders[column].sort_values(ascending=False, kind="stable")
    shown = [name for name in highlighted if name in values.index]
    return comparing.bars(values, FIGURES[column], palette, shown, "Most central", result.simulated)


def most_central(result: LoanResult, column: str, firms: pd.Index) -> list[str]:
    """The firms among the lenders, with those that no longer lend last."""
    ranked = result.lenders[column].sort_values(ascending=False, kind="stable").index
    lenders = dict.fromkeys([*ranked, *sorted(result.series["lender"].unique())])
    return [name for name in lenders if name in firms]
