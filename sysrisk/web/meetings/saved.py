"""Named meetings, kept as small JSON files. One whose data set is out of reach is never shown."""

import threading
from pathlib import Path

from sysrisk import resources, stored
from sysrisk.dataset import store
from sysrisk.errors import InputError
from sysrisk.web.library import Library
from sysrisk.web.meetings.meeting import Meeting, from_file

STORY = "The demo in six views"
_lock = threading.Lock()


def _folder() -> Path:
    return stored.home() / "meetings"


def _path(name: str) -> Path:
    return _folder() / f"{name}.json"


def _names() -> list[str]:
    return sorted((path.stem for path in _folder().glob("[!.]*.json")), key=str.casefold)


def _read(path: Path) -> Meeting:
    return from_file(stored.read_json(path), path.name)


def story() -> Meeting:
    return _read(resources.folder("data") / "demo-meeting.json")


def data_key(library: Library, meeting: Meeting) -> str | None:
    """How an address names its data set; None if this library does not offer it."""
    return next((key for key, name in library.options().items() if name == meeting.data), None)


def within_reach(library: Library) -> tuple[dict[str, Meeting], list[str]]:
    """The meetings by name, and what is wrong with each file that cannot be read."""
    meetings, faults = {}, []
    for name in _names() if library.with_store else ():
        try:
            _check_name(name)
            meetings[name] = _read(_path(name))
        except InputError as error:
            faults.append(str(error))
    told = story()
    # Someone's own file may be called Demo too, and the captions would be false of it.
    if data_key(library, told) != "" or library.get(None).simulated:
        meetings[STORY] = told
    return {n: m for n, m in meetings.items() if data_key(library, m) is not None}, faults


def _check_name(name: str) -> None:
    taken = store.RESERVED.fullmatch(name) or name.casefold() == STORY.casefold()
    if taken or not store.NAME.fullmatch(name):
        rule = "It is reserved" if taken else "Use up to 64 letters, digits, spaces and hyphens"
        raise InputError(f'"{name}" cannot name a meeting. {rule}.')


def save(library: Library, name: str, meeting: Meeting, replaces: str | None = None) -> None:
    """It overwrites only the revision that `replaces` names, so nobody's changes are lost."""
    _check_name(name)
    with _lock:
        if name.casefold() in map(str.casefold, _names()):
            before = within_reach(library)[0].get(name)
            if before is None or replaces is None:
                raise InputError(f'There is already a meeting "{name}". Choose another name.')
            if before.revision != replaces:
                raise InputError(f'"{name}" has changed since you opened it. Choose another name.')
        try:
            stored.make_private(stored.home())
            stored.make_private(_folder())
            stored.write(_path(name), meeting.text.encode())
        except OSError as error:
            raise InputError(f"The meeting cannot be saved ({error.strerror}).") from None


def delete(library: Library, name: str) -> None:
    with _lock:
        if name == STORY or name not in within_reach(library)[0]:
            raise InputError(f'There is no saved meeting "{name}".')
        _path(name).unlink(missing_ok=True)
