"""A small part of the demo, with names that a browser or a spreadsheet would like to interpret."""

import sysrisk
from sysrisk.dataset.dataset import contents_of

TAGGED, FORMULA = "<b>A&B</b>", "=2+3"
FIRMS = ["MERI", "HARB", "NORT", "CROW", "ALDE", "BRID"]
RENAMED = {
    "MERI": TAGGED,
    "HARB": FORMULA,
    "Meridane Bank": f"{TAGGED} Bank",
    "Harbourgate Bank": f"{FORMULA} Bank",
    "Large banks": f"{TAGGED} segment",
    "Regional banks": f"{FORMULA} segment",
    "MARKET": f"{TAGGED} index",
    "VOLATILITY": f"{TAGGED} state",
    "OIL": f"{FORMULA} oil",
}


def write(folder, demo):
    """One file for each role. Everything from 2019 on, which holds one crisis."""
    others = list(demo.firms.index.difference(FIRMS))
    for role, frame in contents_of(demo).frames.items():
        table = frame.reset_index(drop=frame.index.name is None)
        table = table.drop(columns=[*others, "FUNDING_SPREAD", "YIELD_SLOPE"], errors="ignore")
        table = table[~table.isin(others).any(axis=1)]
        if role == "crises":
            table["name"] = [f"{FORMULA} crisis", f"{TAGGED} crisis"]
        elif "date" in table:
            table = table[table["date"] >= "2019"]
        table.replace(RENAMED).rename(columns=RENAMED).to_csv(folder / f"{role}.csv", index=False)
    return sysrisk.load(folder)
