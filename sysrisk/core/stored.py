"""What every stored file has in common: a home, a format version, and a write that is atomic."""

import json
import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import platformdirs

from sysrisk.core.errors import InputError

UNFINISHED = ".unfinished-"
LOCK_TIMEOUT_SECONDS = 120


def home() -> Path:
    given = os.environ.get("SYSRISK_HOME")
    return Path(given).expanduser() if given else platformdirs.user_data_path("sysrisk", False)


def cache_home() -> Path:
    if os.environ.get("SYSRISK_HOME"):
        return home() / "cache"
    return platformdirs.user_cache_path("sysrisk", False)


def check_version(content: Any, newest: int, source: str) -> None:
    version = content.get("format_version") if isinstance(content, Mapping) else None
    if type(version) is not int or version < 1:
        raise InputError(f"{source}: it has no format_version, so sysrisk did not write it.")
    if version > newest:
        raise InputError(
            f"{source} was written by a newer sysrisk, in format {version}. This one reads up to "
            f"format {newest}. Upgrade sysrisk to open it; it has not been changed."
        )


def read_json(path: Path) -> Any:
    try:
        content = json.loads(path.read_text(encoding="utf-8-sig"))
        # JSON can encode a lone surrogate, which could be neither shown nor saved.
        json.dumps(content, ensure_ascii=False).encode()
        return content
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}).") from None
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: this is not JSON ({error.msg}).") from None
    except (ValueError, RecursionError):
        raise InputError(f"{path}: this is not JSON.") from None


def make_private(folder: Path) -> Path:
    """The data may be confidential, so a new folder is its owner's alone."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


@contextmanager
def writing(folder: Path) -> Iterator[None]:
    """One writer at a time, in any process. It first clears what an earlier one left unfinished."""
    # Late, since `sysrisk --help` imports this module.
    from filelock import FileLock, Timeout

    try:
        make_private(home())
        with FileLock(make_private(folder) / ".lock", timeout=LOCK_TIMEOUT_SECONDS):
            for leftover in folder.glob(f"{UNFINISHED}*"):
                remove(leftover)
            yield
    except Timeout:
        raise InputError(f"Someone else is still writing to {folder}. Try again.") from None
    except OSError as error:
        raise InputError(
            f"{folder}: cannot be written ({error.strerror}). Nothing stored was changed."
        ) from None


def remove(path: Path) -> None:
    """Never raises. Windows cannot remove a file that is being read; the next write clears it."""
    with suppress(OSError):
        if path.is_dir():
            shutil.rmtree(path, ignore_errors=True)
        else:
            path.unlink()


def write(path: Path, content: bytes | memoryview, durable: bool = True) -> None:
    """Whatever happens, `path` holds all that it held before, or all of `content`."""
    handle, name = tempfile.mkstemp(dir=path.parent, prefix=UNFINISHED)
    try:
        with open(handle, "wb") as stream:
            stream.write(content)
            if durable:
                stream.flush()
                os.fsync(handle)
        os.replace(name, path)
    except BaseException:
        remove(Path(name))
        raise
    if durable:
        sync_folder(path.parent)


def sync_folder(path: Path) -> None:
    """Errors are ignored: not every system can sync a folder, and the write has succeeded."""
    with suppress(OSError):
        folder = os.open(path, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
