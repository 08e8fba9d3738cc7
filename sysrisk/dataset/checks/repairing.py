"""Accepting repairs, and taking them back."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from sysrisk.core.errors import InputError
from sysrisk.core.words import split_names, suggest
from sysrisk.dataset.assembly import assemble
from sysrisk.dataset.checks.findings import KINDS, findings
from sysrisk.dataset.contents import Contents, Finding
from sysrisk.dataset.dataset import Dataset, contents_of
from sysrisk.dataset.spelling import Matcher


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

    >>> sysrisk.repair(data, kinds=["spike", "split"], firms="MERI")
    <Dataset Demo: 8 firms, as of 2016-12-30>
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
    """Whether the returns added after a percent repair are in percent too."""
    before, after = [], []
    for repair in (r for r in contents.repairs if r.action == "scale" and r.role == "returns"):
        sizes = contents.frames["returns"][repair.firm].loc[repair.date :].dropna().abs()
        before += sizes[sizes.index <= repair.until].tolist()
        after += sizes[sizes.index > repair.until].tolist()
    return not after or bool(np.mean(after) > np.mean(before) / 10)
