"""Giving each firm one spelling across the tables of a data set."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd

from sysrisk.core.notes import Kind, Notes
from sysrisk.core.words import listing
from sysrisk.dataset.contents import Contents
from sysrisk.dataset.reading.merging import AGREEMENT
from sysrisk.dataset.roles import BY_FIRM, FIRM_COLUMNS, UNDATED
from sysrisk.dataset.spelling import Matcher, bare, may_be_same

Frames = Mapping[str, pd.DataFrame]


def firms_in(role: str, frame: pd.DataFrame) -> list[str]:
    if role in BY_FIRM:
        return list(frame.columns)
    if role == "firms":
        return list(frame.index)
    columns = FIRM_COLUMNS.get(role, ())
    return list(dict.fromkeys(firm for column in columns for firm in frame[column].unique()))


def firm_codes(frames: Frames) -> list[str]:
    """The firms that a data set is about."""
    named = {role: firms_in(role, frame) for role, frame in frames.items()}
    market = named.get("prices") or named.get("returns") or []
    networked = [*named.get("links", []), *named.get("exposures", [])]
    if not (market or networked) and "loans" in frames:
        return _lenders(frames["loans"], frames.get("mergers"))
    # With no prices to say who exists, a firm that has a score needs no link.
    scored = [*named.get("scores", []), *named.get("ratings", [])] if networked else []
    return list(dict.fromkeys([*market, *networked, *([] if market else scored)]))


def _lenders(loans: pd.DataFrame, mergers: pd.DataFrame | None) -> list[str]:
    """The lenders and their parents, leaving out names that are only aliases."""
    names = list(loans["lender"].unique())
    if mergers is None:
        return names
    mergers = mergers[mergers["lender"] != mergers["parent"]]
    aliases = set(mergers.loc[mergers["date"] == UNDATED, "lender"])
    return [name for name in dict.fromkeys([*names, *mergers["parent"]]) if name not in aliases]


def with_one_spelling(contents: Contents, earlier: Frames) -> Contents:
    """Firms are spelt as in the `earlier` tables, or else as in the prices."""
    frames, warnings = dict(contents.frames), Notes(contents.warnings)
    renamed: dict[str, dict[str, str]] = {}
    for role in frames.keys() & BY_FIRM:
        frames[role], notes = _with_twins_joined(frames[role], contents.origins[role])
        warnings += notes
    codes, aliases = firm_codes(earlier), _aliases(earlier.get("firms"), {})
    leading = [role for role in ("prices", "returns", "links", "exposures") if role in frames][:1]
    for role in dict.fromkeys([*leading, *(["firms"] if "firms" in frames else []), *frames]):
        frame = frames[role]
        renames = Matcher(codes, aliases).renames(firms_in(role, frame))
        if role == "firms":
            renames |= _by_full_name(frame, codes, renames)
            aliases |= _aliases(frame, renames)
        if renames:
            frames[role], renamed[role] = _renamed(role, frame, renames), renames
            pairs = listing((f"{old} is {new}" for old, new in renames.items()), 4)
            warnings.add(Kind.READING, f"{contents.origins[role]}: matched by spelling: {pairs}.")
        if role in leading:
            codes = list(dict.fromkeys([*codes, *firms_in(role, frames[role])]))
    flaws = tuple(
        replace(flaw, firm=renamed.get(flaw.role, {}).get(flaw.firm, flaw.firm))
        for flaw in contents.flaws
    )
    return replace(contents, frames=frames, warnings=tuple(warnings), flaws=flaws)


def _by_full_name(firms: pd.DataFrame, codes: list[str], renames: dict[str, str]) -> dict[str, str]:
    """For prices that are headed by names, beside a list of firms that is keyed by codes."""
    taken = {*firms.index, *renames.values()}
    matcher, placed = Matcher(code for code in codes if code not in taken), {*codes, *renames}
    by_code = defaultdict(list)
    for name, firm in _aliases(firms, {}).items():
        if firm not in placed and (code := matcher.find(name)):
            by_code[code].append(firm)
    return {found[0]: code for code, found in by_code.items() if len(found) == 1}


def _aliases(firms: pd.DataFrame | None, renames: dict[str, str]) -> dict[str, str]:
    if firms is None:
        return {}
    names = firms["name"].drop_duplicates(keep=False) if "name" in firms else pd.Series()
    return renames | {
        name: renames.get(str(firm), str(firm)) for firm, name in names.items() if name
    }


def _renamed(role: str, frame: pd.DataFrame, renames: dict[str, str]) -> pd.DataFrame:
    if role in BY_FIRM:
        return frame.rename(columns=renames)
    if role == "firms":
        return frame.rename(index=renames)
    return frame.assign(**{column: frame[column].replace(renames) for column in FIRM_COLUMNS[role]})


def _with_twins_joined(frame: pd.DataFrame, origin: str) -> tuple[pd.DataFrame, Notes]:
    """Two spellings in one table are joined only if their values agree."""
    groups = defaultdict(list)
    for name in frame.columns:
        groups[bare(name)[0]].append(name)
    notes = Notes()
    for first, second in (pair for names in groups.values() for pair in combinations(names[:5], 2)):
        if first not in frame or second not in frame or not may_be_same(first, second):
            continue
        both = frame[[first, second]].dropna()
        agree = np.allclose(both[first], both[second], AGREEMENT, 0)
        if agree and (len(both) >= 3 or first.casefold() == second.casefold()):
            joined = frame[first].fillna(frame[second])
            frame = frame.drop(columns=second)
            frame[first] = joined
            notes.add(Kind.READING, f"{origin}: matched by spelling: {second} is {first}.")
        else:
            notes.add(
                Kind.DOUBTFUL,
                f"{origin}: {first} and {second} may be one firm, but their values do not show it, "
                "so both count. Rename or ignore one.",
            )
    return frame, notes
