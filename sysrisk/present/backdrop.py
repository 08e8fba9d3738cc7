"""What a result knows of its data set: every firm, selected or not, and the crises."""

from typing import Protocol
from weakref import WeakKeyDictionary

import pandas as pd

from sysrisk.core.result import Backdrop
from sysrisk.present.charts.style import Palette

_palettes = WeakKeyDictionary[Backdrop, Palette]()


class HasBackdrop(Protocol):
    """A result, or a network's history."""

    @property
    def _backdrop(self) -> Backdrop: ...


def firms_of(result: HasBackdrop) -> pd.DataFrame:
    return result._backdrop.firms


def names_of(result: HasBackdrop) -> pd.Series:
    return firms_of(result)["name"]


def crises_of(result: HasBackdrop) -> pd.DataFrame | None:
    return result._backdrop.crises


def palette_of(result: HasBackdrop) -> Palette:
    return _palettes.setdefault(result._backdrop, Palette(firms_of(result)))
