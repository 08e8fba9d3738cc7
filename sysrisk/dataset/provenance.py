"""The part of a result that says what it rests on."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, TypedDict

import pandas as pd

from sysrisk.core.result import Result
from sysrisk.core.words import listing
from sysrisk.dataset.dataset import Dataset


class Provenance(TypedDict):
    start: pd.Timestamp | None
    as_of: pd.Timestamp | None
    source: str
    simulated: bool
    warnings: tuple[str, ...]
    left_out: pd.DataFrame


def provenance(
    data: Dataset, as_of: pd.Timestamp | None, left_out: Mapping[str, str], warnings: Iterable[str]
) -> Provenance:
    """The fields that all results share. Who was left out is both a table and a warning."""
    firms = pd.Index(
        [firm for firm in data.firms.index if firm in left_out], name="firm", dtype=str
    )
    return Provenance(
        start=data.start,
        as_of=as_of,
        source=data.name,
        simulated=data.simulated,
        warnings=tuple(dict.fromkeys([*explain_absences(left_out), *warnings, *data.warnings])),
        left_out=pd.DataFrame({"reason": [left_out[firm] for firm in firms]}, firms, dtype=str),
    )


def own_warnings(result: Result[Any]) -> list[str]:
    """A result's warnings without those on who was left out, for an analysis that builds on it."""
    return list(result.warnings[result.left_out["reason"].nunique() :])


def absences_in_brief(left_out: Mapping[str, str]) -> str:
    """A few firms with their reasons, for the error when too few are left."""
    return listing((f"{firm} ({why})" for firm, why in left_out.items()), 3)


def absences_of(result: Result[Any]) -> dict[str, str]:
    return {str(firm): reason for firm, reason in result.left_out["reason"].items()}


def explain_absences(left_out: Mapping[str, str]) -> list[str]:
    """One sentence for each reason."""
    by_reason = defaultdict(list)
    for firm, reason in left_out.items():
        by_reason[reason].append(firm)
    return [
        f"{firms[0]} is left out: {reason}."
        if len(firms) == 1
        else f"{listing(firms)} are left out. For each, {reason}."
        for reason, firms in by_reason.items()
    ]
