"""Eisenberg-Noe clearing and DebtRank, which differ only in when a claim is written down.

In each round, a lender's loss is its first-round loss plus the written-down share of each claim.
The functions take a leading axis of cases, so that every firm's failure can be run in one call.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from sysrisk.core.arrays import Booleans, Floats
from sysrisk.core.errors import InputError

MOST_ROUNDS = 100_000
TOLERANCE = 1e-13


@dataclass(frozen=True)
class Books:
    """`exposures` is [lender, borrower]. `debts` are all of a firm's, interbank ones included."""

    exposures: Floats
    capital: Floats
    debts: Floats
    recovery: float

    def share_lost(self, losses: Floats) -> Floats:
        """Of capital, at most 1. A firm that has none loses all with any loss."""
        shares = np.divide(losses, self.capital, out=(losses > 0) * 1.0, where=self.capital > 0)
        capped: Floats = np.minimum(shares, 1.0)
        return capped


def eisenberg_noe(books: Books, losses: Floats) -> Floats:
    """A firm pays in full while it has capital. Beyond that, all its creditors share the loss."""
    owed = np.where(books.debts > 0, books.debts, np.inf)
    unpaid: Floats = np.clip((losses - books.capital) / owed, 0.0, 1.0)
    return unpaid


def debtrank(books: Books, losses: Floats) -> Floats:
    """A claim loses value in step with its borrower's capital (Bardoscia and others, 2015)."""
    return (1 - books.recovery) * books.share_lost(losses)


WRITE_DOWNS: dict[str, Callable[[Books, Floats], Floats]] = {
    "debtrank": debtrank,
    "eisenberg-noe": eisenberg_noe,
}


def rounds(
    books: Books, rule: str, first: Floats, failed: Booleans
) -> Iterator[tuple[Floats, Floats]]:
    """The losses after each round, and the write-downs behind them, until nothing changes.

    Losses only grow, so the end is the least fixed point: the greatest clearing vector.
    """
    losses, written, least = first, np.zeros_like(first), failed * (1 - books.recovery)
    for _ in range(MOST_ROUNDS):
        yield losses, written
        before, written = written, np.maximum(WRITE_DOWNS[rule](books, losses), least)
        if (written - before).max(initial=0.0) <= TOLERANCE:
            return
        losses = first + written @ books.exposures.T
    raise InputError(
        f"The losses have not settled after {MOST_ROUNDS:,} rounds: some firms owe only each "
        "other. Give their total liabilities in the balance sheets."
    )
