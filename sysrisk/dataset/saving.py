"""Keeping a Dataset in the store."""

from sysrisk.dataset import store
from sysrisk.dataset.dataset import Dataset, contents_of


def save(data: Dataset, name: str, *, replace: bool = False) -> None:
    """Keep all that was loaded, whatever is selected, so that `load(name)` gives it back.

    `save(load("banks", "march.csv"), "banks", replace=True)` adds new dates to a stored data set.
    That is refused if another process has changed the data set since this one last loaded it.

    >>> sysrisk.save(data, "example")
    >>> sysrisk.load("example")
    <Dataset example: 40 firms, as of 2024-12-31>
    """
    taken = replace and store.holds(name)
    store.write(name, contents_of(data), store.revision_seen(name) if taken else None)
