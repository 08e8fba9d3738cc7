"""The limit of a stored data set to named accounts.

It is a file in the data set's own folder, and so stays through an update, a replacement and a
renaming, and goes with a deletion. Administrators set the limits, so none holds for them.
"""

from collections.abc import Iterable
from pathlib import Path

from sysrisk.access import accounts, audit, caller, files
from sysrisk.access.roles import Role
from sysrisk.core.errors import InputError

FILE = "readers.json"


def keys(folder: Path) -> frozenset[str] | None:
    """The keys of the accounts that may read it; None if all may. A damaged limit admits none."""
    try:
        content = files.read(folder / FILE)
        return None if content is None else frozenset(content["accounts"])
    except (InputError, KeyError, TypeError):
        return frozenset()


def names(folder: Path) -> list[str] | None:
    if (admitted := keys(folder)) is None:
        return None
    return [name for name, account in accounts.everyone().items() if account.key in admitted]


def admits(folder: Path) -> bool:
    asking = caller.current.get()
    if asking is None or asking.role is Role.ADMINISTRATOR:
        return True
    return (admitted := keys(folder)) is None or asking.key in admitted


def write(folder: Path, admitted: Iterable[str] | None) -> None:
    if admitted is None:
        (folder / FILE).unlink(missing_ok=True)
    else:
        files.write(folder / FILE, accounts=sorted(admitted))


def limit(folder: Path, to: Iterable[str] | None) -> None:
    """Limit the data set to the accounts named in `to`. None lifts the limit."""
    admitted = None if to is None else {accounts.named(name).key for name in to}
    with files.writing():
        write(folder, admitted)
    audit.record("limit", data=folder.name, to=described(folder))


def described(folder: Path) -> str:
    if (admitted := names(folder)) is None:
        return "every account"
    return ", ".join([*admitted, "administrators"])
