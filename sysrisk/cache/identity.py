"""Digests of data and settings, by which results are filed."""

from typing import Any

from sysrisk.cache import codec
from sysrisk.core.fingerprint import digest


def key_of(value: Any) -> str:
    return digest(codec.encode(value)).hex()
