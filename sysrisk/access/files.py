"""Where accounts, sign-ins and the audit log are kept."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from sysrisk.core import stored
from sysrisk.core.errors import InputError

FORMAT_VERSION = 1
LOCK_TIMEOUT_SECONDS = 30


def folder() -> Path:
    return stored.home() / "access"


def ensure_folder() -> Path:
    stored.make_private(stored.home())
    return stored.make_private(folder())


def read(path: Path) -> dict[str, Any] | None:
    """None only if the file is missing: an unreadable one must not pass for an absent limit."""
    try:
        path.lstat()
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}).") from None
    content = stored.read_json(path)
    stored.check_version(content, FORMAT_VERSION, str(path))
    return dict(content)


def write(path: Path, **content: Any) -> None:
    text = json.dumps({"format_version": FORMAT_VERSION, **content}, indent=1) + "\n"
    stored.write(path, text.encode())


@contextmanager
def writing() -> Iterator[None]:
    try:
        with FileLock(ensure_folder() / ".lock", timeout=LOCK_TIMEOUT_SECONDS):
            yield
    except Timeout:
        raise InputError("Someone else is still changing the accounts. Try again.") from None
    except OSError as error:
        raise InputError(f"This cannot be saved ({error.strerror}). Nothing was changed.") from None
