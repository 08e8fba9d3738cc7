"""Faults that show only beside a quote's other columns, and so only while its file is read."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from sysrisk.core.arrays import Days, Floats
from sysrisk.dataset.contents import Finding

Series = Iterable[tuple[str, Days, Floats]]
# On a true dividend or split it is the close that jumps, while the adjusted close stays calm.
LEAST_GAP = 0.1
# Yahoo writes six decimals, so below this a step may be rounding alone.
LEAST_PRICE = 1e-4
LEAST_UNTRADED_SPIKE = 0.1


def faulty_adjustments(adjusted: Series, closes: Series) -> list[Finding]:
    findings = []
    for (firm, days, prices), (_, _, plain) in zip(adjusted, closes, strict=False):
        if len(prices) != len(plain):
            continue
        both = (prices > 0) & (plain > 0)
        days, prices = days[both], prices[both]
        moves, plain_moves = np.diff(np.log(prices)), np.diff(np.log(plain[both]))
        gaps = moves - plain_moves
        wrong = (np.abs(gaps) > LEAST_GAP) & (np.abs(moves) > np.abs(plain_moves) + LEAST_GAP / 2)
        for at in np.flatnonzero(wrong & (prices[1:] > LEAST_PRICE)):
            date = pd.Timestamp(days[at + 1])
            message = (
                f"{firm}'s adjusted close moves {np.expm1(moves[at]):+,.0%} while its close moves "
                f"{np.expm1(plain_moves[at]):+.0%}, so the vendor's adjustment is likely wrong."
            )
            factor = float(np.exp(gaps[at]))
            findings.append(
                Finding("adjustment", "prices", firm, date, date, message, "scale_before", factor)
            )
    return findings


def untraded_spikes(prices: Series, idle: Series) -> list[Finding]:
    """With no share traded, a far smaller move and its reversal are surely false."""
    findings = []
    for (firm, days, values), (_, _, marks) in zip(prices, idle, strict=False):
        if len(values) != len(marks) or not marks.any():
            continue
        kept = values > LEAST_PRICE
        days, values, untraded = days[kept], values[kept], marks[kept] > 0
        moves = np.diff(np.log(values))
        size = np.minimum(np.abs(moves[:-1]), np.abs(moves[1:]))
        reverses = (size >= LEAST_UNTRADED_SPIKE) & (np.abs(moves[:-1] + moves[1:]) < size / 2)
        for at in 1 + np.flatnonzero(reverses & untraded[1:-1] & ~untraded[:-2] & ~untraded[2:]):
            date = pd.Timestamp(days[at])
            message = (
                f"{firm}'s price of {values[at]:,.6g} is likely false: no shares were traded, and "
                f"it was {values[at - 1]:,.6g} before and {values[at + 1]:,.6g} after."
            )
            findings.append(Finding("spike", "prices", firm, date, date, message, "remove"))
    return findings
