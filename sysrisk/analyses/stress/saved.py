"""Named scenarios, kept as small JSON files."""

import json
import re
from collections.abc import Iterable
from pathlib import Path

from sysrisk.analyses.stress.shocks import SHOCKS, is_preset, split_shock
from sysrisk.core import stored
from sysrisk.core.errors import InputError

FORMAT_VERSION = 1
NAME = re.compile(r"[^\W_](?:[\w %+-]{0,46}[\w%])?")
# Dashboard choices, and what Windows keeps for devices.
RESERVED = re.compile(r"own|none|con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)


def _folder() -> Path:
    return stored.home() / "scenarios"


def _path(name: str) -> Path:
    return _folder() / f"{name}.json"


def names() -> list[str]:
    found = (path.stem for path in _folder().glob("*.json"))
    return sorted(filter(NAME.fullmatch, found), key=str.casefold)


def file_text(shocks: Iterable[str]) -> str:
    moves = dict(shock.rsplit("=", 1) for shock in shocks)
    content = {"format_version": FORMAT_VERSION, "shocks": moves}
    return json.dumps(content, indent=2, ensure_ascii=False) + "\n"


def read_file(path: Path) -> tuple[str, ...]:
    content = stored.read_json(path)
    if isinstance(content, dict) and "format_version" not in content:
        raise InputError(f'{path}: a scenario file begins with "format_version": {FORMAT_VERSION}.')
    stored.check_version(content, FORMAT_VERSION, str(path))
    if unknown := sorted(content.keys() - {"format_version", "shocks"}):
        raise InputError(f'{path}: "{unknown[0]}" is not part of a scenario file.')
    if not isinstance(content.get("shocks"), dict):
        raise InputError(f'{path}: it needs "shocks", such as {{"SP500": "-15%", "VIX": 10}}.')
    for name, move in content["shocks"].items():
        try:
            split_shock(f"{name}={move}")
        except ValueError as error:
            raise InputError(f'{path}: "{name}={move}" {error}.') from None
    return SHOCKS.parse(content["shocks"])


def read(name: str) -> tuple[str, ...] | None:
    """A saved scenario's shocks, or None if there is none of that name. It never takes a path."""
    return read_file(_path(name)) if name in names() else None


def save(name: str, shocks: Iterable[str]) -> None:
    if not NAME.fullmatch(name) or RESERVED.fullmatch(name) or is_preset(name):
        raise InputError(
            f'"{name}" cannot name a scenario. Use up to 48 letters, digits, spaces and hyphens, '
            "and not the name of a preset."
        )
    with stored.writing(_folder()):
        if name.casefold() in map(str.casefold, names()):
            raise InputError(f'There is already a scenario "{name}". Choose another name.')
        stored.write(_path(name), file_text(shocks).encode())


def delete(name: str) -> None:
    if name in names():
        _path(name).unlink(missing_ok=True)
