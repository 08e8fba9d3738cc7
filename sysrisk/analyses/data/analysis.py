"""What is loaded, and whether it can be trusted."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sysrisk.core.result import Result
from sysrisk.core.settings import Settings
from sysrisk.dataset import repairs
from sysrisk.dataset.checks.findings import findings
from sysrisk.dataset.contents import Contents
from sysrisk.dataset.dataset import Dataset, as_read, contents_of
from sysrisk.dataset.provenance import provenance
from sysrisk.dataset.roles import BY_FIRM, BY_VARIABLE, ROLES, UNDATED

FINDING_COLUMNS = ("firm", "date", "kind", "message", "role", "until", "repair", "accepted")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class CheckResult(Result[Settings]):
    """`firms` and `prices` are as read, before any repair; `prices` has `return` in place of
    `price` for returns. With no firms in the data, they hold its variables instead."""

    firms: pd.DataFrame
    findings: pd.DataFrame
    prices: pd.DataFrame
    roles: pd.DataFrame
    files: pd.DataFrame


def check(data: Dataset, *, prices: bool = True) -> CheckResult:
    """What was read, and what is doubtful in it. With `prices=False` that table is left empty.

    >>> sysrisk.check(data).findings.empty
    True
    """
    role, table = main_series(data)
    table = table.loc[data.start :]
    present = table.notna() if role != "prices" else table > 0
    some = present.any()
    firms = pd.DataFrame(
        {
            "first": present.idxmax().where(some) if len(table) else pd.NaT,
            "last": present[::-1].idxmax().where(some) if len(table) else pd.NaT,
            "observations": present.sum(),
        },
        table.columns,
    ).rename_axis("firm")
    return CheckResult(
        firms=firms,
        findings=findings_table(data),
        prices=_long(
            table if prices else table.iloc[:0], "return" if role == "returns" else "price"
        ),
        roles=roles_table(data),
        files=_files(contents_of(data)),
        settings=Settings(),
        **provenance(data, data.as_of, {}, []),
    )


def main_series(data: Dataset) -> tuple[str, pd.DataFrame]:
    """The selected firms' prices or returns as read; with no firms, all the variables."""
    firms = data.firms.index
    blank = pd.DataFrame(index=data.dates[:0], columns=firms, dtype=float)
    for role in ("prices", "returns"):
        if (table := as_read(data, role)) is not None:
            return role, table.reindex(columns=firms)
    others = [table for role in BY_VARIABLE if (table := as_read(data, role)) is not None]
    if len(firms) or not others:
        return "", blank
    joined = pd.concat(others, axis=1, sort=True)
    return "", joined.loc[:, ~joined.columns.duplicated()]


def _long(table: pd.DataFrame, heading: str) -> pd.DataFrame:
    values = table.to_numpy(dtype=float)
    rows, columns = np.nonzero(~np.isnan(values))
    return pd.DataFrame(
        {"date": table.index[rows], "firm": table.columns[columns], heading: values[rows, columns]}
    )


def findings_table(data: Dataset) -> pd.DataFrame:
    accepted = {repair.key for repair in contents_of(data).repairs}
    rows = [
        (
            f.firm,
            f.date,
            f.kind,
            f.message,
            f.role,
            f.until,
            repairs.described(f),
            f.key in accepted,
        )
        for f in findings(data)
    ]
    frame = pd.DataFrame(rows, columns=FINDING_COLUMNS)
    return frame.astype({"date": "datetime64[ns]", "until": "datetime64[ns]", "accepted": bool})


def roles_table(data: Dataset) -> pd.DataFrame:
    rows = []
    for role in ROLES:
        if (table := as_read(data, role)) is None:
            continue
        series = role in (*BY_FIRM, *BY_VARIABLE)
        dates = table.index if series else table.get("date", table.get("start", pd.Series()))
        dates = pd.DatetimeIndex([] if role == "firms" else dates).difference([UNDATED])
        source = contents_of(data).origins.get(role, "")
        rows.append(
            (role, table.shape[1] if series else None, len(table), dates.min(), dates.max(), source)
        )
    columns = ["role", "series", "rows", "first", "last", "source"]
    return pd.DataFrame(rows, columns=columns).astype({"series": "Int64"}).set_index("role")


def _files(contents: Contents) -> pd.DataFrame:
    rows = [
        (
            reading.source,
            reading.layout,
            reading.rows,
            ", ".join(f"{n} {r}" for r, n in Counter(c.role for c in reading.columns).items() if r),
            "; ".join(reading.remarks),
            reading.sha256,
        )
        for reading in contents.readings
    ]
    return pd.DataFrame(rows, columns=["file", "layout", "rows", "columns", "remarks", "sha256"])
