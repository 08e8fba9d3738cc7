"""Paths, folders and zips as one tree of files."""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePosixPath

from sysrisk.core import limits
from sysrisk.core.errors import InputError

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
PARQUET_SUFFIXES = (".parquet", ".pq")
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", *WORKBOOK_SUFFIXES, *PARQUET_SUFFIXES)
DEEPEST = 8
ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError)


@dataclass(frozen=True)
class File:
    """`name` is its path from the source that the user gave."""

    name: str
    read: Callable[[], bytes]

    @property
    def stem(self) -> str:
        return PurePosixPath(self.name).stem

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name).suffix.lower()


@dataclass
class Folder:
    stem: str
    files: list[File] = field(default_factory=list)
    folders: list["Folder"] = field(default_factory=list)

    def everything(self) -> Iterator[File]:
        yield from self.files
        for folder in self.folders:
            yield from folder.everything()


class Opener:
    """Opens sources, counting files and unpacked bytes over all of them."""

    def __init__(self, stack: ExitStack) -> None:
        self._stack = stack
        self._files = 0
        self._unpacked = 0

    def open(self, path: Path, name: str, prefixed: bool) -> File | Folder:
        """With `prefixed`, the names of the files inside start with `name`."""
        prefix = f"{name}/" if prefixed and name else ""
        try:
            if not path.exists():
                raise InputError(f"{path}: there is no such file or folder.")
            if path.is_dir():
                return self._folder(path, prefix, 0)
            return self._file(path, name, prefix)
        except OSError as error:
            raise InputError(
                f"{error.filename or path}: cannot be read ({error.strerror})."
            ) from None

    def _count(self, name: str, size: int) -> None:
        self._files += 1
        limits.FILES.check(self._files, name)
        if name.lower().endswith((*TABLE_SUFFIXES, ".zip")) or "." not in name:
            limits.FILE.check(size, name)

    def _file(self, path: Path, name: str, prefix: str) -> File | Folder:
        self._count(name, path.stat().st_size)
        if name.lower().endswith(".zip"):
            return self._zip(path, name, prefix, 0)
        return File(name, partial(_read_path, path, name))

    def _folder(self, path: Path, prefix: str, depth: int) -> Folder:
        if depth > DEEPEST:
            raise InputError(f"{path}: folders are nested more than {DEEPEST} deep.")
        folder = Folder(path.resolve().name)
        for entry in sorted(path.iterdir()):
            name = prefix + entry.name
            if _is_hidden(entry.name):
                continue
            if entry.is_dir():
                _add(folder, self._folder(entry, f"{name}/", depth + 1))
            elif entry.is_file():
                _add(folder, self._file(entry, name, f"{name}/"))
        return folder

    def _zip(self, source: Path | io.BytesIO, name: str, prefix: str, depth: int) -> Folder:
        """Members are read into memory and never written out, so their paths can do no harm."""
        try:
            archive = self._stack.enter_context(zipfile.ZipFile(source))
        except (*ZIP_FAULTS, ValueError) as error:
            raise InputError(f"{name}: this is not a readable zip ({error}).") from None
        if not all(archive.namelist()):
            raise InputError(f"{name}: this is not a readable zip (a member has no name).")
        members = [member for member in archive.infolist() if not member.is_dir()]
        self._unpacked += sum(member.file_size for member in members)
        limits.UNPACKED.check(self._unpacked, name)
        limits.FILES.check(len(members), name)
        root = Folder(PurePosixPath(name).stem)
        folders: dict[tuple[str, ...], Folder] = {(): root}
        for member in sorted(members, key=lambda member: member.filename):
            parts = tuple(p for p in member.filename.replace("\\", "/").split("/") if p.strip("."))
            if not parts or any(map(_is_hidden, parts)):
                continue
            inner = prefix + "/".join(parts)
            if len(parts) > DEEPEST:
                raise InputError(f"{name}: folders are nested more than {DEEPEST} deep.")
            self._count(inner, member.file_size)
            for end in range(1, len(parts)):
                if parts[:end] not in folders:
                    folders[parts[:end]] = Folder(parts[end - 1])
                    folders[parts[: end - 1]].folders.append(folders[parts[:end]])
            read = partial(_read_member, archive, member, inner)
            # NSE's daily files come zipped one by one, so a zip of them holds zips.
            if inner.lower().endswith(".zip") and depth == 0:
                _add(folders[parts[:-1]], self._zip(io.BytesIO(read()), inner, f"{inner}/", 1))
            else:
                _add(folders[parts[:-1]], File(inner, read))
        return root


def _add(folder: Folder, entry: File | Folder) -> None:
    if isinstance(entry, File):
        folder.files.append(entry)
    else:
        folder.folders.append(entry)


def _is_hidden(name: str) -> bool:
    return name.startswith((".", "~$")) or name in ("__MACOSX", "Thumbs.db", "desktop.ini")


def _read_path(path: Path, name: str) -> bytes:
    try:
        with path.open("rb") as stream:
            # A pipe has no size to check beforehand.
            content = stream.read() if path.is_file() else stream.read(limits.FILE.most + 1)
    except OSError as error:
        raise InputError(f"{name}: cannot be read ({error.strerror}).") from None
    limits.FILE.check(len(content), name)
    return content


def _read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, name: str) -> bytes:
    try:
        with archive.open(member) as stream:
            # Never more than the size it declared, which the limits were checked against.
            return stream.read(member.file_size + 1)
    except (*ZIP_FAULTS, OSError, ValueError) as error:
        raise InputError(f"{name}: cannot be unpacked ({error}).") from None
