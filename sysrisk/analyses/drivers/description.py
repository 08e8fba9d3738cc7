"""Marginal effects, and the tables that describe the variables."""

import numpy as np
import pandas as pd

from sysrisk.analyses.drivers.forms import CENTRALITY, CRISIS, NORMAL
from sysrisk.analyses.drivers.regression import TIMES, Regression

GRID = 25
# The percentile of centrality that stands for a central firm.
CENTRAL = 0.9


def marginal_effects(found: dict[str, Regression], factors: list[str]) -> pd.DataFrame:
    """∂ΔCoVaR/∂factor = b + b' · centrality, all in standard deviations.

    Over the range of centrality for all times, crises and normal times; and for each year, VaR's at
    that year's mean and then at its 90th percentile.
    """
    values = found["all"].design[CENTRALITY]
    grid = np.linspace(values.min(), values.max(), GRID)
    cases = [("all", "all", name, grid) for name in factors]
    cases += [("crisis", when, name, grid) for when in (CRISIS, NORMAL) for name in factors]
    for year, own in values.groupby(pd.PeriodIndex(values.index.get_level_values("quarter")).year):
        cases.append(("years", str(year), "var", np.array([own.mean(), own.quantile(CENTRAL)])))
    tables = []
    for form, period, name, points in (case for case in cases if case[0] in found):
        term = name if form == "all" else period + TIMES + name
        effect = found[form].combined(
            {term: np.ones_like(points), term + TIMES + CENTRALITY: points}
        )
        tables.append(
            pd.DataFrame({"period": period, "factor": name, CENTRALITY: points, **effect})
        )
    return pd.concat(tables, ignore_index=True).dropna().reset_index(drop=True)


def statistics(rows: pd.DataFrame) -> pd.DataFrame:
    table = rows.agg(["count", "mean", "std", "skew", "kurt", "min", "max"]).T.rename_axis(
        "variable"
    )
    names = {"count": "observations", "skew": "skewness", "kurt": "excess_kurtosis"}
    return table.rename(columns=names).astype({"observations": int})


def top_tenth(centrality: pd.DataFrame) -> pd.DataFrame:
    """1 inside the most central tenth, rounded up and with any ties, and 0 outside."""
    ranks = centrality.round(12).rank(axis=1, method="min", ascending=False)
    inside = ranks.le(np.ceil(centrality.count(axis=1) / 10), axis=0) & (centrality > 0)
    return inside.astype(float).where(centrality.notna())


def persistence(inside: pd.DataFrame) -> pd.DataFrame:
    """The share of the last quarter's top tenth that is in it again, and of the first quarter's
    that has been in it ever since."""
    inside = inside.dropna(how="all").fillna(0.0)
    table = {
        "top_firms": inside.sum(axis=1).astype(int),
        "stayed": (inside * inside.shift()).sum(axis=1) / inside.shift().sum(axis=1, min_count=1),
        "stayed_throughout": inside.cummin().sum(axis=1) / inside.iloc[0].sum(),
    }
    return pd.DataFrame(table)
