"""The workbook layout of the MATLAB SystemicRisk toolbox."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from sysrisk.arrays import Floats
from sysrisk.dataset import roles
from sysrisk.dataset.roles import Table
from sysrisk.dataset.sheet import Sheet
from sysrisk.errors import InputError

SHEETS = (
    "Shares",
    "Capitalizations",
    "CDS",
    "Assets",
    "Equity",
    "State Variables",
    "Groups",
    "Crises",
)
# The toolbox's own sheets that no method here needs.
OTHER_SHEETS = ("Volumes", "Separate Accounts")
FLOWS = ("TBILL_DELTA", "DJ_CA_EXC", "DJ_RESI_EXC")


def tables(sheets: dict[str, Sheet]) -> Iterator[tuple[str, Table]]:
    """(role, table) for each part of the workbook."""
    shares = roles.wide(sheets["Shares"], _prices)
    yield "index", Table(sheets["Shares"].source, shares.iloc[:, :1])
    yield "prices", Table(sheets["Shares"].source, shares.iloc[:, 1:])
    if "Capitalizations" in sheets:
        yield "caps", roles.READERS["caps"](sheets["Capitalizations"])
    if "CDS" in sheets:
        spreads = roles.wide(sheets["CDS"])
        yield "rates", Table(sheets["CDS"].source, spreads.iloc[:, :1])
        yield "cds", Table(sheets["CDS"].source, spreads.iloc[:, 1:])
    if "Assets" in sheets:
        yield "balance_sheets", _balance_sheets(sheets)
    if "State Variables" in sheets:
        states = roles.variables(sheets["State Variables"])
        flows = {name: "flow" for name in FLOWS if name in states.frame}
        yield "states", replace(states, kinds=flows | states.kinds)
    if "Groups" in sheets:
        yield "firms", _groups(sheets["Groups"], list(shares.columns[1:]))
    if "Crises" in sheets:
        sheet = sheets["Crises"]
        # The toolbox also allows crises as single dated events.
        dates = ("start_date", "end_date") if sheet.find("date") is None else ("date", "date")
        yield "crises", roles.crises(sheet, ("name", *dates))


def _prices(sheet: Sheet, column: int) -> Floats:
    """The toolbox also allows log returns here, and read as prices they would give nonsense."""
    values = sheet.numbers(column)
    advice = "If the sheet holds returns, give the firms' columns as returns.csv."
    sheet.refuse(values < 0, column, f"is negative, so it is no price. {advice}")
    return values


def _balance_sheets(sheets: dict[str, Sheet]) -> Table:
    parts = {
        name.lower(): roles.wide(sheets[name]).rename_axis(columns="firm").stack()
        for name in ("Assets", "Equity")
        if name in sheets
    }
    frame = pd.DataFrame(parts).reset_index()
    # A firm that has left is padded with zeros.
    return Table(sheets["Assets"].source, frame[frame["assets"] > 0])


def _groups(sheet: Sheet, firms: list[str]) -> Table:
    column = sheet.require("count")
    counts = sheet.numbers(column)
    sheet.refuse(~((counts >= 0) & (counts % 1 == 0)), column, "is not a count of firms.")
    if counts.sum() != len(firms):
        raise InputError(
            f"{sheet.source}, column Count: the counts add up to {counts.sum():g}, and Shares has "
            f"{len(firms)} firms."
        )
    segments = np.repeat(sheet.texts(sheet.require("name")), counts.astype(int))
    return Table(sheet.source, pd.DataFrame({"segment": segments}, pd.Index(firms, name="firm")))
