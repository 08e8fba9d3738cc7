"""Adding newer data to older."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from sysrisk.core import limits
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, without
from sysrisk.core.words import counted, listing
from sysrisk.dataset import joining
from sysrisk.dataset.contents import Contents, Finding
from sysrisk.dataset.reading.merging import AGREEMENT, join_firms
from sysrisk.dataset.roles import PAIRS, UNDATED

# Values near zero can be revised by any factor.
SIGNED = ("returns", "states", "macro", "rates")


def extended(old: Contents, new: Contents) -> tuple[Contents, list[str]]:
    """The two merged, with the new winning where they overlap; and sentences on what changed."""
    frames, changes = dict(old.frames), []
    # What an earlier update did would otherwise pile up on every result.
    warnings = [*without(old.warnings, Kind.UPDATE), *new.warnings]
    for role, frame in new.frames.items():
        before, source = frames.get(role), new.origins.get(role, role)
        if before is None:
            frames[role] = frame
            changes.append(f"Added {role}.")
        elif role == "firms":
            frames[role] = join_firms(before, frame)
        elif isinstance(frame.index, pd.DatetimeIndex):
            if role == "index":
                frame = _chain_linked(before, frame, new.kinds.get(role, {}))
            frames[role], said = _series(role, before, frame, source)
            warnings += said
            dates, names = (
                len(a) - len(b) for a, b in zip(frames[role].axes, before.axes, strict=True)
            )
            more = f" and {names} new series" if names else ""
            changes += [f"Added {counted(dates, 'date')}{more} to {role}.", *said]
        else:
            frames[role] = _records(role, before, frame)
            changes.append(f"{role} has {counted(len(frames[role]), 'row')}, from {len(before):,}.")
            both = before.merge(frames[role].drop_duplicates(), how="left", indicator=True)
            if lost := int((both["_merge"] == "left_only").sum()):
                said = [_update(source, f"it revises or replaces {counted(lost, 'row')} of {role}")]
                warnings += said
                changes += said

    def superseded(flaw: Finding) -> bool:
        frame = new.frames.get(flaw.role)
        if frame is None or flaw.firm not in frame or flaw.date not in frame.index:
            return False
        # A jump between two dates is gone only if both were given again.
        given = frame[flaw.firm].loc[: flaw.date].notna()
        return bool(given.iloc[-1] and given.sum() > (flaw.kind == "adjustment"))

    flaws = [flaw for flaw in old.flaws if not superseded(flaw)]
    kinds = {
        r: {**old.kinds.get(r, {}), **new.kinds.get(r, {})} for r in {**old.kinds, **new.kinds}
    }
    joined = replace(
        old,
        frames=frames,
        kinds=kinds,
        origins={**new.origins, **old.origins},
        warnings=tuple(dict.fromkeys(warnings)),
        flaws=tuple({flaw.key: flaw for flaw in (*flaws, *new.flaws)}.values()),
        repairs=tuple({fix.key: fix for fix in (*old.repairs, *new.repairs)}.values()),
        readings=tuple(dict.fromkeys([*old.readings, *new.readings])),
        rules=old.rules + new.rules,
        simulated=old.simulated or new.simulated,
        credit=" ".join(dict.fromkeys(filter(None, (old.credit, new.credit)))),
    )
    return joined, changes


def _chain_linked(old: pd.DataFrame, new: pd.DataFrame, chained: Iterable[str]) -> pd.DataFrame:
    """An index that was compounded from 100 goes on from where the old one stood."""
    new = new.copy()
    for name in old.columns.intersection(list(chained)):
        earlier = old[name][old.index < new[name].dropna().index.min()].dropna()
        new[name] *= earlier.iloc[-1] / 100 if len(earlier) else 1
    return new


def _series(
    role: str, old: pd.DataFrame, new: pd.DataFrame, source: str
) -> tuple[pd.DataFrame, list[Note]]:
    dates, names = old.index.union(new.index), old.columns.union(new.columns, sort=False)
    limits.PANEL.check(len(dates) * len(names), f"The {role} with {source}")
    values = old.reindex(index=dates, columns=names).to_numpy(dtype=float, copy=True)
    rebased, revised, unjoined = [], [], []
    for name, series in new.reindex(dates).items():
        held, given = values[:, names.get_loc(name)], series.to_numpy()
        both = np.flatnonzero(~np.isnan(held) & ~np.isnan(given))
        join = joining.Join()
        if role == "prices":
            join = joining.join(*(np.where(side > 0, side, np.nan) for side in (held, given)))
        held *= join.factor
        rebased += [name] * (join.factor != 1)
        unjoined += [name] * join.doubtful
        tolerance = AGREEMENT if join.factor == 1 else joining.ROUNDING
        differ = ~np.isclose(held[both], given[both], tolerance, 0)
        if (
            differ.sum() > max(1, len(both) / 2)
            and role not in SIGNED
            and not join.mends
            and _is_unrelated(held, given, both)
        ):
            raise InputError(
                f"{source}: the {role} of {name} differ widely from those already held, on "
                f"{counted(int(differ.sum()), 'date')}"
                + ", by more than a split or dividend explains" * (role == "prices")
                + ". Check its role and unit. To replace the old data, import it afresh."
            )
        if differ.any():
            revised.append(f"{name} ({int(differ.sum())})")
        np.copyto(held, given, where=~np.isnan(given))
    said = [
        _update(source, text.format(listing(found, 4)))
        for found, text in (
            (rebased, "the earlier prices of {} were rescaled to its new adjustment"),
            (revised, f"it revises the {role} of {{}}"),
            (
                unjoined,
                "the join of the prices of {} is doubtful, and may hold a false return. Download "
                "them again, with a week that overlaps the old ones",
            ),
        )
        if found
    ]
    return pd.DataFrame(values, dates, names, copy=False), said


def _is_unrelated(held: np.ndarray, given: np.ndarray, both: np.ndarray) -> bool:
    sizes = [np.median(np.abs(values[both])) for values in (held, given)]
    return bool(max(sizes) > 5 * min(sizes))


def _records(role: str, old: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    if role in PAIRS:
        # The rows of one date are the whole network.
        replaced = old["date"].isin(new["date"])
        if (old["date"] == UNDATED).any() != (new["date"] == UNDATED).any():
            raise InputError(f"Dated and undated {role} cannot be combined. Give each a date.")
        return pd.concat([old[~replaced], new], ignore_index=True)
    if role == "balance_sheets":
        return pd.concat([old, new]).groupby(["date", "firm"], sort=False).last().reset_index()
    keys = {"crises": ["name"], "mergers": ["date", "lender"]}.get(role, ["facility", "lender"])
    repeated = pd.MultiIndex.from_frame(old[keys]).isin(pd.MultiIndex.from_frame(new[keys]))
    return pd.concat([old[~repeated], new], ignore_index=True)


def _update(source: str, what: str) -> Note:
    return Note(Kind.UPDATE, f"The last update, from {source}: {what}.")
