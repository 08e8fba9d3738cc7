"""The system's default risk: as one aggregate bank, and as its firms' sum."""

import pandas as pd

from sysrisk.analyses.credit import inputs, merton
from sysrisk.analyses.credit.volatility import garch_volatility
from sysrisk.core.arrays import Floats
from sysrisk.dataset.panel import Panel


def counted_once(firms: pd.DataFrame) -> pd.Series:
    """False for a subsidiary whose parent is there too, since the group's figures hold its own."""
    return ~firms["parent"].isin(firms.index)


def guaranteed_assets(assets: Floats, expected_loss: Floats) -> Floats:
    """The weights of the mean probability: market cap plus discounted barrier. By implied assets
    alone, which collapse near default, the weakest firms would hardly count."""
    return assets + expected_loss


def system_history(panel: Panel, series: pd.DataFrame, horizon: float) -> pd.DataFrame:
    """The aggregate bank has the summed caps and barriers, and the GARCH volatility of the
    cap-weighted return. `expected_loss` is the firms' sum, since they do not pool their losses."""
    present = pd.MultiIndex.from_frame(series[["date", "firm"]])
    rows = series[~pd.MultiIndex.from_frame(series[["date", "parent"]]).isin(present)]
    size = guaranteed_assets(rows["assets"].to_numpy(), rows["expected_loss"].to_numpy())
    rows = rows.assign(size=size, weighted=size * rows["default_probability"])
    by_date = rows.groupby("date")
    totals = by_date[["equity", "barrier", "size", "weighted", "expected_loss"]].sum()

    listed = rows.loc[rows["parent"] == "", "firm"].unique()
    returns = panel.returns[listed]
    weights = (returns * 0 if panel.caps is None else panel.caps[listed]).shift()
    weights = weights.where(returns.notna())
    pooled = (weights * returns).sum(axis=1) / weights.sum(axis=1, min_count=1)
    pooled = pooled.fillna(returns.mean(axis=1)).dropna()
    fits = {"system": garch_volatility(pooled)} if pooled.nunique() > 1 else {}
    months = pd.DatetimeIndex(totals.index)
    volatility = inputs.monthly_volatility(panel, fits, months).mean(axis=1)

    whole = merton.solve_merton(
        totals["equity"], volatility, totals["barrier"], by_date["rate"].first(), horizon
    )
    return pd.DataFrame(
        {
            "firms": by_date.size(),
            "equity": totals["equity"],
            "equity_volatility": volatility,
            "barrier": totals["barrier"],
            "assets": whole.assets,
            "asset_volatility": whole.asset_volatility,
            "distance_to_default": whole.distance_to_default,
            "default_probability": merton.default_probability(whole.distance_to_default),
            "weighted_probability": totals["weighted"] / totals["size"],
            "expected_loss": totals["expected_loss"],
        }
    )
