"""Named data sets, kept as Parquet files beside a manifest.

A data set is whatever its manifest names. Tables are written first, each under the hash of its
bytes, and the manifest is replaced last, so a write that stops anywhere leaves the old data whole.
"""

import itertools
import os
import re
import secrets
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from sysrisk.access import audit
from sysrisk.core import stored
from sysrisk.core.errors import InputError
from sysrisk.core.words import suggest
from sysrisk.dataset.contents import Contents
from sysrisk.dataset.store import manifest

MANIFEST = "manifest.json"
NAME = re.compile(r"[^\W_](?:[\w .-]{0,62}[^\W_])?")
# Windows keeps these for devices.
RESERVED = re.compile(r"demo|(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
# The revision of each data set as this process last read it, or has since written it.
_seen: dict[Path, str] = {}


def folder() -> Path:
    return stored.home() / "datasets"


def holds(name: str) -> bool:
    return bool(NAME.fullmatch(name)) and os.path.isfile(folder() / name / MANIFEST)


def names() -> list[str]:
    try:
        return sorted((path.name for path in folder().iterdir() if holds(path.name)), key=str.lower)
    except OSError:
        return []


def unused_name() -> str:
    taken = {name.casefold() for name in names()}
    offers = (f"My data {number}" if number > 1 else "My data" for number in itertools.count(1))
    return next(name for name in offers if name.casefold() not in taken)


def folder_of(name: str) -> Path:
    if not holds(name):
        raise InputError(f'There is no stored data set "{name}". {suggest(name, names())}')
    return folder() / name


def describe(name: str) -> dict[str, Any]:
    """The data set's manifest."""
    content = stored.read_json(folder_of(name) / MANIFEST)
    stored.check_version(content, manifest.FORMAT_VERSION, f'The data set "{name}"')
    return dict(content)


def overview(listed: Iterable[str]) -> list[dict[str, str]]:
    """A line of text on each of these data sets, from its manifest alone."""
    rows = []
    for name in listed:
        row = dict.fromkeys(("name", "firms", "first", "last", "repairs", "saved", "roles"), "")
        try:
            about = describe(name)
            row |= {key: str(about[key]) for key in ("firms", "first", "last")}
            row |= {"repairs": str(len(about["repairs"])), "saved": about["saved"][:10]}
            row["roles"] = ", ".join(about["tables"]).replace("_", " ")
        except InputError as error:
            row["roles"] = str(error)
        except (KeyError, TypeError):
            row["roles"] = "Its manifest is damaged."
        rows.append(row | {"name": name})
    return rows


def revision(name: str) -> str:
    """A token that changes with every write."""
    try:
        status = (folder_of(name) / MANIFEST).stat()
    except OSError:
        return ""
    return f"{status.st_ino}-{status.st_mtime_ns}-{status.st_size}"


def revision_seen(name: str) -> str:
    """The revision that this process last read or wrote, or else the current one."""
    return _seen.get(folder() / name) or revision(name)


def read(name: str) -> Contents:
    while True:
        before = _seen[folder() / name] = revision(name)
        try:
            return manifest.contents_of(describe(name), folder() / name)
        except manifest.Damaged as error:
            # A writer may have replaced the tables meanwhile.
            if revision(name) == before:
                raise InputError(
                    f'The data set "{name}" is damaged: {error}. Import its files again.'
                ) from None


def check_name(name: str, own: str = "") -> None:
    """Raises unless a new data set can have this name. `own` is the name before a renaming."""
    if not NAME.fullmatch(name) or RESERVED.fullmatch(name):
        raise InputError(
            f'"{name}" cannot name a data set. Use up to 64 letters, digits, spaces, dots and '
            'hyphens, with a letter or digit at each end, and not "demo".'
        )
    for other in names():
        if other.casefold() == name.casefold() and other != own:
            raise InputError(
                f'There is already a data set "{other}". Choose another name, or update or '
                "replace that one."
            )


def write(name: str, contents: Contents, replaces: str | None = None) -> None:
    """`replaces` is the revision that these contents were made from, if the name is taken."""
    with stored.writing(folder()):
        if replaces is None:
            check_name(name)
        else:
            _refuse_newer(name)
            if revision(name) != replaces:
                raise InputError(
                    f'"{name}" was changed by someone else meanwhile, so nothing was saved. Start '
                    "again from what it holds now."
                )
        target = stored.make_private(folder() / name)
        try:
            content = manifest.write_tables(contents, target)
            stored.write(target / MANIFEST, manifest.as_bytes(content))
            stored.sync_folder(folder())
        finally:
            _remove_unused(name)
        if target in _seen:
            _seen[target] = revision(name)
    audit.record("import" if replaces is None else "update", data=name)


def _remove_unused(name: str) -> None:
    """Remove the tables that the manifest does not name: old ones, or those of a failed write."""
    target, needed = folder() / name, set()
    try:
        if (target / MANIFEST).exists():
            needed = {table["file"] for table in describe(name)["tables"].values()}
    except (InputError, KeyError, TypeError, AttributeError):
        return
    for path in (*target.glob("*.parquet"), *target.glob(f"{stored.UNFINISHED}*")):
        if path.name not in needed:
            stored.remove(path)
    with suppress(OSError):
        target.rmdir()


def _refuse_newer(name: str) -> None:
    try:
        content = stored.read_json(folder_of(name) / MANIFEST)
    except InputError:
        return
    if isinstance(content, dict) and "format_version" in content:
        describe(name)


def rename(old: str, new: str) -> None:
    with stored.writing(folder()):
        source = folder_of(old)
        check_name(new, own=old)
        if new.casefold() != old.casefold():
            # What a first import that was cut short may have left.
            stored.remove(folder() / new)
        source.rename(folder() / new)
        stored.sync_folder(folder())
        _seen.pop(folder() / new, None)
    audit.record("rename", data=old, to=new)


def delete(name: str) -> None:
    """It needs no new file or folder, so that it can free a full disk."""
    with stored.writing(folder()):
        binned = folder_of(name).rename(folder() / f"{stored.UNFINISHED}{secrets.token_hex(8)}")
        stored.sync_folder(folder())
        stored.remove(binned)
    audit.record("delete", data=name)
