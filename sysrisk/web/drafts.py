"""Changes that are not saved yet.

A draft never changes: each edit makes a new one under a new key. The key is in the address, so the
browser's Back button undoes an edit.
"""

import secrets
import threading
from collections import OrderedDict, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from sysrisk.access import caller
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Note
from sysrisk.dataset.checks.repairing import with_repairs
from sysrisk.dataset.contents import Contents, Finding
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.reading.mapping import Rules

KEPT = 1000


@dataclass(frozen=True)
class Draft:
    """`files` are added to `base`, if there is one. `name` and `revision` are the base's in the
    store. `accepted` says by key whether a repair is accepted. `labels` holds edited names and
    segments, by (firm, column)."""

    base: Dataset | None
    name: str = ""
    revision: str | None = None
    files: tuple[Path, ...] = ()
    rules: Rules = field(default_factory=Rules)
    accepted: Mapping[str, bool] = field(default_factory=dict)
    labels: Mapping[tuple[str, str], str] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()

    def applied(self, contents: Contents, findings: list[Finding]) -> Contents:
        for choice in (True, False):
            chosen = [f for f in findings if self.accepted.get(f.key) is choice]
            contents = with_repairs(contents, chosen, choice)
        if not self.labels:
            return contents
        blank = pd.DataFrame(index=pd.Index([], name="firm", dtype=str))
        firms = contents.frames.get("firms", blank)
        named, fields = (list(dict.fromkeys(part)) for part in zip(*self.labels, strict=True))
        firms = firms.reindex(
            index=firms.index.union(named, sort=False).rename("firm"),
            columns=firms.columns.union(fields, sort=False),
        ).astype("str")
        for (firm, column), text in self.labels.items():
            firms.at[firm, column] = text
        return replace(
            contents,
            frames={**contents.frames, "firms": firms.fillna("")},
            origins={"firms": "the Data page", **contents.origins},
            warnings=tuple(dict.fromkeys([*contents.warnings, *self.notes])),
        )


class Drafts:
    """Each account has its own, so a link to a draft opens for nobody else."""

    def __init__(self) -> None:
        self._drafts: defaultdict[str, OrderedDict[str, Draft]] = defaultdict(OrderedDict)
        self._lock = threading.Lock()

    def add(self, draft: Draft) -> str:
        key = secrets.token_hex(8)
        with self._lock:
            own = self._drafts[caller.of_request().key]
            own[key] = draft
            while len(own) > KEPT:
                own.popitem(last=False)
        return key

    def get(self, key: str) -> Draft:
        with self._lock:
            draft = self._drafts[caller.of_request().key].get(key)
        if draft is None or not all(path.exists() for path in draft.files):
            raise InputError(
                "These changes are no longer open: they were saved or discarded, the server was "
                "restarted, or they are someone else's."
            )
        return draft
