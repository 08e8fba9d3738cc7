"""Series that are in the wrong unit as a whole."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from sysrisk.core.arrays import Floats
from sysrisk.dataset.contents import Finding

# A typical return above this is probably in percent.
LARGEST_USUAL_RETURN = 0.25
BLOCK = 20
# The plausible range of a firm's market cap divided by each item.
PLAUSIBLE = {"equity": (0.02, 50.0), "assets": (0.0015, 15.0), "liabilities": (0.0015, 100.0)}
STEP_TIMES = 30
RECENT_CAP = np.timedelta64(100, "D")


def percent(firm: str, dates: pd.DatetimeIndex, returns: Floats, others: float) -> Finding | None:
    """For all of a firm's returns, or for those before or after some date. `others` is the size of
    a typical return in the whole table."""
    moving = np.flatnonzero(returns != 0)
    sizes = np.abs(returns[moving])
    if not len(sizes) or max(sizes.max(), others) <= LARGEST_USUAL_RETURN:
        return None
    if len(sizes) >= 2 * BLOCK and (cut := _step(np.log(sizes))) is not None:
        later = np.median(sizes[cut:]) > np.median(sizes[:cut])
        row = moving[cut]
        message = (
            f"{firm}'s returns {'from' if later else 'before'} this date are about 100 times the "
            "others, as if typed in percent."
        )
        action = "scale" if later else "scale_before"
        return Finding("unit_break", "returns", firm, dates[row], dates[-1], message, action, 0.01)
    typical = np.median(sizes)
    if typical <= LARGEST_USUAL_RETURN and (
        others <= LARGEST_USUAL_RETURN or typical < others / 10
    ):
        return None
    message = (
        f"{firm}'s typical return is {typical:.2g}, which looks like a percentage. It is read as "
        f"a fraction: {typical:.0%}."
    )
    return Finding("percent", "returns", firm, dates[0], dates[-1], message, "scale", 0.01)


def percent_stretch(firm: str, dates: pd.DatetimeIndex, returns: Floats) -> Finding | None:
    """Some weeks in percent among fractions. Its edges are unsure, so no repair is offered."""
    sizes = pd.Series(np.abs(returns))
    if sizes.max() <= LARGEST_USUAL_RETURN:
        return None
    near = sizes.rolling(BLOCK // 2 + 1, center=True, min_periods=5).median()
    rows = np.flatnonzero(near > max(LARGEST_USUAL_RETURN, STEP_TIMES * sizes[sizes > 0].median()))
    if not len(rows):
        return None
    message = (
        f"{firm}'s returns until {dates[rows[-1]]:%Y-%m-%d} are as large as if typed in percent."
    )
    return Finding("unit_break", "returns", firm, dates[rows[0]], dates[rows[-1]], message)


def _step(logs: Floats) -> int | None:
    """The row at which the mean shifts, if it shifts by as much as a change of unit."""
    count = np.arange(1, len(logs))
    before = np.cumsum(logs)[:-1] / count
    after = (logs.sum() - before * count) / count[::-1]
    cut = int(np.argmax(np.abs(after - before) * np.sqrt(count * count[::-1])))
    long_enough = min(count[cut], len(logs) - count[cut]) >= BLOCK // 2
    return cut + 1 if long_enough and abs(after[cut] - before[cut]) > np.log(STEP_TIMES) else None


def mismatches(caps: pd.DataFrame, statements: pd.DataFrame, firms: list[str]) -> Iterator[Finding]:
    figures = statements.reindex(
        columns=["date", "firm", *PLAUSIBLE, "short_term_debt", "long_term_debt"]
    )
    debts = figures["short_term_debt"] + figures["long_term_debt"]
    figures["liabilities"] = figures["liabilities"].fillna(debts)
    wanted = figures["firm"].isin(caps.columns.intersection(firms))
    figures, cap_dates = figures[wanted].sort_values("date"), caps.index.to_numpy()
    columns = {name: figures[name].to_numpy() for name in ("date", *PLAUSIBLE)}
    for firm, rows in figures.groupby("firm", sort=False).indices.items():
        own, dates = caps[firm].to_numpy(), columns["date"][rows]
        quoted = np.flatnonzero(own > 0)
        if not len(quoted):
            continue
        latest = quoted[np.maximum(cap_dates[quoted].searchsorted(dates, "right") - 1, 0)]
        recent = (cap_dates[latest] <= dates) & (dates - cap_dates[latest] <= RECENT_CAP)
        for item, (low, high) in PLAUSIBLE.items():
            known = recent & (columns[item][rows] > 0)
            if not known.any():
                continue
            ratios = own[latest[known]] / columns[item][rows[known]]
            if low <= ratios.min() and ratios.max() <= high:
                break
            least, typical, most = np.quantile(ratios, [0.1, 0.5, 0.9])
            # A failing bank's cap falls to nearly nothing, so most dates must be out of range.
            if most < low or least > high:
                message = (
                    f"{firm}'s market cap is typically {typical:,.3g} times its {item}, so "
                    "caps and balance sheets are likely in different units. Give each its unit."
                )
                first, last = pd.DatetimeIndex(dates[known][[0, -1]])
                yield Finding("unit_mismatch", "caps", str(firm), first, last, message)
            break
