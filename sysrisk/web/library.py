"""The data sets that an address can name, and who may open them.

Every page, job and download starts from `Library.get`, and a result is found by the data that it
came from. So a caller who is refused here reaches neither the data nor a cached result.
"""

import os
import threading
from collections.abc import Sequence
from functools import lru_cache

from sysrisk.access import caller, readers
from sysrisk.access.roles import Role
from sysrisk.core.errors import InputError
from sysrisk.core.words import suggest
from sysrisk.dataset import store
from sysrisk.dataset.assembly import assemble
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.loading import load
from sysrisk.web.drafts import Drafts

DEMO = "demo"


class Library:
    """`served` is what an address that names none gets: a Dataset, or a stored name.

    Without `with_store`, nothing stored can be opened and nothing can be imported. Once it is
    `guarded`, nothing opens outside a signed-in request. `source` is the command line's words for
    what is served.
    """

    def __init__(
        self, served: Dataset | str, with_store: bool = False, source: Sequence[str] = ()
    ) -> None:
        self.served = served
        self._source = tuple(source)
        self.with_store = with_store
        self.guarded = False
        self.private_imports = False
        self.drafts = Drafts()
        self._lock = threading.Lock()

    def allows(self, role: Role) -> bool:
        return not self.guarded or caller.of_request().role >= role

    def may_change(self, role: Role = Role.ANALYST) -> bool:
        """Whether to offer the controls that change the store and take this role."""
        return self.with_store and self.allows(role)

    def may_read(self, name: str) -> bool:
        return (
            self.allows(Role.VIEWER) and store.holds(name) and readers.admits(store.folder() / name)
        )

    def names(self) -> list[str]:
        """The stored data sets that the caller may read."""
        return list(filter(self.may_read, store.names())) if self.with_store else []

    def stored_name(self, name: str | None) -> str:
        """The name in the store of what this address shows; "" if it is not from there."""
        name = name or (self.served if isinstance(self.served, str) else "")
        return name if self.with_store and name != DEMO else ""

    def source(self, name: str | None) -> tuple[str, ...]:
        """The command-line arguments that load this data set. A shared server hides its paths."""
        if stored := self.stored_name(name):
            return (stored,)
        if name == DEMO or self._source == (DEMO,):
            return (DEMO,)
        return () if self.guarded else self._source

    def get(self, name: str | None) -> Dataset:
        if not self.allows(Role.VIEWER):
            raise InputError("Data can be opened only for someone who is signed in.")
        data = self._find(name)
        caller.of_request().opened.add(data.name)
        return data

    def _find(self, asked: str | None) -> Dataset:
        if not asked and isinstance(self.served, Dataset):
            return self.served
        if not self.with_store:
            raise InputError("This server shows only the data that it was started with.")
        name = self.stored_name(asked)
        if name and not self.may_read(name):
            if self.guarded and not asked:
                raise InputError("This server's usual data set is not open to you. Choose another.")
            # One message for missing and for limited, so that it does not reveal which names exist.
            there = f'"{name}" that is open to you' if self.guarded else f'"{name}"'
            raise InputError(f"There is no stored data set {there}. {suggest(name, self.names())}")
        # Loaded once under the lock, since Datasets from two loads would not share results.
        with self._lock:
            return _load_stored(name, store.revision(name)) if name else _demo()

    def options(self) -> dict[str, str]:
        """The data sets' labels by their name in an address, where "" is the served one."""
        served = self.served if isinstance(self.served, str) else self.served.name
        if not self.with_store:
            return {"": served}
        if self.guarded and isinstance(self.served, str) and not self.may_read(served):
            served = "Choose a data set"
        others = {name: name for name in self.names() if name != self.served}
        return {"": served, **others, **({} if served == "Demo" else {DEMO: "Demo"})}


def name_to_serve(sources: Sequence[str], changed: bool = False, guarded: bool = False) -> str:
    """A stored data set is served by its name, so that changes to it show and its limit holds."""
    held = [name for name in sources if store.holds(name) and not os.path.exists(name)]
    if len(held) == len(sources) == 1 and not changed:
        return held[0]
    if held and guarded:
        raise InputError(
            f'With a sign-in, "{held[0]}" can be served only alone and as it is stored, or a limit '
            "on it would not hold. Import the combination under a name, and serve that."
        )
    return ""


@lru_cache(maxsize=4)
def _load_stored(name: str, _revision: str) -> Dataset:
    return assemble(store.read(name), name)


@lru_cache(maxsize=1)
def _demo() -> Dataset:
    return load(DEMO)
