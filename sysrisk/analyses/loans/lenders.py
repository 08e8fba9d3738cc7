"""Who a lender's name stands for: a firm of the data, an alias, or a parent after a merger."""

import numpy as np
import pandas as pd

from sysrisk.core.arrays import Integers
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Notes
from sysrisk.core.words import listing
from sysrisk.dataset.dataset import Dataset, with_all_firms
from sysrisk.dataset.roles import UNDATED
from sysrisk.dataset.spelling import Matcher


class Lenders:
    """`row_lenders` gives, for each row of the loans, its lender's place in `names`."""

    def __init__(self, data: Dataset, written: pd.Series) -> None:
        mergers = data.select(end=data.as_of).table("mergers")
        if mergers is None:
            mergers = pd.DataFrame({"date": UNDATED, "lender": [], "parent": []})
        firms = with_all_firms(data).firms
        by_name = {
            name: str(firm) for firm, name in firms["name"].drop_duplicates(keep=False).items()
        }
        matcher = Matcher(firms.index, by_name)
        spellings = dict.fromkeys([*written.unique(), *mergers["lender"], *mergers["parent"]])
        meant = {name: matcher.find(name) or name for name in spellings}
        self.names = pd.Index(list(dict.fromkeys(meant.values())), name="lender")

        def places(names: pd.Series) -> Integers:
            return self.names.get_indexer(pd.Index(names.map(meant), dtype=self.names.dtype))

        mergers = mergers.sort_values("date", kind="stable")
        self._dates = mergers["date"].to_numpy(dtype="M8[ns]")
        self._moves = places(mergers["lender"]), places(mergers["parent"])
        self.row_lenders = self.owners(UNDATED)[places(written)]
        matched = [f"{n} is {code}" for n, code in meant.items() if n != code and n not in by_name]
        self.warnings = Notes()
        if matched:
            self.warnings.add(Kind.READING, f"Lenders matched by spelling: {listing(matched, 4)}.")
        lending = {meant[name] for name in (*written.unique(), *mergers["parent"])}
        if idle := listing((name for name in mergers["lender"] if meant[name] not in lending), 4):
            self.warnings.add(Kind.READING, f"The mergers name lenders that have no loan: {idle}.")

    def owners(self, date: pd.Timestamp) -> Integers:
        """For each name, the place of its ultimate parent on `date`. A later row overrides."""
        known = np.searchsorted(self._dates, date.to_datetime64(), "right")
        parents = np.arange(len(self.names))
        for lender, parent in zip(*(side[:known] for side in self._moves), strict=True):
            parents[lender] = parent
        owners = parents
        for _ in range(len(parents).bit_length()):
            owners = owners[owners]
        if len(circling := np.unique(owners[parents[owners] != owners])):
            raise InputError(
                f"The mergers run in a circle, through {listing(self.names[circling], 4)}. Give "
                "each lender one chain of parents. A lender as its own parent ends a merger."
            )
        return owners

    def named(self, date: pd.Timestamp) -> pd.Index:
        """Those that have signed a loan, or own one that has."""
        return self.names[np.union1d(self.row_lenders, self.owners(date)[self.row_lenders])]
