"""How shocks and presets are written."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from sysrisk.core.settings import Setting
from sysrisk.core.words import split_names

PRESET = re.compile(r"(adverse|severe)(:.+)?|worst|\d{4}-\d\d", re.IGNORECASE)


@dataclass(frozen=True, kw_only=True)
class Shocks(Setting):
    repeated_as = "--shock", "NAME=MOVE"

    def accepts(self) -> Any:
        return Mapping[str, float | str] | str | Iterable[str]

    def parse(self, value: Any) -> tuple[str, ...]:
        """As ("NAME=MOVE", ...), from that, from one such text, or from a mapping."""
        if isinstance(value, Mapping):
            value = [f"{name}={move}" for name, move in value.items()]
        elif isinstance(value, str):
            value = () if value == "none" else split_names(value)
        shocks = tuple(map(str, value))
        names = [split_shock(shock)[0] for shock in shocks]
        if len(set(names)) < len(names):
            raise ValueError("moves the same variable twice")
        return shocks


def split_shock(shock: str) -> tuple[str, float, bool]:
    """(variable, number, whether it was written in percent)."""
    name, _, move = (part.strip() for part in shock.replace("\u2212", "-").rpartition("="))
    try:
        number = float(move.removesuffix("%"))
    except ValueError:
        number = math.nan
    if not name or not math.isfinite(number):
        raise ValueError("is not of the form SP500=-15% or VIX=10")
    return name, number, move.endswith("%")


def is_preset(name: str) -> bool:
    return bool(PRESET.fullmatch(name))


def merged(earlier: Iterable[str], later: Iterable[str]) -> tuple[str, ...]:
    """Where both move a variable, the later counts."""
    return tuple({split_shock(shock)[0]: shock for shock in (*earlier, *later)}.values())


SHOCKS = Shocks(
    label="Shock",
    help="A move in one month, in the variable's own units: SP500=-15% for a price, VIX=10 for a "
    "level. Repeat it for more variables.",
)
