"""How one firm's new prices relate to those already held. Both are on the same dates, with NaN
where there is no positive price."""

from dataclasses import dataclass

import numpy as np

from sysrisk.core.arrays import Floats, Integers
from sysrisk.dataset.reading.merging import AGREEMENT

# A vendor rounds adjusted prices, so the ratio of two downloads is constant only to about this.
ROUNDING = 1e-3
DATES_COMPARED = 5
SPLITS = np.array([*range(2, 11), 12, 15, 16, 20, 25, 30, 35, 40, 50, 100])
# Dividends, bonus and rights issues can take any factor from this to 1.
LEAST_PAYOUT_FACTOR = 0.5
# What dividends may take beside a split. With more, nearly any factor would pass for a split.
MOST_BESIDE_SPLIT = 0.03
# In logs. New prices that take out so large a step correct the old ones.
FALSE_JUMP = 0.4


@dataclass(frozen=True)
class Join:
    """`factor` is what a split or dividend has done to the held prices. A join is `doubtful` if
    it may plant a false return, and `mends` if the new prices take out a jump."""

    factor: float = 1.0
    doubtful: bool = False
    mends: bool = False


def join(held: Floats, given: Floats) -> Join:
    old, new = np.flatnonzero(~np.isnan(held)), np.flatnonzero(~np.isnan(given))
    if not (len(old) and len(new)):
        return Join()
    shared = np.intersect1d(old, new)
    if not len(shared):
        return Join(doubtful=True)
    # The last close of a download is often provisional.
    settled = shared[shared < old[-1]]
    compared = (settled if len(settled) > 1 else shared)[:DATES_COMPARED]
    ratios = given[compared] / held[compared]
    factor = float(np.median(ratios))
    is_constant = np.isclose(ratios, factor, ROUNDING / 2, 0).sum() > max(1, len(ratios) / 2)
    joined, rescaled = (np.where(np.isnan(given), held * f, given) for f in (1, factor))
    # Only an event after the last download can have changed the adjustment.
    is_explained = is_constant and new[-1] > old[-1] and is_adjustment(factor)
    if is_explained and not _mends(joined, rescaled, new[:1]):
        return Join(factor if abs(factor - 1) > AGREEMENT else 1.0)
    if _mends(joined, held, new):
        return Join(mends=True)
    return Join(doubtful=bool(old[0] < new[0] and abs(ratios[0] - 1) > ROUNDING))


def _mends(prices: Floats, others: Floats, rows: Integers) -> bool:
    """Whether `others` have a jump about these rows that `prices` do not."""
    jump = _largest_step(others, rows)
    return jump > FALSE_JUMP and _largest_step(prices, rows) < jump / 4


def is_adjustment(factor: float) -> bool:
    """Whether dividends, a bonus issue, a split or a reverse split can give this factor."""
    left = factor / np.concatenate([SPLITS, 1 / SPLITS])
    by_split = ((left >= 1 - MOST_BESIDE_SPLIT) & (left <= 1 + ROUNDING)).any()
    return bool(by_split or LEAST_PAYOUT_FACTOR <= factor <= 1 + ROUNDING)


def _largest_step(prices: Floats, around: Integers) -> float:
    """In logs, from the last price before these rows to the first after them."""
    rows = np.flatnonzero(~np.isnan(prices))
    first, last = np.searchsorted(rows, [around[0], around[-1] + 1])
    return float(np.abs(np.diff(np.log(prices[rows[max(first - 1, 0) : last + 1]]))).max(initial=0))
