"""Who is in the selection, and for how long."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sysrisk.core.result import Result
from sysrisk.core.settings import Settings
from sysrisk.dataset import calendar
from sysrisk.dataset.dataset import Dataset, has_market
from sysrisk.dataset.panel import Panel, require_firms
from sysrisk.dataset.provenance import provenance

MOST_MONTHS = 150


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Coverage(Result[Settings]):
    """`firms` has each one's first and last quote, the share of the range's dates quoted, the
    price change over them and the last market cap. `paths` are prices that start from 1."""

    firms: pd.DataFrame
    paths: pd.DataFrame


def coverage(data: Dataset, settings: Settings) -> Coverage:
    require_firms(data, 1, "This page")
    firms = data.firms[["name", "segment"]]
    if not has_market(data):
        blank = pd.DataFrame(columns=firms.index, index=data.dates)
        return Coverage(
            firms=firms, paths=blank, settings=settings, **provenance(data, data.as_of, {}, [])
        )
    panel = Panel.of(data, calendar.DAILY)
    quotes = panel.quotes.loc[panel.in_range[0] :]
    paths = panel.levels.loc[quotes.index]
    paths = paths / paths.bfill().iloc[0]
    quoted = panel.quotes.notna()
    firms = firms.assign(
        first=quoted.idxmax().where(quoted.any()),
        last=quoted[::-1].idxmax().where(quoted.any()),
        coverage=quotes.notna().mean(),
        change=paths.ffill().iloc[-1] - 1,
        cap=np.nan if panel.caps is None else panel.caps.iloc[-1].where(quoted.iloc[-1]),
    )
    return Coverage(
        firms=firms,
        paths=paths.rename_axis(columns=None),
        settings=settings,
        **provenance(data, panel.dates[-1], {}, panel.warnings(data.start)),
    )


def shares_with_value(present: pd.DataFrame) -> pd.DataFrame:
    """By day, month or quarter, as the span allows: the share of its dates that each firm has."""
    if present.empty:
        return pd.DataFrame()
    dates = pd.DatetimeIndex(present.index)
    months = (dates[-1] - dates[0]).days / 30
    period = "D" if months < 3 else "M" if months <= MOST_MONTHS else "Q"
    return present.groupby(dates.to_period(period).start_time).mean()
