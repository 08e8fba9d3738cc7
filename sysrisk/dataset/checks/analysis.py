"""What is loaded, whether it can be trusted, and accepting repairs."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sysrisk.core.errors import InputError
from sysrisk.core.result import Result
from sysrisk.core.settings import Settings
from sysrisk.core.words import split_names, suggest
from sysrisk.dataset import repairs
from sysrisk.dataset.assembly import assemble
from sysrisk.dataset.checks.findings import KINDS, findings
from sysrisk.dataset.contents import Contents, Finding
from sysrisk.dataset.dataset import Dataset, as_read, contents_of
from sysrisk.dataset.provenance import provenance
from sysrisk.dataset.roles import BY_FIRM, BY_VARIABLE, ROLES, UNDATED
from sysrisk.dataset.spelling import Matcher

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
    """What was read, and what is doubtful in it. With `prices=False` that table is left empty."""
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


def repair(
    data: Dataset,
    kinds: Iterable[str] | str = "spike",
    *,
    firms: Iterable[str] | str | None = None,
    on: Iterable[str] | str | None = None,
    undo: bool = False,
) -> Dataset:
    """The same selection with repairs accepted, or with `undo` taken back.

    `kinds` are kinds of finding, or "all". `firms` and the dates `on` narrow them.
    """

    def listed(names: Iterable[str] | str) -> tuple[str, ...]:
        return split_names(names) if isinstance(names, str) else tuple(map(str, names))

    wanted = {kind.lower().replace("-", "_") for kind in listed(kinds)}
    for kind in wanted - {*KINDS, "all"}:
        raise InputError(f'"{kind}" is not a kind of finding. {suggest(kind, [*KINDS, "all"])}')
    whole = assemble(contents_of(data), data.name)
    found = [f for f in findings(whole) if f.action and wanted & {f.kind, "all"}]
    if firms is not None:
        known = [*whole.firms.index, *(finding.firm for finding in found)]
        codes = {name: Matcher(known).find(name) for name in listed(firms)}
        for name in (name for name, code in codes.items() if code is None):
            raise InputError(f'There is no firm "{name}". {suggest(name, known)}')
        found = [finding for finding in found if finding.firm in codes.values()]
    if on is not None:
        days = {day[:10] for day in listed(on)}
        found = [finding for finding in found if f"{finding.date:%Y-%m-%d}" in days]
        for day in days - {f"{finding.date:%Y-%m-%d}" for finding in found}:
            raise InputError(f"No such finding has a repair on {day}.")
    changed = assemble(with_repairs(contents_of(data), found, accepted=not undo), data.name)
    return changed.select(firms=data.firms.index, start=data.start, end=data.end)


def with_repairs(contents: Contents, found: Iterable[Finding], accepted: bool) -> Contents:
    chosen = {finding.key: finding for finding in found if finding.action}
    others = [repair for repair in contents.repairs if repair.key not in chosen]
    return replace(contents, repairs=(*others, *(chosen.values() if accepted else ())))


def with_repairs_rechecked(contents: Contents) -> tuple[Contents, list[str]]:
    """After an update, a repair stays only if its finding does: the vendor may have mended it."""
    if not contents.repairs:
        return contents, []
    found = {f.key: f for f in findings(assemble(replace(contents, repairs=()), ""))}
    found = {key: finding for key, finding in found.items() if finding.action}
    kept = [found[repair.key] for repair in contents.repairs if repair.key in found]
    if not _still_in_percent(contents):
        accepted = {repair.key: repair.until for repair in contents.repairs}
        kept = [replace(f, until=accepted[f.key]) if f.action == "scale" else f for f in kept]
    gone = [f"{r.firm} ({r.date:%Y-%m-%d})" for r in contents.repairs if r.key not in found]
    said = [f"No longer needed, and withdrawn: the repair of {name}." for name in gone]
    return replace(contents, repairs=tuple(kept)), said


def _still_in_percent(contents: Contents) -> bool:
    """Whether the returns that came after those repaired are as large as they."""
    before, after = [], []
    for repair in (r for r in contents.repairs if r.action == "scale" and r.role == "returns"):
        sizes = contents.frames["returns"][repair.firm].loc[repair.date :].dropna().abs()
        before += sizes[sizes.index <= repair.until].tolist()
        after += sizes[sizes.index > repair.until].tolist()
    return not after or bool(np.mean(after) > np.mean(before) / 10)
