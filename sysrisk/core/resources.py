"""Where `pages`, `assets` and `data` are: inside the package in a wheel, beside it in a clone."""

import threading
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]


def folder(name: str) -> Path:
    packaged = PACKAGE / name
    return packaged if packaged.is_dir() else PACKAGE.parent / name


# Held around an import that is put off because it is slow. Two threads that import parts of one
# large package at once can each find the other's half made.
late_import = threading.RLock()
