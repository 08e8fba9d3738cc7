"""Making a Dataset of what was read, and saying what does not fit."""

import difflib

import pandas as pd

from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Notes
from sysrisk.core.words import listing
from sysrisk.dataset import repairs
from sysrisk.dataset.contents import Contents
from sysrisk.dataset.dataset import Dataset, Tables
from sysrisk.dataset.matching import Frames, firm_codes, firms_in
from sysrisk.dataset.roles import FIRM_FIELDS, NO_SEGMENT

SUGGESTED = 8


def assemble(contents: Contents, name: str) -> Dataset:
    frames, origins = contents.frames, contents.origins
    if "prices" in frames and "returns" in frames:
        raise InputError(
            f"Both prices ({origins['prices']}) and returns ({origins['returns']}) are given. "
            "Keep prices or returns."
        )
    codes, notes = firm_codes(frames), Notes(contents.warnings)
    codes += _subsidiaries(frames, codes)
    known = set(codes)
    for role, frame in frames.items():
        named = firms_in(role, frame)
        if codes and (unknown := [firm for firm in named if firm not in known]):
            free = sorted(known - set(named))
            shown = [_with_suggestion(firm, free) for firm in unknown[:SUGGESTED]]
            notes.add(
                Kind.READING,
                f"{origins[role]}: not used, since no prices or links have this spelling: "
                f"{listing([*shown, *unknown[SUGGESTED:]], SUGGESTED)}.",
            )

    described = frames.get("firms", pd.DataFrame())
    register = described.reindex(index=pd.Index(codes, name="firm", dtype=str), columns=FIRM_FIELDS)
    register = register.astype("str").fillna("")
    register["name"] = register["name"].where(register["name"] != "", register.index.to_series())
    register["segment"] = register["segment"].replace("", NO_SEGMENT)
    repaired = repairs.applied(frames, contents.repairs)
    repaired.pop("firms", None)
    return Dataset(name, contents.simulated, Tables(register, repaired, tuple(notes), contents))


def _subsidiaries(frames: Frames, codes: list[str]) -> list[str]:
    """Firms with no prices, but with a parent and balance sheets."""
    if "parent" not in frames.get("firms", ()) or "balance_sheets" not in frames:
        return []
    parents = frames["firms"]["parent"].fillna("")
    reporting = set(frames["balance_sheets"]["firm"]) - set(codes)
    return [str(firm) for firm, parent in parents.items() if parent and firm in reporting]


def _with_suggestion(firm: str, codes: list[str]) -> str:
    by_case = {code.casefold(): code for code in codes}
    close = difflib.get_close_matches(firm.casefold(), by_case, n=1, cutoff=0.75)
    return f"{firm} (is it {by_case[close[0]]}?)" if close else firm
