"""What a column of a result is called, what it means, and how it is written."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import pandas as pd

DASH = "\u2013"


@dataclass(frozen=True)
class Format:
    """Writes one value. `in_workbook` is the same for a cell, and a chart shows `scale` times the
    value: 100 for a fraction that reads as a percentage."""

    write: Callable[[Any], str]
    in_workbook: str = ""
    scale: int = 1
    is_text: bool = False

    def __call__(self, value: Any) -> str:
        if pd.isna(value):
            return DASH
        return self.write(value) if self.is_text else self.write(value).replace("-", "\u2212")


@dataclass(frozen=True)
class Figure:
    """`unit` is for a chart's axis. A `meaning` makes the label a term of the glossary."""

    label: str
    write: Format = Format(str, is_text=True)
    unit: str = ""
    worse: Literal["higher", "lower"] | None = None
    meaning: str = ""


Figures = Mapping[str, Figure]
