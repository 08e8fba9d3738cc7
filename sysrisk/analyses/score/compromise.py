"""The compromise vector C: how weak each firm is, from whichever input the data have."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from sysrisk.analyses.credit.analysis import at_date_warnings, default_risk
from sysrisk.analyses.credit.settings import CreditSettings
from sysrisk.analyses.score.settings import COMPROMISE, SystemSettings
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Note
from sysrisk.dataset import calendar
from sysrisk.dataset.checks.warnings import data_warnings
from sysrisk.dataset.dataset import Dataset, has_market, has_role, with_log_returns
from sysrisk.dataset.panel import Panel
from sysrisk.dataset.ratings import NOT_RATED
from sysrisk.dataset.roles import UNDATED
from sysrisk.dataset.windows import Windows
from sysrisk.quantile.gaps import fit_with_gaps

# C at a date, for the firms that have one, and warnings about it.
Compromise = Callable[[pd.Timestamp | None], tuple[pd.Series, list[Note]]]

FROM_MERTON = ("default-probability", "expected-loss")
NOUNS = {
    "scores": "score",
    "ratings": "rating",
    "cds": "CDS spread",
    "default-probability": "default probability",
    "var": "value at risk",
    "expected-loss": "expected loss",
}


def available_sources(data: Dataset) -> list[str]:
    market = has_market(data)
    merton = market and has_role(data, "caps") and has_role(data, "balance_sheets")
    derived = {"default-probability": merton, "var": market, "expected-loss": merton}
    return [name for name in COMPROMISE.options if derived.get(name, has_role(data, name))]


def compromise_from(source: str, data: Dataset, settings: SystemSettings) -> Compromise:
    if source == "var":
        return _value_at_risk(data, settings)
    if source in FROM_MERTON:
        return _merton(with_log_returns(data, settings.returns), source)
    if not has_role(data, source):
        raise InputError(
            f"The data have no {source}. Add {source}.csv, with a date and one column per firm."
        )
    return _given(data, source)


def _given(data: Dataset, role: str) -> Compromise:
    table = data.table(role)
    if table is None:
        return lambda _: (pd.Series(dtype=float), [])
    table = table.reindex(columns=data.firms.index)
    if role == "cds":
        # Basis points to percent. A zero spread is padding, not a price.
        table = calendar.positive(table) / 100

    lookup = calendar.ForwardFilled(table, lasting=role != "cds")

    def at(date: pd.Timestamp | None) -> tuple[pd.Series, list[Note]]:
        values = lookup.on(pd.DatetimeIndex([date or UNDATED])).iloc[0].dropna()
        warnings = data_warnings(data, date, [role])
        return (values[values != NOT_RATED] if role == "ratings" else values), warnings

    return at


def _value_at_risk(data: Dataset, settings: SystemSettings) -> Compromise:
    """The window's unconditional VaR, in percent."""
    panel = Panel.of(data, calendar.DAILY, settings.frequency, settings.returns)
    windows = Windows(panel, settings.window)

    def at(date: pd.Timestamp | None) -> tuple[pd.Series, list[Note]]:
        window = windows.at(date)
        no_states = np.empty((len(window.returns), 0))
        losses = -fit_with_gaps(no_states, window.returns, settings.quantile, 1)[0][:, 0]
        warnings = panel.warnings(window.dates[0])
        return 100 * pd.Series(losses, window.firms, dtype=float).clip(lower=0), warnings

    return at


def _merton(data: Dataset, source: str) -> Compromise:
    """Refitted at each date, so that a history rests on nothing that came later."""

    def at(date: pd.Timestamp | None) -> tuple[pd.Series, list[Note]]:
        result = default_risk(replace(data, start=None, end=date), CreditSettings())
        firms = result.firms
        values = (
            firms["expected_loss"]
            if source == "expected-loss"
            else 100 * firms["default_probability"]
        )
        return values, at_date_warnings(result)

    return at
