"""The role of a series that nobody has named one for, from its name and its values."""

from dataclasses import dataclass

import numpy as np

from sysrisk.core.arrays import Floats
from sysrisk.dataset import ratings
from sysrisk.dataset.reading.parts import Context, ValueColumn
from sysrisk.dataset.reading.vocabulary import ADJUSTED, CLOSE, market_role
from sysrisk.dataset.roles import BALANCE_FIELDS, BY_FIRM, BY_VARIABLE, CHAINED

LEAST_VALUES = 20


@dataclass(frozen=True)
class Guess:
    """`certain` is false where the role was inferred, and the user is then told of the guess."""

    role: str
    kind: str = ""
    certain: bool = False
    from_returns: bool = False


def shape_of(values: Floats) -> str:
    """ "returns", "positive", "level" (a series that lingers below zero), or "" if empty."""
    values = values[:20_000][~np.isnan(values[:20_000])]
    moving = values[values != 0]
    if not len(moving):
        return ""
    negative = np.mean(moving < 0)
    if len(moving) < LEAST_VALUES:
        return "returns" if negative and np.abs(moving).max() < 1 else "positive"
    if 0.15 < negative < 0.85 and np.mean(np.diff(np.sign(moving)) != 0) > 0.15:
        return "returns"
    return "positive" if negative < 0.15 else "level"


def holds_ratings(column: ValueColumn) -> bool:
    cells = column.sheet.sample(column.index)
    return sum(ratings.notch(str(cell)) is not None for cell in cells) > len(cells) / 2


def guess_roles(columns: list[ValueColumn], context: Context) -> list[Guess]:
    """For the columns of one sheet whose headings do not say what they hold."""
    stated = context.role
    if stated == "index":
        return [Guess(stated, certain=True, from_returns=_are_changes(c, context)) for c in columns]
    if stated and stated != "returns" and not context.by_folder:
        return [Guess(stated, certain=True)] * len(columns)
    if stated == "ratings" or (columns and all(c.sheet.is_text(c.index) for c in columns)):
        return [Guess("ratings", certain=bool(stated))] * len(columns)
    # A close is a price whatever its values, so these need not be read twice.
    shapes = [
        "positive" if c.field in (ADJUSTED, CLOSE) else shape_of(c.sheet.numbers(c.index))
        for c in columns
    ]
    markets = [market_role(column.name) for column in columns]
    usual = stated or _usual_role(columns, shapes, markets, context.hint)
    mostly_returns = 2 * shapes.count("returns") > len(list(filter(None, shapes)))

    guesses = []
    for column, shape, market in zip(columns, shapes, markets, strict=True):
        long_enough = len(column.sheet) >= LEAST_VALUES
        if held := "" if stated not in ("", "returns") else _held_role(column, usual, context):
            role = "index" if held == CHAINED else held
            guesses.append(Guess(role, certain=True, from_returns=held == CHAINED))
        elif usual == "returns" and mostly_returns and shape not in ("returns", "") and long_enough:
            guesses.append(
                Guess("states") if _is_level(column) else Guess(usual, certain=bool(stated))
            )
        elif stated in BY_VARIABLE or (stated and not (market and context.by_folder)):
            guesses.append(Guess(stated, certain=True))
        elif column.usual_role and (column.kind or not market or market[0] != "index"):
            kind = market[1] if market and not column.kind else ""
            guesses.append(Guess(column.usual_role, kind, certain=bool(column.kind)))
        elif market and usual != "macro" and (market[0], shape) != ("index", "level"):
            role, kind = market
            changes = shape == "returns"
            kind = "flow" if changes and role == "states" else kind
            guesses.append(Guess(role, kind, from_returns=changes and role == "index"))
        else:
            guesses.append(
                Guess(usual, certain=usual == "prices" and column.field in (ADJUSTED, CLOSE))
            )
    return guesses


def _are_changes(column: ValueColumn, context: Context) -> bool:
    if column.by is not None:
        return False
    chained = context.held.get(column.name) == CHAINED
    return chained or shape_of(column.sheet.numbers(column.index)) == "returns"


def _held_role(column: ValueColumn, usual: str, context: Context) -> str:
    """The series' role in the data being updated, as an update may be too short to guess from."""
    held = context.held.get(column.name, "")
    if held != "returns":
        return "" if held == "prices" else held
    short = len(column.sheet) < LEAST_VALUES and column.field not in (ADJUSTED, CLOSE)
    return held if short and usual in ("prices", "states") and not context.hint else ""


def _is_level(column: ValueColumn) -> bool:
    """Whether the values stay away from zero, as no firm's returns do."""
    values = np.abs(column.sheet.numbers(column.index))
    values = values[~np.isnan(values)]
    return len(values) >= LEAST_VALUES and bool(np.median(values) > 0)


def _usual_role(
    columns: list[ValueColumn], shapes: list[str], markets: list[tuple[str, str] | None], hint: str
) -> str:
    quoted = all(column.field in (ADJUSTED, CLOSE) for column in columns)
    known = len(list(filter(None, shapes)))
    # As in "banks_and_index".
    hint = "" if hint == "index" and len(columns) > 1 else hint
    if 2 * shapes.count("returns") > known:
        return hint if hint in BY_VARIABLE else "returns"
    # "Total return" names a level, and a close is no balance sheet item.
    if hint in (*BY_FIRM, *BY_VARIABLE, *(() if quoted else BALANCE_FIELDS)) and hint != "returns":
        return hint
    if quoted:
        return "prices"
    states = sum(market is not None and market[0] == "states" for market in markets)
    return "states" if 2 * (states + shapes.count("level")) > known else "prices"
