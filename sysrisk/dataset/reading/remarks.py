"""What the user should know of how a sheet's columns were used."""

import numpy as np

from sysrisk.core.words import listing
from sysrisk.dataset.reading.parts import Context, Piece, ValueColumn
from sysrisk.dataset.reading.sheet import Sheet
from sysrisk.dataset.reading.vocabulary import ADJUSTED, CLOSE, UNUSED, as_key, market_role, unit_in

NO_ADJUSTED_CLOSE = "there is no adjusted close, so splits and dividends may look like losses"


def on_roles(
    sheet: Sheet, guessed: dict[str, list[str]], pieces: list[Piece], context: Context
) -> None:
    for role, names in guessed.items():
        whole = len(guessed) == 1 and len(names) > 1
        sheet.notes.guesses.append(f"{sheet.source if whole else listing(names, 6)} as {role}")
    firms = (
        name for piece in pieces if piece.role in ("prices", "returns") for name in piece.names
    )
    if odd := [name for name in firms if market_role(name) and not context.rules.on(name).role]:
        sheet.notes.warnings.append(
            f"{listing(odd)} counts as a firm. If it is an index or a state variable, assign it, "
            f'as in --column "{odd[0]}=index"'
        )
    totals = [piece.values for piece in pieces if piece.role in ("assets", "liabilities")]
    if (
        len(totals) == 2
        and len(totals[0]) == len(totals[1])
        and np.mean(totals[0] == totals[1]) > 0.5
    ):
        sheet.notes.warnings.append(
            "its liabilities equal its assets, so they include equity and overstate default risk. "
            "Ignore that column, and give equity"
        )


def on_columns(columns: list[ValueColumn], used: dict[int, str], context: Context) -> None:
    """`used` gives the role of each column that has one, by its position."""
    notes = columns[0].sheet.notes
    prices = [columns[position] for position, role in used.items() if role == "prices"]
    beside_quotes = any(column.field == UNUSED for column in columns)
    if any(c.field == CLOSE and (beside_quotes or as_key(c.heading) != "price") for c in prices):
        notes.warnings.append(NO_ADJUSTED_CLOSE)
    elif any(column.field == ADJUSTED for column in prices):
        notes.remarks.append("the adjusted close is used")
    headings = [columns[position].heading for position in used if columns[position].field]
    units = {unit_in(heading) for heading in headings if not context.rules.on(heading).unit}
    if len(units - {""}) > 1:
        notes.warnings.append(
            f"its headings name {listing(sorted(units - {''}))}, and the values are read as "
            "written. Give each column its unit"
        )
    # Nobody expects a quote's open and volume to be used.
    expected = beside_quotes and any(column.field in (ADJUSTED, CLOSE) for column in columns)
    unused = dict.fromkeys(c.heading for position, c in enumerate(columns) if position not in used)
    if unused:
        (notes.remarks if expected else notes.warnings).append(
            f"not used: column {listing(unused)}"
        )
