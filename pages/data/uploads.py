"""Dropped files, kept in a private folder until they are saved or discarded."""

import secrets
import shutil
import tempfile
import time
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import IO

from sysrisk.access import caller
from sysrisk.core import limits, stored
from sysrisk.core.errors import InputError
from sysrisk.dataset.reading.files import DEEPEST

ABANDONED_SECONDS = 24 * 3600
UNSAFE = str.maketrans(dict.fromkeys([*map(chr, range(32)), *'<>:"|?*'], "_"))


class Uploads:
    """A batch is announced with its files' names and sizes, so that it can be refused unsent."""

    def __init__(self) -> None:
        # By account and batch.
        self._batches: dict[tuple[str, str], list[tuple[Path, int]]] = {}

    @cached_property
    def _root(self) -> "tempfile.TemporaryDirectory[str]":
        stored.make_private(stored.cache_home())
        parent = stored.make_private(stored.cache_home() / "uploads")
        for other in parent.iterdir():
            # Left by a server that was killed.
            with suppress(OSError):
                if time.time() - other.stat().st_mtime > ABANDONED_SECONDS:
                    shutil.rmtree(other)
        return tempfile.TemporaryDirectory(dir=parent, ignore_cleanup_errors=True)

    def announce(self, files: list[tuple[str, int]]) -> str:
        if not files:
            raise InputError("There are no files in what was dropped.")
        limits.FILES.check(len(files), "The upload")
        for name, size in files:
            if size < 0:
                raise InputError(f"{name}: a file's size cannot be negative.")
            limits.FILE.check(size, name)
        limits.UPLOAD.check(sum(size for _, size in files), "The upload")
        batch = secrets.token_hex(8)
        paths = [Path(self._root.name, batch, *_parts(name)) for name, _ in files]
        if len({str(path).casefold() for path in paths}) < len(paths):
            raise InputError("Two of the files have the same name. Drop them one after the other.")
        sizes = (size for _, size in files)
        self._batches[_own(batch)] = list(zip(paths, sizes, strict=True))
        return batch

    def _files(self, batch: str) -> list[tuple[Path, int]]:
        if _own(batch) not in self._batches:
            raise InputError("This upload is no longer open. Drop the files again.")
        return self._batches[_own(batch)]

    def receive(self, batch: str, number: int, stream: IO[bytes]) -> None:
        path, size = self._files(batch)[number]
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("wb") as file:
            while chunk := stream.read(min(limits.MIB, size + 1 - file.tell())):
                file.write(chunk)

    def finish(self, batch: str) -> tuple[Path, ...]:
        """The files and folders that were dropped."""
        for path, size in self._files(batch):
            if not path.is_file() or path.stat().st_size != size:
                raise InputError(f"{path.name} did not arrive whole. Drop the files again.")
        del self._batches[_own(batch)]
        return tuple(sorted(Path(self._root.name, batch).iterdir()))

    @staticmethod
    def remove(paths: tuple[Path, ...]) -> None:
        for path in paths:
            shutil.rmtree(path.parent, ignore_errors=True)


def _own(batch: str) -> tuple[str, str]:
    return caller.of_request().key, batch


def _parts(name: str) -> list[str]:
    """A name from the browser, as steps that stay inside the batch's folder."""
    steps = (step.translate(UNSAFE).rstrip(". ") for step in name.replace("\\", "/").split("/"))
    parts = [step for step in steps if step]
    if not 0 < len(parts) <= DEEPEST:
        raise InputError(f'"{name[:80]}" cannot be a file\'s name here.')
    return parts
