"""Joining the tables of several roles into one Dataset, and saying what does not fit."""

import pandas as pd

from sysrisk.dataset.dataset import Dataset, Tables
from sysrisk.dataset.roles import FIRM_FIELDS, Table
from sysrisk.errors import InputError
from sysrisk.words import listing

NO_SEGMENT = "Unclassified"
FIRM_COLUMNS = {
    "balance_sheets": ("firm",),
    "links": ("source", "target"),
    "exposures": ("lender", "borrower"),
}
BY_FIRM = ("prices", "returns", "caps", "cds", "ratings", "scores")


def assemble(tables: dict[str, Table], name: str, simulated: bool, notes: list[str]) -> Dataset:
    if "prices" in tables and "returns" in tables:
        raise InputError(
            f"Both {tables['prices'].source} and {tables['returns'].source} are given. "
            "Keep prices or returns."
        )
    named = {role: _firms_in(role, table.frame) for role, table in tables.items()}
    market = named.get("prices") or named.get("returns") or []
    networked = [*named.get("links", []), *named.get("exposures", [])]
    # With no prices to say who exists, a firm that has a score needs no link.
    scored = [*named.get("scores", []), *named.get("ratings", [])] if networked else []
    codes = list(dict.fromkeys([*market, *networked, *([] if market else scored)]))
    if not codes:
        raise InputError(
            f"There are no firms in {listing(tables)}. Give prices or returns; or, for the risk "
            "score alone, links and scores."
        )
    notes = [*notes, *(note for table in tables.values() for note in table.notes)]
    for role, firms in named.items():
        if strangers := [firm for firm in firms if firm not in codes]:
            notes.append(
                f"{tables[role].source}: not used, since no prices or links have this spelling: "
                f"{listing(strangers)}."
            )

    described = tables["firms"].frame if "firms" in tables else pd.DataFrame()
    register = described.reindex(index=pd.Index(codes, name="firm"), columns=FIRM_FIELDS)
    register = register.astype("str").fillna("")
    register["name"] = register["name"].where(register["name"] != "", register.index.to_series())
    register["segment"] = register["segment"].replace("", NO_SEGMENT)
    frames = {role: table.frame for role, table in tables.items() if role != "firms"}
    kinds = {role: table.kinds for role, table in tables.items()}
    return Dataset(name, simulated, Tables(register, frames, kinds, tuple(notes)))


def _firms_in(role: str, frame: pd.DataFrame) -> list[str]:
    if role in BY_FIRM:
        return list(frame.columns)
    if role == "firms":
        return list(frame.index)
    return list(dict.fromkeys(f for column in FIRM_COLUMNS.get(role, ()) for f in frame[column]))
