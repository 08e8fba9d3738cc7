"""Named meetings, kept as small JSON files.

Those on a stored data set lie in its folder, and so share its limit, its renaming and its deletion.
Those on the demo, or on files given to `serve`, lie in one folder and say which data they are of.
"""

from dataclasses import dataclass, replace
from pathlib import Path

from sysrisk.core import resources, stored
from sysrisk.core.errors import InputError
from sysrisk.dataset import store
from sysrisk.web.library import DEMO, Library
from sysrisk.web.meetings.meeting import Meeting, from_file

STORY = "The demo in six views"


@dataclass(frozen=True)
class Saved:
    """`key` is the data set's name in a page's address."""

    name: str
    key: str
    meeting: Meeting


def _folder(library: Library, key: str) -> Path:
    name = library.stored_name(key)
    return (store.folder() / name if name else stored.home()) / "meetings"


def _files(folder: Path) -> list[Path]:
    return sorted(folder.glob("[!.]*.json"), key=lambda path: path.stem.casefold())


def _read(path: Path) -> Meeting:
    return from_file(stored.read_json(path), path.name)


def story() -> Meeting:
    return _read(resources.folder("data") / "demo-meeting.json")


def readable_meetings(library: Library) -> tuple[list[Saved], list[str]]:
    """The meetings, and what is wrong with each file that cannot be read."""
    found, faults, demo_story = [], [], story()
    for key, label in library.options().items():
        name = library.stored_name(key)
        if name and not library.may_read(name):
            continue
        for path in _files(_folder(library, key)) if library.with_store else ():
            try:
                _check_name(path.stem)
                meeting = _read(path)
            except InputError as error:
                faults.append(str(error).replace(str(path), path.name))
                continue
            if name or meeting.data == label:
                found.append(Saved(path.stem, key, replace(meeting, data=label)))
        # A user's own file may also be called Demo, and the story's captions would not fit it.
        if not name and label == demo_story.data and (key == DEMO or library.get(key).simulated):
            found.append(Saved(STORY, key, demo_story))
    return found, list(dict.fromkeys(faults))


def _check_name(name: str) -> None:
    taken = store.RESERVED.fullmatch(name) or name.casefold() == STORY.casefold()
    if taken or not store.NAME.fullmatch(name):
        rule = "It is reserved" if taken else "Use up to 64 letters, digits, spaces and hyphens"
        raise InputError(f'"{name}" cannot name a meeting. {rule}.')


def _find(library: Library, key: str, name: str) -> Meeting | None:
    label = library.options().get(key or "") or library.get(key).name
    matches = (
        s for s in readable_meetings(library)[0] if (s.name, s.meeting.data) == (name, label)
    )
    return next((each.meeting for each in matches), None)


def save(
    library: Library, key: str, name: str, meeting: Meeting, replaces: str | None = None
) -> None:
    """It overwrites only the revision that `replaces` names, so nobody's changes are lost."""
    _check_name(name)
    # The store's own lock, so that the data set is neither renamed nor deleted meanwhile.
    with stored.writing(store.folder()):
        library.get(key)
        folder = _folder(library, key)
        if name.casefold() in (path.stem.casefold() for path in _files(folder)):
            before = _find(library, key, name)
            if before is None or replaces is None:
                raise InputError(f'There is already a meeting "{name}". Choose another name.')
            if before.revision != replaces:
                raise InputError(f'"{name}" has changed since you opened it. Choose another name.')
        stored.write(stored.make_private(folder) / f"{name}.json", meeting.text.encode())


def delete(library: Library, key: str, name: str) -> None:
    with stored.writing(store.folder()):
        if name == STORY or _find(library, key, name) is None:
            raise InputError(f'There is no saved meeting "{name}".')
        (_folder(library, key) / f"{name}.json").unlink(missing_ok=True)
