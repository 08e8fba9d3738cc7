"""Every check, run on a selection as read and up to its as-of date."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from sysrisk.core import work
from sysrisk.core.arrays import Floats
from sysrisk.dataset import calendar
from sysrisk.dataset.checks import impossible, runs, units
from sysrisk.dataset.checks.jumps import LogPath, jumps
from sysrisk.dataset.contents import Contents, Finding
from sysrisk.dataset.dataset import Dataset, as_read, contents_of
from sysrisk.dataset.roles import BALANCE_FIELDS, BY_VARIABLE, ROLES

# What each kind is called, for one and for several, the gravest first.
KINDS = {
    "spike": ("false price", "false prices"),
    "split": ("likely unadjusted split", "likely unadjusted splits"),
    "adjustment": ("faulty adjustment", "faulty adjustments"),
    "unit_break": ("break in units", "breaks in units"),
    "percent": ("series in percent", "series in percent"),
    "unit_mismatch": ("mismatch of units", "mismatches of units"),
    "placeholder": ("code for a missing value", "codes for missing values"),
    "jump": ("unexplained jump", "unexplained jumps"),
    "duplicate_column": ("duplicate column", "duplicate columns"),
    "duplicate_date": ("duplicate date", "duplicate dates"),
    "stale": ("stale stretch", "stale stretches"),
    "non_positive": ("run of non-positive prices", "runs of non-positive prices"),
    "gap": ("gap", "gaps"),
}
ONE_STEP = ("split", "unit_break", "jump")
NOUNS = {"caps": "market cap", "cds": "CDS spread", "index": "level"}
LEAST_FOR_MARKET = 5
LEAST_FOR_COPY = 5
SELECTIONS_KEPT = 200
_known: WeakKeyDictionary[Contents, dict[object, tuple[Finding, ...]]] = WeakKeyDictionary()


def findings(data: Dataset, roles: Collection[str] = (*ROLES, *BALANCE_FIELDS)) -> list[Finding]:
    """The findings in these roles and balance sheet items, including those already repaired."""
    firms, contents = set(data.firms.index), contents_of(data)
    recorded = [
        finding
        for finding in (*contents.flaws, *contents.repairs)
        if finding.role in roles and (data.end is None or finding.date <= data.end)
        if finding.firm in firms or finding.role in BY_VARIABLE or not firms
        # A spike shows only once it has reversed.
        if finding.kind != "spike" or finding in contents.repairs or _has_later(data, finding)
    ]
    whole = replace(data, start=None)
    found = [finding for role in roles for finding in _in_role(whole, role)]
    # A faulty adjustment explains its own jump.
    explained = {(f.role, f.firm, f.date) for f in recorded if f.kind == "adjustment"}
    found = [
        f for f in found if (f.role, f.firm, f.date) not in explained or f.kind not in ONE_STEP
    ]
    unique = {finding.key: finding for finding in (*found, *recorded)}
    in_range = [f for f in unique.values() if data.start is None or f.until >= data.start]
    order = {kind: rank for rank, kind in enumerate(KINDS)}
    return sorted(in_range, key=lambda f: (order[f.kind], f.firm, f.date, f.role))


def _has_later(data: Dataset, finding: Finding) -> bool:
    series = contents_of(data).frames[finding.role][finding.firm]
    return bool((series.loc[finding.until : data.end].iloc[1:] > 0).any())


def _in_role(data: Dataset, role: str) -> tuple[Finding, ...]:
    """Cached for the life of the data, since every result on a selection needs them."""
    if ("balance_sheets" if role in BALANCE_FIELDS else role) not in contents_of(data).frames:
        return ()
    known = _known.setdefault(contents_of(data), {})
    key = (role, tuple(data.firms.index), data.end)
    if (found := known.get(key)) is None:
        found = tuple(_in_market(data) if role in ("prices", "returns") else _in_other(data, role))
        if len(known) > SELECTIONS_KEPT:
            known.clear()
        known[key] = found
    return found


class _Market:
    """The median move of all the data set's firms, selected or not."""

    def __init__(self, table: pd.DataFrame, are_returns: bool) -> None:
        self._dates, self._values = table.index.to_numpy(), table.to_numpy()
        self._are_returns = are_returns

    def __call__(self, before: pd.Timestamp, after: pd.Timestamp) -> float:
        start, end = self._values[
            self._dates.searchsorted([before.to_datetime64(), after.to_datetime64()])
        ]
        if self._are_returns:
            moves = end[~np.isnan(end)]
        else:
            both = (start > 0) & (end > 0)
            moves = np.log(end[both] / start[both])
        return float(np.median(moves)) if len(moves) >= LEAST_FOR_MARKET else 0.0


def _no_market(_before: pd.Timestamp, _after: pd.Timestamp) -> float:
    return 0.0


def _in_market(data: Dataset) -> tuple[Finding, ...]:
    prices, returns = as_read(data, "prices"), as_read(data, "returns")
    table, role = (returns, "returns") if prices is None else (prices, "prices")
    dates = calendar.trading_dates(prices, returns)
    if table is None or not len(dates):
        return ()
    freq = calendar.FREQUENCIES[calendar.offered_frequencies(dates)[0]]
    market, trading = _Market(table, prices is None), table.index.isin(dates)
    # The table's typical return, so that even a calm firm's returns are seen to be in percent.
    sizes = np.abs(table.to_numpy()[-1000:]) if prices is None else np.zeros(1)
    typical = float(np.median(sizes[sizes > 0])) if (sizes > 0).any() else 0.0
    all_dates = pd.DatetimeIndex(table.index)

    def check(firm: str) -> list[Finding]:
        given = table[firm].to_numpy()
        values = given[trading]
        present = ~np.isnan(values) if prices is None else values > 0
        found = list(runs.gaps(role, firm, dates, np.isnan(values), freq))
        if prices is not None:
            found += runs.non_positive(firm, all_dates, given)
        if not present.any():
            return found
        if prices is None:
            return found + list(
                _in_returns(firm, dates[present], values[present], freq, market, typical)
            )
        path = LogPath(role, firm, "price", dates[present], np.log(values[present]), market)
        stale = runs.stale(role, firm, path.dates[1:], path.moves[1:], freq)
        return [*found, *jumps(path), *stale]

    firms = [firm for firm in data.firms.index if firm in table]
    found = [finding for each in work.each("Checking firms", check, firms) for finding in each]
    found = [f for f in found if f.kind != "jump" or not _cap_follows(data, f)]
    return (*found, *_copies(role, table, firms), *runs.market_gaps(role, dates, freq))


def _cap_follows(data: Dataset, found: Finding) -> bool:
    """A fall that the market cap shares is taken as real."""
    caps = as_read(data, "caps")
    if caps is None or found.firm not in caps or found.date not in caps.index:
        return False
    last = caps[found.firm].loc[: found.date].iloc[-2:]
    if len(last) < 2 or (last.index[1] - last.index[0]).days > 5 or not (last > 0).all():
        return False
    return bool(last.iloc[1] < 0.7 * last.iloc[0])


def _in_returns(
    firm: str,
    dates: pd.DatetimeIndex,
    returns: Floats,
    freq: calendar.Frequency,
    market: _Market,
    typical: float,
) -> Iterator[Finding]:
    yield from runs.stale("returns", firm, dates, returns, freq)
    coded = list(impossible.placeholders("returns", firm, dates, returns))
    yield from coded
    if coded:
        real = ~np.isin(returns, impossible.PLACEHOLDERS)
        dates, returns = dates[real], returns[real]
    if wrong := (
        impossible.never_falling(firm, dates, returns)
        or units.percent(firm, dates, returns, typical)
        or units.percent_stretch(firm, dates, returns)
    ):
        yield wrong
        return
    # The file does not say whether they are log or simple, so a spike may show as either.
    seen = {}
    left: dict[pd.Timestamp, float] = {}
    for simple in (False, True) if returns.min() > -1 else (False,):
        logs = np.cumsum(np.log1p(returns) if simple else returns)
        for finding in jumps(LogPath("returns", firm, "price", dates, logs, market)):
            if finding.kind == "spike":
                # Prefer the simple reading only if the spike reverses far more fully under it.
                first, last = dates.searchsorted([finding.date, finding.until])
                rest = abs(logs[last] - logs[first - 1])
                if rest < left.get(finding.date, np.inf) / 2:
                    seen[finding.date] = replace(finding, value=float(simple))
                    left[finding.date] = rest
            elif finding.kind != "jump" or not simple:
                seen[finding.date] = finding
    yield from seen.values()


def _copies(role: str, table: pd.DataFrame, firms: list[str]) -> Iterator[Finding]:
    first: dict[int, str] = {}
    for firm in firms:
        values = table[firm].to_numpy()
        present = ~np.isnan(values)
        original = first.setdefault(hash(np.where(present, values, np.inf).tobytes()), firm)
        if original != firm and len(np.unique(values[present])) >= LEAST_FOR_COPY:
            dates = table.index[present]
            message = f"{firm} has exactly the {role} of {original}, so one firm counts twice."
            yield Finding("duplicate_column", role, firm, dates[0], dates[-1], message, "remove")


def _in_other(data: Dataset, role: str) -> Iterator[Finding]:
    firms, statements = list(data.firms.index), as_read(data, "balance_sheets")
    table = as_read(data, role) if role in (*NOUNS, *BY_VARIABLE) else None
    if statements is not None and role in statements:
        table = statements.pivot(index="date", columns="firm", values=role)
    if table is None:
        return
    noun, dates = NOUNS.get(role, role.replace("_", " ")), pd.DatetimeIndex(table.index)
    whole = role in BY_VARIABLE or not firms
    for name in table.columns if whole else table.columns.intersection(firms):
        values = table[name].to_numpy()
        yield from impossible.placeholders(role, name, dates, values)
        if role in ("states", "macro", "rates"):
            continue
        path = LogPath(role, name, noun, dates[values > 0], np.log(values[values > 0]), _no_market)
        # A cap or a spread may well collapse, and equity near zero jumps by any factor.
        yield from (
            f for f in jumps(path) if f.kind != "jump" or role in ("assets", "liabilities", "index")
        )
        if role == "cds":
            yield from impossible.tiny_spreads(name, path.dates, values[values > 0])
    if role == "caps" and statements is not None:
        yield from units.mismatches(table, statements, firms)
