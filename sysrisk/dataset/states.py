"""State variables: brought to a panel's periods by their kind, and lagged."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from sysrisk.arrays import Floats
from sysrisk.dataset import calendar
from sysrisk.dataset.dataset import Dataset, declared_kinds
from sysrisk.dataset.panel import Panel
from sysrisk.dataset.roles import LOG_KINDS
from sysrisk.errors import InputError
from sysrisk.words import suggest

DERIVED = ("System return", "System volatility")
COLLINEAR = 1e-8


def transform(values: pd.Series, kind: str) -> pd.Series:
    """Apply a kind or a FRED-MD code to a series that has one value per period."""
    if kind in LOG_KINDS:
        values = pd.Series(np.log(values.to_numpy()), values.index)
    elif kind == "7":
        values = (values / values.shift() - 1).replace([np.inf, -np.inf], np.nan)
    for _ in range({"change": 1, "price": 1, "2": 1, "3": 2, "5": 1, "6": 2, "7": 1}.get(kind, 0)):
        values = values.diff()
    return values


def per_period(
    series: pd.Series, kind: str, dates: pd.DatetimeIndex, carry_months: bool = True
) -> pd.Series:
    """A variable on the periods that end at `dates`, transformed by its kind.

    With `carry_months`, a monthly variable's missing month repeats the one before.
    """
    series = series.dropna()
    period, pace = calendar.spacing(dates), calendar.spacing(series.index)
    if period >= 25 and 25 <= pace <= 45:
        # Three months more, for the first period's differences.
        months = pd.date_range(
            dates[0] - pd.DateOffset(months=3), dates[-1] + pd.offsets.MonthEnd(0), freq="ME"
        )
        monthly = calendar.by_calendar_month(series.to_frame(), months).iloc[:, 0]
        if carry_months and kind != "flow":
            monthly = monthly.ffill(limit=1)
        return calendar.by_calendar_month(transform(monthly, kind).to_frame(), dates).iloc[:, 0]
    if pace > max(4.0, 2 * period):
        # A slower variable changes at its own pace, and then holds.
        own = transform(calendar.dated_at_period_end(series), kind)
        return calendar.known_at(own.to_frame(), dates).iloc[:, 0]
    if kind == "flow":
        # Without this bound the first period would sum all earlier history.
        recent = series[series.index > dates[0] - pd.Timedelta(days=period)]
        return calendar.by_period(recent.to_frame(), dates, summed=True).iloc[:, 0]
    return transform(calendar.known_at(series.to_frame(), dates).iloc[:, 0], kind)


def available_states(data: Dataset) -> tuple[str, ...]:
    table = data.table("states")
    return DERIVED if table is None else tuple(table.columns)


def lagged_states(panel: Panel, names: tuple[str, ...] | None, index: str | None) -> pd.DataFrame:
    """The named state variables, each as it stood a period earlier. None means all."""
    table = panel.data.table("states")
    kinds: Mapping[str, str] = declared_kinds(panel.data, "states")
    columns = {}
    for name in available_states(panel.data) if names is None else names:
        if table is not None and name in table:
            columns[name] = per_period(table[name], kinds.get(name, "level"), panel.dates)
        elif name == DERIVED[0]:
            columns[name] = panel.system(index)[0]
        elif name == DERIVED[1]:
            columns[name] = _system_volatility(panel, index)
        else:
            known = suggest(name, available_states(panel.data))
            raise InputError(f'There is no state variable "{name}". {known}')
    return pd.DataFrame(columns, index=panel.dates, dtype=float).shift()


def _system_volatility(panel: Panel, index: str | None) -> pd.Series:
    own = Panel(panel.data, calendar.own_frequency(panel.data.dates), panel.simple)
    length = 22 if own.frequency is calendar.DAILY else 6
    volatility = own.system(index)[0].dropna().rolling(length).std()
    return calendar.known_at(volatility.to_frame(), panel.dates).iloc[:, 0]


def independent(values: Floats, names: list[str]) -> tuple[list[int], dict[str, str]]:
    """Positions of the columns to keep, and why each of the others adds nothing."""
    kept: list[int] = []
    dropped = {}
    basis = np.empty((len(values), 0))
    for position, name in enumerate(names):
        column = values[:, position]
        if np.ptp(column) <= 1e-14 * np.abs(column).max():
            dropped[name] = "is constant"
            continue
        rest = column - column.mean()
        rest /= np.linalg.norm(rest)
        for _ in range(2):
            rest -= basis @ (basis.T @ rest)
        if (length := np.linalg.norm(rest)) < COLLINEAR:
            dropped[name] = "is collinear with earlier ones"
        else:
            kept.append(position)
            basis = np.column_stack([basis, rest / length])
    return kept, dropped
