"""The part of a result that says what it rests on."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, TypedDict

import pandas as pd

from sysrisk.core.notes import Kind, Note, without
from sysrisk.core.result import Backdrop, Result
from sysrisk.core.words import listing
from sysrisk.dataset.dataset import Dataset, with_all_firms


class Provenance(TypedDict):
    start: pd.Timestamp | None
    as_of: pd.Timestamp | None
    source: str
    simulated: bool
    warnings: tuple[Note, ...]
    left_out: pd.DataFrame
    _backdrop: Backdrop


def provenance(
    data: Dataset, as_of: pd.Timestamp | None, left_out: Mapping[str, str], warnings: Iterable[Note]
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
        _backdrop=backdrop_of(data),
    )


def backdrop_of(data: Dataset) -> Backdrop:
    return Backdrop(with_all_firms(data).firms, data.table("crises"), data.simulated)


def own_warnings(result: Result[Any]) -> list[Note]:
    """A result's warnings without those on who was left out, for an analysis that builds on it."""
    return without(result.warnings, Kind.LEFT_OUT)


def absences_in_brief(left_out: Mapping[str, str]) -> str:
    """A few firms with their reasons, for the error when too few are left."""
    return listing((f"{firm} ({why})" for firm, why in left_out.items()), 3)


def absences_of(result: Result[Any]) -> dict[str, str]:
    return {str(firm): reason for firm, reason in result.left_out["reason"].items()}


def explain_absences(left_out: Mapping[str, str]) -> list[Note]:
    """One sentence for each reason."""
    by_reason = defaultdict(list)
    for firm, reason in left_out.items():
        by_reason[reason].append(firm)
    return [
        Note(Kind.LEFT_OUT, f"{listing(firms)} {verb} {reason}.", firms)
        for reason, firms in by_reason.items()
        for verb in ["is left out:" if len(firms) == 1 else "are left out. For each,"]
    ]
