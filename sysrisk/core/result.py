"""What every analysis returns."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from importlib import import_module
from typing import Any, Generic, TypeVar

import pandas as pd

from sysrisk.core.notes import Note
from sysrisk.core.settings import Settings
from sysrisk.core.words import listing

Used = TypeVar("Used", bound=Settings)


@dataclass(frozen=True, eq=False)
class Backdrop:
    """What a chart or a sentence needs of the data set. `firms` has all, selected or not."""

    firms: pd.DataFrame
    crises: pd.DataFrame | None
    simulated: bool


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result(Generic[Used]):
    """Labelled tables, with the settings really used and the warnings to read beside them."""

    settings: Used
    start: pd.Timestamp | None
    as_of: pd.Timestamp | None
    source: str
    simulated: bool
    warnings: tuple[Note, ...]
    left_out: pd.DataFrame
    _backdrop: Backdrop

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        values = {item.name: getattr(self, item.name) for item in fields(self)}
        tables = {name: value for name, value in values.items() if isinstance(value, pd.DataFrame)}
        tables["left_out"] = tables.pop("left_out")
        return tables

    @property
    def plots(self) -> tuple[str, ...]:
        """The names that `plot` takes, without any that this result has no figures for."""
        return tuple(display_of(type(self)).available_plots(self))

    def plot(self, name: str | None = None, *, firms: str | Iterable[str] | None = None) -> Any:
        """A Plotly figure: the page's main chart, or another of `plots`.

        `firms` are drawn in colour, and a chart of one firm shows the first of them.
        """
        return display_of(type(self)).plot(self, name, firms)

    def _repr_html_(self) -> Any:
        return display_of(type(self)).html(self)

    def __repr__(self) -> str:
        when = "" if self.as_of is None else f" as of {self.as_of:%Y-%m-%d}"
        return f"<{type(self).__name__} of {self.source}{when}: {listing(self.tables, 20)}>"


def display_of(kind: type) -> Any:
    """The `Display` in the subject's folder. It is imported by name, so that an analysis never
    depends on its charts."""
    return import_module(f"{kind.__module__.rpartition('.')[0]}.display").DISPLAYS[kind]
