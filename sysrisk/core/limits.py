"""The most that one import may hold, and that one analysis may need. Past a limit it is refused
before the work is done."""

import contextlib
import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from sysrisk.core.errors import InputError

MIB, GIB = 2**20, 2**30
# Assumed where the system does not report its memory.
USUAL_MEMORY = 16 * GIB
CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


@dataclass(frozen=True)
class Limit:
    most: int
    unit: str
    advice: str

    def text(self, amount: int) -> str:
        if self.unit.startswith("MiB"):
            return f"{-(-amount // MIB):,} {self.unit}"
        return f"{amount:,} {self.unit}"

    def check(self, amount: int, source: str) -> None:
        if amount > self.most:
            raise InputError(
                f"{source}: {self.text(amount)} is past the limit of {self.text(self.most)}. "
                f"{self.advice}"
            )


FILE = Limit(1024 * MIB, "MiB", "Split the file, or save it as Parquet.")
UNPACKED = Limit(2048 * MIB, "MiB unpacked", "Unpack it, and give the files that are needed.")
UPLOAD = Limit(2048 * MIB, "MiB", "Drop fewer files at once, or use sysrisk import.")
WORKBOOK = Limit(512 * MIB, "MiB unpacked", "Save its sheets as CSV.")
FILES = Limit(10_000, "files", "Give fewer, or import them in parts with --update.")
ROWS = Limit(20_000_000, "rows", "Split the file.")
COLUMNS = Limit(10_000, "columns", "Split the file, or check its separator.")
CELLS = Limit(150_000_000, "cells", "Split the file, or leave out unused columns.")
SHEET_CELLS = Limit(20_000_000, "cells", "Clear stray cells far from the table, or save it as CSV.")
PANEL = Limit(50_000_000, "values (dates times series)", "Give fewer firms or fewer years.")


def from_environment(variable: str, usual: int, remark: str = "") -> int:
    """In bytes, from a variable that is in MiB."""
    text = os.environ.get(variable, "").strip()
    if text and not (text.isdecimal() and len(text) < 16):
        raise InputError(f'{variable}: "{text}" is not a whole number of MiB. {remark}'.strip())
    return int(text) * MIB if text else usual


@cache
def _machine_memory() -> int:
    sizes = []
    with contextlib.suppress(AttributeError, ValueError, OSError):
        sizes.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for path in CONTAINER_LIMITS:
        with contextlib.suppress(ValueError, OSError):
            sizes.append(int(Path(path).read_text()))
    return min(sizes, default=USUAL_MEMORY)


def require_memory(what: str, *needs: tuple[float, list[str]]) -> None:
    """Each need is (bytes, choices that would lessen it). The error lists the largest's choices."""
    total = sum(size for size, _ in needs)
    if total > (most := from_environment("SYSRISK_MEMORY_MB", _machine_memory() // 2)):
        *others, last = max(needs)[1]
        raise InputError(
            f"{what} would need about {_size(total)} of memory, and the limit here is "
            f"{_size(most)}. Choose {', '.join(others)}{' or ' * bool(others)}{last}."
        )


def _size(size: float) -> str:
    return f"{size / GIB:,.1f} GiB" if size >= GIB else f"{size / MIB:,.0f} MiB"
