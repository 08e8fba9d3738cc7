"""Digests of bytes, and of the code itself."""

import hashlib
import sys
from collections.abc import Iterable
from functools import cache
from importlib.metadata import version

from sysrisk.core import resources

LIBRARIES = ("numba", "numpy", "pandas", "scikit-learn", "scipy", "statsmodels")


def digest(parts: Iterable[bytes | memoryview]) -> bytes:
    found = hashlib.sha256()
    for part in parts:
        found.update(part)
    return found.digest()


@cache
def code_version() -> str:
    """A digest of the source, since a clone can change while its version number does not.

    The same for a clone and an install, and for either kind of line end.
    """
    paths = {*resources.PACKAGE.rglob("*.py"), *resources.folder("pages").rglob("*.py")}
    sources = sorted(path.read_bytes().replace(b"\r\n", b"\n") for path in paths)
    versions = [sys.version_info[:2], *map(version, LIBRARIES)]
    return digest([*sources, repr(versions).encode()]).hex()
