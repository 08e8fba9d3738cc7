"""What every analysis returns."""

from dataclasses import dataclass, fields
from typing import Generic, TypeVar

import pandas as pd

from sysrisk.core.settings import Settings
from sysrisk.core.words import listing

Used = TypeVar("Used", bound=Settings)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result(Generic[Used]):
    """Labelled tables, with the settings really used and the warnings to read beside them."""

    settings: Used
    start: pd.Timestamp | None
    as_of: pd.Timestamp | None
    source: str
    simulated: bool
    warnings: tuple[str, ...]
    left_out: pd.DataFrame

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        values = {item.name: getattr(self, item.name) for item in fields(self)}
        tables = {name: value for name, value in values.items() if isinstance(value, pd.DataFrame)}
        tables["left_out"] = tables.pop("left_out")
        return tables

    def __repr__(self) -> str:
        when = "" if self.as_of is None else f" as of {self.as_of:%Y-%m-%d}"
        return f"<{type(self).__name__} of {self.source}{when}: {listing(self.tables, 20)}>"
