"""State variables: brought to a panel's periods by their kind, and lagged."""

import numpy as np
import pandas as pd

from sysrisk.core.arrays import Floats
from sysrisk.core.compiled import kernel, plain
from sysrisk.core.errors import InputError
from sysrisk.core.words import suggest
from sysrisk.dataset import calendar
from sysrisk.dataset.dataset import Dataset, declared_kinds
from sysrisk.dataset.panel import Panel
from sysrisk.dataset.roles import LOG_KINDS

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
    period, spacing = calendar.spacing(dates), calendar.spacing(series.index)
    if period >= 25 and 25 <= spacing <= 45:
        # Three months more, for the first period's differences.
        months = pd.date_range(
            dates[0] - pd.DateOffset(months=3), dates[-1] + pd.offsets.MonthEnd(0), freq="ME"
        )
        monthly = calendar.by_calendar_month(series.to_frame(), months).iloc[:, 0]
        if carry_months and kind != "flow":
            monthly = monthly.ffill(limit=1)
        return calendar.by_calendar_month(transform(monthly, kind).to_frame(), dates).iloc[:, 0]
    if spacing > max(4.0, 2 * period):
        # A less frequent variable is transformed at its own frequency, then carried forward.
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


def other_states(data: Dataset) -> tuple[str, ...]:
    """What serves as a state variable when it is named, besides `available_states`."""
    names = [*_names(data, "macro"), *_names(data, "index"), *DERIVED]
    usual = available_states(data)
    return tuple(name for name in dict.fromkeys(names) if name not in usual)


def _names(data: Dataset, role: str) -> list[str]:
    table = data.table(role)
    return [] if table is None else list(table.columns)


def lagged_states(panel: Panel, names: tuple[str, ...] | None, index: str | None) -> pd.DataFrame:
    """The named state variables, each as it stood a period earlier. None means the usual ones.

    A macro variable may be named too, and an index, which stands for its return.
    """
    data, columns = panel.data, {}
    tables = {
        role: table for role in ("states", "macro") if (table := data.table(role)) is not None
    }
    for name in available_states(data) if names is None else names:
        if role := next((role for role, table in tables.items() if name in table), None):
            kind = declared_kinds(data, role).get(name, "level")
            columns[name] = per_period(tables[role][name], kind, panel.dates)
        elif name == DERIVED[0]:
            columns[name] = panel.system(index)[0]
        elif name == DERIVED[1]:
            columns[name] = _system_volatility(panel, index)
        elif name in _names(data, "index"):
            columns[name] = panel.index_returns(name)
        else:
            known = suggest(name, (*available_states(data), *other_states(data)))
            raise InputError(f'There is no state variable "{name}". {known}')
    return pd.DataFrame(columns, index=panel.dates, dtype=float).shift()


def _system_volatility(panel: Panel, index: str | None) -> pd.Series:
    own = Panel(panel.data, calendar.own_frequency(panel.data.dates), panel.simple)
    length = 22 if own.frequency is calendar.DAILY else 6
    volatility = own.system(index)[0].dropna().rolling(length).std()
    return calendar.known_at(volatility.to_frame(), panel.dates).iloc[:, 0]


@kernel
def _is_plainly_independent(values: Floats) -> bool:
    n, p = values.shape
    products, row = np.zeros((p + 1, p + 1)), np.ones(p + 1)
    for i in range(n):
        for a in range(p):
            row[a + 1] = values[i, a] - values[0, a]
        for a in range(p + 1):
            for b in range(a + 1):
                products[a, b] += row[a] * row[b]
    for a in range(1, p + 1):
        row[a] = 1e-5 * products[a, a] + 1e-20 * n * values[0, a - 1] ** 2
    # Elimination leaves on the diagonal what a constant and the earlier columns do not explain.
    for a in range(p + 1):
        if a and not products[a, a] > row[a]:
            return False
        for b in range(a + 1, p + 1):
            for c in range(a + 1, b + 1):
                products[b, c] -= products[b, a] * products[c, a] / products[a, a]
    return True


def plainly_independent(values: Floats) -> bool:
    """Whether no value is missing, and no column is nearly constant or collinear. It is quick, and
    settles the usual case."""
    return len(values) > 1 and _is_plainly_independent(plain(values))


def independent(values: Floats, names: list[str]) -> tuple[list[int], dict[str, str]]:
    """Positions of the columns to keep, and why each of the others adds nothing."""
    if plainly_independent(values):
        return list(range(len(names))), {}
    kept: list[int] = []
    dropped = {}
    columns = np.array(values.T, order="C")
    constant = np.ptp(columns, axis=1) <= 1e-14 * np.abs(columns).max(axis=1)
    columns -= columns.mean(axis=1, keepdims=True)
    for position, name in enumerate(names):
        if constant[position]:
            dropped[name] = "is constant"
            continue
        # The first rows have been overwritten with a basis of those kept.
        basis, rest = columns[: len(kept)], columns[position] / np.linalg.norm(columns[position])
        for _ in range(2):
            rest -= (basis @ rest) @ basis
        if (length := np.sqrt(rest @ rest)) < COLLINEAR:
            dropped[name] = "is collinear with earlier ones"
        else:
            columns[len(kept)] = rest / length
            kept.append(position)
    return kept, dropped
