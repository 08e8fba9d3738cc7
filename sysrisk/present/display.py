"""How a result is shown away from its page: in a terminal, in a notebook, and by `plot`."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from typing import Any, Generic, TypeVar

import pandas as pd
import plotly.graph_objects as go

from sysrisk.core.errors import InputError
from sysrisk.core.figures import Figures
from sysrisk.core.notes import Weight, weightiest_first
from sysrisk.core.result import Backdrop, Result
from sysrisk.core.words import listing, suggest, without_flags
from sysrisk.present import export
from sysrisk.present.charts.style import Palette
from sysrisk.present.tables import as_text
from sysrisk.present.wording import on

Shown = TypeVar("Shown")
Made = TypeVar("Made", bound=Result[Any])
NOTEBOOK_ROWS = 20


@dataclass
class Scene(Generic[Shown]):
    """A result, with what its charts and sentences need besides. `asked` are firms to highlight."""

    result: Shown
    backdrop: Backdrop
    asked: tuple[str, ...] = ()

    @property
    def names(self) -> pd.Series:
        return self.backdrop.firms["name"]

    @property
    def crises(self) -> pd.DataFrame | None:
        return self.backdrop.crises

    @cached_property
    def palette(self) -> Palette:
        return Palette(self.backdrop.firms)

    def highlighted(self, present: Iterable[Any], usual: Iterable[Any]) -> list[str]:
        known = set(present)
        for firm in (firm for firm in self.asked if firm not in known):
            raise InputError(f'This chart has no "{firm}". {suggest(firm, map(str, known))}')
        return list(self.asked) or list(map(str, usual))

    def leaders(self, values: pd.Series, count: int = 3) -> list[str]:
        """The firms asked for, or else those with the largest values."""
        return self.highlighted(values.dropna().index, values.nlargest(count).index)


@dataclass(frozen=True, kw_only=True)
class Display(Generic[Made]):
    """`says` gives the main sentence, and any others. `table` is the one to show, of which
    `columns` follow the first, the worst by `rank` on top. The first of `plots` is the main one.

    The columns of a table that is `wide` are firms or variables, and so are not in `figures`.
    `files` are what the command's `--out` writes by suffix, and `sheets` join its workbook.
    """

    figures: Figures
    says: Callable[[Scene[Made]], Iterable[str]]
    table: str
    columns: tuple[str, ...]
    rank: str = ""
    derive: Callable[[pd.DataFrame], pd.DataFrame] = lambda table: table
    plots: Mapping[str, Callable[[Scene[Made]], go.Figure]]
    wide: tuple[str, ...] = ()
    files: Mapping[str, Callable[[Made], bytes]] = field(default_factory=dict)
    sheets: Callable[[Made], dict[str, pd.DataFrame]] = lambda _: {}

    def sentences(self, result: Made) -> list[str]:
        return list(self.says(Scene(result, result._backdrop)))

    def readable(self, result: Made, most: int) -> tuple[pd.DataFrame, str]:
        """The table as text, and a remark if it is cut short."""
        rows = self.derive(export.flat(result.tables[self.table]))
        if self.rank:
            rows = rows.sort_values(self.rank, ascending=self.figures[self.rank].worse == "lower")
        columns = [name for name in self.columns if rows.empty or rows[name].notna().any()]
        remark = f"The first {most} of {len(rows):,} rows" if len(rows) > most else ""
        return as_text(rows[:most][[rows.columns[0], *columns]], self.figures), remark

    def plot(self, result: Made, name: str | None, firms: str | Iterable[str]) -> go.Figure:
        name = name or next(iter(self.plots))
        if name not in self.plots:
            raise InputError(f'There is no plot "{name}". {suggest(name, self.plots)}')
        asked = (firms,) if isinstance(firms, str) else tuple(map(str, firms))
        return self.plots[name](Scene(result, result._backdrop, asked))

    def html(self, result: Made) -> str:
        table, cut = self.readable(result, NOTEBOOK_ROWS)
        notes = "".join(
            f"<li>{_tagged('b' if n.weight is Weight.GRAVE else 'span', without_flags(n))}</li>"
            for n in weightiest_first(result.warnings)
        )
        foot = [
            export.SIMULATED * result.simulated,
            f"{cut}; `{self.table}` has all." * bool(cut),
            f"Tables: {listing(result.tables, 99)}. Plots: {listing(self.plots, 99)}.",
        ]
        return "".join(
            [
                _tagged("h4", f"{type(result).__name__} of {result.source}{on(result.as_of)}"),
                *(_tagged("p", sentence) for sentence in self.sentences(result) if sentence),
                table.to_html(index=False, border=0),
                f"<ul>{notes}</ul>",
                f"<p>{_tagged('small', ' '.join(filter(None, foot)))}</p>",
            ]
        )


def _tagged(tag: str, text: str) -> str:
    # A notebook would take the text between two dollar signs for a formula.
    return f'<{tag} class="mathjax_ignore">{escape(text)}</{tag}>'
