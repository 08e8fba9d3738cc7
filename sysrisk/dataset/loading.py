"""Finding out what each source holds, and reading it."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from sysrisk.dataset import demo, files, toolbox
from sysrisk.dataset.assembly import assemble
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.roles import READERS, Table
from sysrisk.dataset.sheet import Sheet, as_key
from sysrisk.errors import InputError
from sysrisk.words import listing, suggest

Source = str | os.PathLike[str]
Found = Iterator[tuple[str, Table]]


def load(*sources: Source, **roles: Source | pd.DataFrame) -> Dataset:
    """Read and combine data.

    A source is "demo", a folder of files named by role, one such file, a workbook, or
    "ROLE=PATH". A keyword names a role and gives its path or its pandas frame:

        sysrisk.load("banks.xlsx", macro="fred_md.csv")
    """
    if not sources and not roles:
        raise InputError('Nothing to load. Give a file, a folder or "demo".')
    found: list[tuple[str, Table]] = []
    names: list[str] = []
    notes: list[str] = []
    for source in sources:
        role, equals, rest = os.fspath(source).partition("=")
        path = Path(source).expanduser()
        if source == "demo":
            found += [(role, _read_role(role, frame)) for role, frame in demo.simulate().items()]
            names.append("Demo")
        elif equals and re.fullmatch(r"[\w -]+", role) and not path.exists():
            found.append((as_key(role), _read_role(as_key(role), rest)))
            names.append(Path(rest).stem)
        else:
            found += _read_path(path, notes)
            names.append(path.resolve().stem)
    for role, given in roles.items():
        found.append((role, _read_role(role, given)))

    tables: dict[str, Table] = {}
    for role, table in found:
        if role in tables:
            raise InputError(
                f"{role} is given twice, by {tables[role].source} and by {table.source}. Keep one."
            )
        tables[role] = table
    return assemble(tables, " + ".join(names) or "Data", "demo" in sources, notes)


def _existing(path: Path) -> Path:
    if not path.exists():
        raise InputError(f"{path}: there is no such file or folder.")
    return path


def _read_role(role: str, given: Source | pd.DataFrame) -> Table:
    if role not in READERS:
        raise InputError(f'"{role}" is not a role. {suggest(role, READERS)}')
    if isinstance(given, pd.DataFrame):
        return READERS[role](Sheet.from_frame(f"the {role} frame", given))
    path = _existing(Path(given).expanduser())
    if path.is_dir():
        raise InputError(f"{path}: this is a folder. Give {role} as one file.")
    if path.suffix.lower() not in files.WORKBOOK_SUFFIXES:
        return READERS[role](files.read_text(path))
    book = files.read_workbook(path)
    matching = [name for name in book if len(book) == 1 or as_key(name) == role]
    if not matching:
        raise InputError(f'{path.name}: no sheet is named "{role}". Found {listing(book)}.')
    return READERS[role](files.workbook_sheet(path, matching[0], book[matching[0]]))


def _has_role(path: Path) -> bool:
    readable = path.suffix.lower() in files.TEXT_SUFFIXES | files.WORKBOOK_SUFFIXES
    return readable and as_key(path.stem) in READERS


def _read_path(path: Path, notes: list[str]) -> Found:
    if _existing(path).is_dir():
        yield from _read_folder(path, notes)
    elif _has_role(path):
        yield as_key(path.stem), _read_role(as_key(path.stem), path)
    elif path.suffix.lower() in files.WORKBOOK_SUFFIXES:
        yield from _read_workbook(path, notes)
    else:
        raise InputError(
            f"{path.name}: its name does not say what it holds. Name a CSV file after its role, or "
            f"give the role, as in prices={path}. Roles: {listing(READERS, 20)}."
        )


def _read_folder(folder: Path, notes: list[str]) -> Found:
    entries = sorted(path for path in folder.iterdir() if not path.name.startswith((".", "~$")))
    if not any(map(_has_role, entries)):
        raise InputError(
            f"{folder}: no file is named after a role, such as prices.csv. "
            f"Roles: {listing(READERS, 20)}."
        )
    if others := [path.name for path in entries if not _has_role(path)]:
        notes.append(f"Not read, because not named after a role: {listing(others)}.")
    for path in filter(_has_role, entries):
        yield from _read_path(path, notes)


def _read_workbook(path: Path, notes: list[str]) -> Found:
    book = files.read_workbook(path)
    from_toolbox = "Shares" in book
    sheets = {
        name: files.workbook_sheet(path, name, rows)
        for name, rows in book.items()
        if (name in toolbox.SHEETS if from_toolbox else as_key(name) in READERS)
    }
    if not sheets:
        raise InputError(
            f"{path.name}: no sheet is named after a role, such as prices. Found {listing(book)}."
        )
    if others := [name for name in book if name not in (*sheets, *toolbox.OTHER_SHEETS)]:
        notes.append(f"{path.name}: sheets not read: {listing(others)}.")
    if from_toolbox:
        yield from toolbox.tables(sheets)
    else:
        yield from ((as_key(name), READERS[as_key(name)](s)) for name, s in sheets.items())
