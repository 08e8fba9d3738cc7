"""One firm's ΔCoVaR as a picture: the data, two quantile lines, and the drop between two points."""

from dataclasses import dataclass

import pandas as pd

from sysrisk.analyses.covar.analysis import CovarResult
from sysrisk.quantile.regression import fit_quantile


@dataclass(frozen=True)
class Line:
    intercept: float
    slope: float

    def at(self, x: float) -> float:
        return self.intercept + self.slope * x


@dataclass(frozen=True)
class Explanation:
    """All are returns, with the state variables held at their means. From `usual` to `distress`
    the `tail` line drops by the firm's mean ΔCoVaR."""

    distressed: pd.Series
    affected: pd.Series
    tail: Line
    median: Line
    usual: float
    distress: float


def sides(result: CovarResult, firm: str) -> pd.DataFrame:
    """The firm's series by date, with its and the system's return named by the part they play."""
    parts = ["distressed", "affected"][:: -1 if result.settings.direction == "exposure" else 1]
    series = result.series[result.series["firm"] == firm].set_index("date")
    return series.rename(columns=dict(zip(["return", "system_return"], parts, strict=True)))


def explain(result: CovarResult, firm: str) -> Explanation:
    """Of a fitted contribution or exposure."""
    series = sides(result, firm)
    # The tail regression's intercept and state terms, on each date.
    level = series["beta"] * series["var"] - series["covar"]
    affected = series["affected"] - (level - level.mean())
    median = fit_quantile(series[["distressed"]].to_numpy(), affected.to_numpy(), 0.5)
    return Explanation(
        series["distressed"],
        affected,
        Line(level.mean(), series["beta"].mean()),
        Line(median.intercepts[0], median.slopes[0, 0]),
        -series["median_var"].mean(),
        -series["var"].mean(),
    )
