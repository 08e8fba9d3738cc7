"""Deciding which columns are used, and as what."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from sysrisk.core.arrays import Floats
from sysrisk.core.errors import InputError
from sysrisk.core.words import listing
from sysrisk.dataset.checks import quotes
from sysrisk.dataset.checks.units import LARGEST_USUAL_RETURN
from sysrisk.dataset.contents import Assignment, Finding
from sysrisk.dataset.reading import remarks, vocabulary
from sysrisk.dataset.reading.guessing import Guess, guess_roles, holds_ratings
from sysrisk.dataset.reading.mapping import IGNORE, Rules
from sysrisk.dataset.reading.parts import Context, Found, Piece, ValueColumn
from sysrisk.dataset.reading.values import as_level, piece_of, read_values
from sysrisk.dataset.reading.vocabulary import ADJUSTED, CLOSE, UNUSED, VALUE, market_role
from sysrisk.dataset.roles import BALANCE_FIELDS, BY_FIRM, BY_VARIABLE

PERCENT = re.compile(r"(?<![\d\s])\s*%\s*[)\]]?\s*$")
SERIES_ROLES = (*BY_FIRM, *BY_VARIABLE, *BALANCE_FIELDS)
# These fields say that a column is the series' main value, but not whether the series is a firm.
MAIN = (None, ADJUSTED, CLOSE, VALUE)
VOLUME_WORDS = ("volume", "px_volume", "stuecke")


def assign(layout: str, columns: list[ValueColumn], context: Context, *keys: Assignment) -> Found:
    """`keys` are the columns that hold the dates and the firms' names."""
    found = Found(layout, columns=list(keys))
    if not columns:
        return found
    sheet = columns[0].sheet
    has_items = any(_assigned_role(c, context) or c.field in BALANCE_FIELDS for c in columns)
    if context.role == "balance_sheets" and not has_items:
        if context.hint not in BALANCE_FIELDS:
            fields = listing(BALANCE_FIELDS, 10)
            raise InputError(f"{sheet.source}, header row: give any of {fields}.")
        context = replace(context, role=context.hint)
    groups = defaultdict(list)
    for position, column in enumerate(columns):
        groups[position if column.field is None else (column.name, column.date)].append(position)
    roles: dict[int, Guess | None] = {}
    for positions in groups.values():
        chosen = _choose([columns[position] for position in positions], context)
        roles |= {positions[at]: guess for at, guess in chosen.items()}
    to_guess = [position for position, guess in roles.items() if guess is None]
    texts = [p for p in to_guess if columns[p].sheet.is_text(columns[p].index)]
    if context.role != "ratings" and (len(texts) < len(to_guess) or not context.role):
        only_ratings = len(texts) == len(to_guess)
        for position in texts:
            if not (only_ratings and holds_ratings(columns[position])):
                to_guess.remove(position)
                del roles[position]
    roles |= dict(zip(to_guess, guess_roles([columns[p] for p in to_guess], context), strict=True))

    guessed: dict[str, list[str]] = defaultdict(list)
    for position, column in enumerate(columns):
        if (guess := roles.get(position)) is None:
            found.columns.append(Assignment(column.heading, "", column.name))
            continue
        siblings = [columns[p] for p in groups.get((column.name, column.date), [])]
        found.extend(_read(column, guess, siblings, context, guessed))
    used = {position: guess.role for position, guess in roles.items() if guess}
    remarks.on_roles(sheet, guessed, found.pieces, context)
    remarks.on_columns(columns, used, context)
    return found


def _assigned_role(column: ValueColumn, context: Context) -> str:
    role = context.rules.on(column.heading).role
    return role if role in SERIES_ROLES else ""


def _choose(columns: list[ValueColumn], context: Context) -> dict[int, Guess | None]:
    """The best of one series' columns for each role, by position. None is a role still to guess."""
    chosen: dict[int, Guess | None] = {
        at: Guess(role, certain=True)
        for at, c in enumerate(columns)
        if (role := _assigned_role(c, context))
    }
    taken = {guess.role for guess in chosen.values() if guess}
    whole = context.rules.on(columns[0].name).role if columns[0].name else ""
    if whole == IGNORE:
        return {}
    best: dict[str, int] = {}
    for at in sorted(range(len(columns)), key=lambda at: vocabulary.rank_of(columns[at].heading)):
        field = columns[at].field
        if at not in chosen and field != UNUSED and field not in taken:
            best.setdefault("" if field in MAIN else str(field), at)
    stated = whole if whole in SERIES_ROLES else context.role
    wanted = BALANCE_FIELDS if stated == "balance_sheets" else (stated,)
    main = best.pop("", None)
    if any(columns[at].field in MAIN for at in chosen) or taken & {"prices", "returns", *wanted}:
        main = None
    if stated and not any(field in wanted for field in [*best, *taken]):
        if main is None and len(best) == 1:
            main = best.popitem()[1]
        if main is not None:
            chosen[main] = Guess(stated, certain=True) if stated == whole else None
    elif main is not None and not stated:
        chosen[main] = None
    elif main is not None and not context.only and stated != "returns":
        chosen |= {main: Guess("prices", certain=True)} if columns[main].field != VALUE else {}
    for field, at in best.items():
        second = field == "returns" and stated != field and (main in chosen or "prices" in taken)
        if (field in wanted or not context.only) and not second:
            chosen[at] = Guess(field, certain=True)
    return chosen


def _read(
    column: ValueColumn,
    guess: Guess,
    siblings: list[ValueColumn],
    context: Context,
    guessed: dict[str, list[str]],
) -> Found:
    rules, role = context.rules, guess.role
    read_as = "returns" if guess.from_returns else role
    group = "balance_sheets" if role in BALANCE_FIELDS else read_as
    rule = rules.on("", group, role, *filter(None, [column.name, column.heading]))
    kind = (rule.kind or column.kind or guess.kind) if role in ("states", "macro") else ""
    # A % inside a firm's name, as in "BAC 6% Pref", is no unit.
    marked = "%" in column.heading if column.field is not None else PERCENT.search(column.heading)
    in_percent = role in ("returns", "cds") and marked
    unit = rule.unit or ("percent" if in_percent else "")
    name = column.name and (
        rules.on(column.name).name or rules.on(column.heading).name or column.name
    )
    values = read_values(column, read_as, kind, unit)
    if guess.from_returns:
        # Once compounded, a wrong unit could no longer be repaired.
        if not unit and np.median(np.abs(values[~np.isnan(values)])) > LARGEST_USUAL_RETURN:
            values, unit = values / 100, "percent"
        how = "returns in percent" if unit == "percent" else "returns"
        column.sheet.notes.warnings.append(f"{name} holds {how}, and is compounded from 100")
    piece = replace(piece_of(replace(column, name=name), role, values, rules), kind=kind)
    if guess.from_returns:
        piece = as_level(piece)
    found = Found("", columns=[Assignment(column.heading, role, name, kind, unit)])
    if role == "prices":
        found.flaws += _flaws_in_quotes(piece, replace(column, name=name), siblings, rules)
    for part, certain in _by_name(piece, guess, context):
        found.pieces.append(part)
        if not certain:
            guessed[part.role] += list(part.names)
    return found


def _flaws_in_quotes(
    prices: Piece, column: ValueColumn, siblings: list[ValueColumn], rules: Rules
) -> list[Finding]:
    def beside(values: Floats) -> quotes.Series:
        return piece_of(column, "prices", values, rules).each()

    flaws = []
    closes = [other for other in siblings if other.field == CLOSE and column.field == ADJUSTED]
    volumes = [other for other in siblings if vocabulary.as_key(other.heading) in VOLUME_WORDS]
    # These columns are not used, so a mistake in them must not stop the reading.
    with suppress(InputError):
        for close in closes[:1]:
            flaws += quotes.faulty_adjustments(prices.each(), beside(read_values(close, "prices")))
    with suppress(InputError):
        for volume in volumes[:1]:
            idle = column.sheet.body.columns[volume.index].zeros()
            if idle.any():
                flaws += quotes.untraded_spikes(prices.each(), beside(idle.astype(float)))
    return flaws


def _by_name(piece: Piece, guess: Guess, context: Context) -> Iterator[tuple[Piece, bool]]:
    """A long table may list an index or a state variable among its firms."""
    if piece.codes is None:
        yield piece, guess.certain
        return

    def role_of(name: str) -> tuple[str, str, bool]:
        rule = context.rules.on(name)
        market = market_role(name) if piece.role == "prices" and not context.role else None
        if rule.role == IGNORE or (rule.role in SERIES_ROLES and piece.role != "caps"):
            return rule.role, rule.kind, True
        return (*market, False) if market else (piece.role, rule.kind or piece.kind, guess.certain)

    roles = [role_of(name) for name in piece.names]
    for each in dict.fromkeys(roles):
        kept = np.array([other == each for other in roles])
        if each[0] != IGNORE:
            part = piece if kept.all() else piece.only(kept)
            yield replace(part, role=each[0], kind=each[1]), each[2]
