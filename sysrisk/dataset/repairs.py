"""Applying accepted repairs. The tables as read are kept, so any repair can be taken back."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from sysrisk.core.arrays import Floats
from sysrisk.dataset.contents import Finding
from sysrisk.dataset.roles import BALANCE_FIELDS


def applied(
    frames: Mapping[str, pd.DataFrame], repairs: Iterable[Finding]
) -> dict[str, pd.DataFrame]:
    by_role = defaultdict(list)
    # A value is set in the unit it was read in, so before any rescaling.
    for repair in sorted(repairs, key=lambda repair: (repair.action != "set", repair.key)):
        by_role[repair.role].append(repair)
    repaired = dict(frames)
    for role, found in by_role.items():
        if role in BALANCE_FIELDS:
            repaired["balance_sheets"] = _in_statements(repaired["balance_sheets"], role, found)
            continue
        frame = frames[role]
        values = frame.to_numpy(dtype=float, copy=True)
        for repair in found:
            _apply(repair, values[:, frame.columns.get_loc(repair.firm)], frame.index)
        repaired[role] = pd.DataFrame(values, frame.index, frame.columns, copy=False)
    return repaired


def _in_statements(frame: pd.DataFrame, item: str, repairs: list[Finding]) -> pd.DataFrame:
    values = frame[item].to_numpy(dtype=float, copy=True)
    for repair in repairs:
        rows = (frame["firm"] == repair.firm).to_numpy()
        own = values[rows]
        _apply(repair, own, pd.Index(frame["date"][rows]))
        values[rows] = own
    return frame.assign(**{item: values})


def _apply(repair: Finding, values: Floats, dates: pd.Index) -> None:
    within = (dates >= repair.date) & (dates <= repair.until)
    if repair.action == "remove":
        values[within] = np.nan
    elif repair.action == "set":
        values[within] = repair.value
    elif repair.action == "scale":
        values[within] *= repair.value
    elif repair.action == "scale_before":
        values[dates < repair.date] *= repair.value
    elif repair.action == "fold":
        rows = np.flatnonzero(within)
        # `value` marks simple returns, which compound where log returns add.
        total = np.nanprod(1 + values[rows]) - 1 if repair.value else np.nansum(values[rows])
        values[rows] = np.nan
        values[rows[-1]] = total


def described(repair: Finding) -> str:
    """The repair as an instruction, such as "Remove this value"; "" if there is none."""
    if repair.kind == "duplicate_column":
        return "Leave the copy out" if repair.action else ""
    several = repair.until > repair.date
    size = f"{repair.value:.4g}" if repair.value >= 1 else f"{1 / (repair.value or 1):.4g}"
    scale = f"{'Multiply' if repair.value >= 1 else 'Divide'} {{}} by {size}"
    return {
        "remove": "Remove these values" if several else "Remove this value",
        "set": f"Use the later one, {repair.value:.10g}",
        "scale": scale.format("these values"),
        "scale_before": scale.format("earlier values"),
        "fold": "Join the returns into one",
    }.get(repair.action, "")
