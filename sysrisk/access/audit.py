"""The audit log: a line of JSON for each event. It holds names, and never values or secrets."""

import datetime as dt
import getpass
import json
import logging
import os
from collections import deque
from contextlib import suppress
from pathlib import Path
from typing import Any

from sysrisk.access import caller, files

LONGEST_VALUE = 200
TAIL_BYTES = 2**18
log = logging.getLogger(__name__)


def path() -> Path:
    return files.folder() / "audit.jsonl"


def record(event: str, who: str | None = None, **details: str) -> None:
    asking = caller.current.get()
    if who is None:
        who = asking.name if asking and asking.name else _system_user()
    fields = {"event": event, "who": who, "from": asking.address if asking else "", **details}
    entry = {
        "format_version": files.FORMAT_VERSION,
        "time": dt.datetime.now(dt.UTC).isoformat(timespec="seconds"),
        **{name: text[:LONGEST_VALUE] for name, text in fields.items() if text},
    }
    line = json.dumps(entry)
    try:
        files.ensure_folder()
        # Opened afresh and appended in one write, so processes can share it and it can be rotated.
        with open(path(), "ab+", opener=_open_private) as file:
            # A full disk may have cut the last line short.
            file.seek(max(file.tell() - 1, 0))
            start = "" if file.read(1) in (b"", b"\n") else "\n"
            file.write(f"{start}{line}\n".encode())
    except OSError as error:
        log.error("The audit log cannot be written (%s): %s", error.strerror, line)


def _open_private(name: str, flags: int) -> int:
    return os.open(name, flags, 0o600)


def _system_user() -> str:
    try:
        return f"({getpass.getuser()})"
    except (KeyError, OSError, ImportError):
        return "(this machine)"


def latest(count: int) -> list[dict[str, Any]]:
    """The newest first."""
    entries: deque[dict[str, Any]] = deque(maxlen=count)
    with suppress(FileNotFoundError), path().open("rb") as file:
        file.seek(max(file.seek(0, os.SEEK_END) - TAIL_BYTES, 0))
        for line in file:
            with suppress(ValueError):
                entries.appendleft(json.loads(line))
    return list(entries)
