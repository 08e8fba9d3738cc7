"""The cache's folder: entries that check themselves, within a limit on their total size."""

import contextlib
import hashlib
import logging
import os
from pathlib import Path
from typing import Any

from sysrisk.cache import codec
from sysrisk.core import limits, stored
from sysrisk.core.fingerprint import digest

FORMAT = b"sysrisk result 1\n"
USUAL_BYTES = 500 * limits.MIB
log = logging.getLogger(__name__)


def most_bytes() -> int:
    return limits.from_environment("SYSRISK_CACHE_MB", USUAL_BYTES, "0 turns the cache off.")


def _folder() -> Path:
    return stored.cache_home() / "results"


def read(name: str) -> Any:
    """Raises KeyError if the entry is missing or damaged."""
    path, start = _folder() / name, len(FORMAT) + hashlib.sha256().digest_size
    try:
        content = memoryview(path.read_bytes())
        # The name is in the hash, so an entry cannot stand in for another.
        if content[:start] != FORMAT + digest([name.encode(), content[start:]]):
            raise ValueError(f"{name} does not match its hash")
        with contextlib.suppress(OSError):
            path.touch()
        return codec.decode(content[start:])
    except Exception as error:
        if not isinstance(error, FileNotFoundError):
            log.info("A cached result is damaged, and is computed again", exc_info=True)
        raise KeyError(name) from None


def write(name: str, value: Any) -> None:
    parts, most = codec.encode(value), most_bytes()
    if sum(map(len, parts)) > most / 2:
        return
    with contextlib.suppress(OSError):
        stored.make_private(stored.cache_home())
        content = b"".join([FORMAT, digest([name.encode(), *parts]), *parts])
        stored.write(stored.make_private(_folder()) / name, content, durable=False)
        _trim(most)


def holds(name: str) -> bool:
    return os.path.exists(_folder() / name)


def _trim(most: int) -> None:
    """Those used longest ago go first."""
    entries = []
    for entry in os.scandir(_folder()):
        with contextlib.suppress(OSError):
            entries.append((entry.stat().st_mtime_ns, entry.stat().st_size, entry.path))
    total = 0
    for _, size, path in sorted(entries, reverse=True):
        if (total := total + size) > most:
            with contextlib.suppress(OSError):
                os.unlink(path)


def clear() -> None:
    with contextlib.suppress(OSError):
        _trim(0)
