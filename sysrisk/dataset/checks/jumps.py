"""Moves that no market made: false prices, unadjusted splits, and changes of unit."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from sysrisk.core.arrays import Floats
from sysrisk.dataset.contents import Finding

# All sizes are log moves. A move is judged against the 90th percentile of those around it.
NEIGHBOURS = 30
LEAST_SPIKE, SPIKE_TIMES = 0.18, 6.0
LARGE_SPIKE, LARGE_SPIKE_TIMES = 0.55, 3.0
LONGEST_SPIKE = 3
MOST_NET_MOVE = 0.25
SPLITS = (3 / 2, 2, 3, 4, 5, 6, 8, 10, 15, 20, 25, 30, 40, 50)
SPLIT_TIMES = 6.0
SPLIT_TOLERANCE = (0.03, 0.06)
CALM = 0.12
LEAST_JUMP, JUMP_TIMES = 0.85, 10.0
# No real market has moved more in a day, so a larger common move excuses no firm's own.
LARGEST_MARKET_MOVE = 0.3
UNIT_STEPS = (1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e9)
UNIT_TOLERANCE = 0.35


@dataclass(frozen=True)
class LogPath:
    """One series' log levels on the dates it has. `market` is the median firm's move between two
    dates, and `noun` what a value is called."""

    role: str
    firm: str
    noun: str
    dates: pd.DatetimeIndex
    logs: Floats
    market: Callable[[pd.Timestamp, pd.Timestamp], float]

    @cached_property
    def moves(self) -> Floats:
        return np.diff(self.logs, prepend=self.logs[:1])

    def usual(self, first: int, last: int) -> float:
        """The size of a large ordinary move around these rows."""
        before, after = self.moves[max(0, first - 10 * NEIGHBOURS) : first], self.moves[last + 1 :]
        after = after[: 10 * NEIGHBOURS]
        near = np.abs(np.append(before[before != 0][-NEIGHBOURS:], after[after != 0][:NEIGHBOURS]))
        if len(near) < 5:
            return LARGE_SPIKE / SPIKE_TIMES / 1.5
        return float(np.sort(near)[int(0.9 * (len(near) - 1))])

    def own_move(self, row: int) -> float:
        """The move at `row`, less the market's if that explains a part of it."""
        move = float(self.moves[row])
        before, after = self.dates[row - 1], self.dates[row]
        market = self.market(before, after)
        possible = abs(market) <= LARGEST_MARKET_MOVE or (after - before).days > 5
        return min(move, move - market * possible, key=abs)

    def value(self, row: int) -> str:
        return f"{np.exp(self.logs[row]):,.6g}"


def jumps(path: LogPath) -> Iterator[Finding]:
    handled = 0
    for row in map(int, np.flatnonzero(np.abs(path.moves) >= LEAST_SPIKE)):
        if row <= handled:
            continue
        if (back := _reversal(path, row)) is not None:
            handled = back
            yield _spike(path, row, back)
        elif finding := _unit_break(path, row) or _split(path, row) or _jump(path, row):
            yield finding


def _reversal(path: LogPath, row: int) -> int | None:
    """The row at which a false value that starts at `row` ends."""
    out = path.moves[row]
    for back in range(row + 1, min(row + LONGEST_SPIKE + 1, len(path.moves))):
        size = min(abs(out), abs(path.moves[back]))
        net = path.logs[back] - path.logs[row - 1]
        if (
            out * path.moves[back] < 0
            and size >= LEAST_SPIKE
            and abs(net) <= MOST_NET_MOVE * size + 0.02
        ):
            size = min(abs(path.own_move(row)), abs(path.own_move(back)))
            # Outside prices, only a slip of the decimal point is surely no real move.
            least = LEAST_SPIKE if path.role in ("prices", "returns") else np.log(5)
            times = LARGE_SPIKE_TIMES if size >= LARGE_SPIKE else SPIKE_TIMES
            return back if size >= max(least, times * path.usual(row, back)) else None
        # A false value that lasts for days is the same value repeated, or nearly.
        if abs(path.moves[back]) > 0.1 * abs(out):
            break
    return None


def _spike(path: LogPath, row: int, back: int) -> Finding:
    there, again = np.expm1(path.moves[[row, back]])
    if path.role == "returns":
        message = (
            f"{path.firm} moves {there:+,.0%} and at once {again:+,.0%}, so the price behind these "
            "returns is likely false."
        )
        return Finding(
            "spike", path.role, path.firm, path.dates[row], path.dates[back], message, "fold"
        )
    message = (
        f"{path.firm}'s {path.noun} of {path.value(row)} is likely false: it was "
        f"{path.value(row - 1)} before and {path.value(back)} after."
    )
    dates = path.dates[row], path.dates[back - 1]
    return Finding("spike", path.role, path.firm, *dates, message, "remove")


def _rescaling(path: LogPath, row: int, kind: str, message: str, ratio: float) -> Finding:
    date = path.dates[row]
    if path.role == "returns":
        return Finding(kind, path.role, path.firm, date, date, message, "remove")
    factor = ratio if path.moves[row] > 0 else 1 / ratio
    return Finding(kind, path.role, path.firm, date, date, message, "scale_before", factor)


def _unit_break(path: LogPath, row: int) -> Finding | None:
    size = abs(path.moves[row])
    if size < math.log(UNIT_STEPS[0]) - UNIT_TOLERANCE:
        return None
    step = min(UNIT_STEPS, key=lambda step: abs(math.log(step) - size))
    if abs(np.log(step) - size) > UNIT_TOLERANCE or size < LARGE_SPIKE_TIMES * path.usual(row, row):
        return None
    change = (
        "changes"
        if path.role == "returns"
        else f"goes from {path.value(row - 1)} to {path.value(row)},"
    )
    message = (
        f"{path.firm}'s {path.noun} {change} by about {step:,.0f} times: likely a change of unit."
    )
    return _rescaling(path, row, "unit_break", message, step)


def _split(path: LogPath, row: int) -> Finding | None:
    size = abs(path.moves[row])
    if path.role not in ("prices", "returns") or size < np.log(SPLITS[0]) - 0.05:
        return None
    # A rise of a half is not taken for a reverse split: 2-for-3 is rare, and such a rally is not.
    ratios = SPLITS if path.moves[row] < 0 else SPLITS[1:]
    ratio = min(ratios, key=lambda ratio: abs(math.log(ratio) - size))
    usual = path.usual(row, row)
    off = min(abs(np.log(ratio) - size), abs(np.log(ratio) - abs(path.own_move(row))))
    # The days around a crash are wild, and those around a split are not.
    near = np.abs([*path.moves[max(0, row - 3) : row], *path.moves[row + 1 : row + 4]]).max()
    calm = usual <= min(CALM, size / SPLIT_TIMES) and near <= min(0.3 * size, 1.5 * CALM)
    if not calm or off > np.clip(1.5 * usual, *SPLIT_TOLERANCE):
        return None
    shares = (
        "3-for-2" if ratio % 1 else f"{ratio}-for-1" if path.moves[row] < 0 else f"1-for-{ratio}"
    )
    message = (
        f"{path.firm}'s price moves {np.expm1(path.moves[row]):+,.0%} in one step amid calm "
        f"trading, as an unadjusted {shares} split would make it."
    )
    found = _rescaling(path, row, "split", message, ratio)
    if len(path.moves) - row > 2:
        return found
    return replace(found, action="", value=0.0, message=f"{message} It is too recent to tell.")


def _jump(path: LogPath, row: int) -> Finding | None:
    """A move that no other check explains: large enough to report, but perhaps real."""
    least = LEAST_JUMP if path.role in ("prices", "returns") else np.log(5)
    if (size := abs(path.moves[row])) < least or size < JUMP_TIMES * path.usual(row, row):
        return None
    message = (
        f"{path.firm}'s {path.noun} moves {np.expm1(path.moves[row]):+,.0%} in one step, far more "
        "than on the dates around. Check that this is real."
    )
    return Finding("jump", path.role, path.firm, path.dates[row], path.dates[row], message)
