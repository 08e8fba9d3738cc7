"""How a result is shown away from its page: in a terminal, in a notebook, and by `plot`."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from html import escape
from typing import Any, Generic, TypeVar

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from sysrisk.core.errors import InputError
from sysrisk.core.figures import Figures
from sysrisk.core.notes import Weight, weightiest_first
from sysrisk.core.result import Result
from sysrisk.core.words import listing, suggest, without_flags
from sysrisk.present import export
from sysrisk.present.charts import style
from sysrisk.present.tables import as_text
from sysrisk.present.wording import on

Shown = TypeVar("Shown", bound=Result[Any])
NOTEBOOK_ROWS = 20


@dataclass(frozen=True)
class Highlighting(Generic[Shown]):
    """A chart with some firms in colour: those asked for, or the first `count` of `ranked`."""

    chart: Callable[[Shown, list[str]], go.Figure]
    ranked: Callable[[Shown], Iterable[Any]]
    count: int = 3

    def draw(self, result: Shown, asked: list[str]) -> go.Figure:
        known = list(dict.fromkeys(map(str, self.ranked(result))))
        for firm in (firm for firm in asked if firm not in known):
            raise InputError(f'This chart has no "{firm}". {suggest(firm, known)}')
        return self.chart(result, asked or known[: self.count])


def largest_first(values: pd.Series) -> pd.Index:
    return values.dropna().sort_values(ascending=False, kind="stable").index


@dataclass(frozen=True, kw_only=True)
class Display(Generic[Shown]):
    """The first of `sentences` and of `plots` is the main one. `table` is the one to show: its
    first column and then `columns`, which `derive` may add, with the worst by `rank` on top.

    The columns of a table that is `wide` are firms or variables, and so are not in `figures`.
    `files` are what the command's `--out` writes by suffix, and `sheets` join its workbook.
    """

    figures: Figures
    sentences: Callable[[Shown], list[str]]
    table: str
    columns: tuple[str, ...]
    rank: str = ""
    derive: Callable[[pd.DataFrame], pd.DataFrame] = lambda table: table
    plots: Mapping[str, Callable[[Shown], go.Figure] | Highlighting[Shown]]
    wide: tuple[str, ...] = ()
    files: Mapping[str, Callable[[Shown], bytes]] = field(default_factory=dict)
    # What a plot's title would otherwise leave to the page's controls.
    variant: Callable[[Shown], str] = lambda _: ""
    sheets: Callable[[Shown], dict[str, pd.DataFrame]] = lambda _: {}

    def readable(self, result: Shown, most: int) -> tuple[pd.DataFrame, str]:
        """The table as text, and a remark if it is cut short."""
        rows = self.derive(export.flat(result.tables[self.table]))
        if self.rank:
            rows = rows.sort_values(self.rank, ascending=self.figures[self.rank].worse == "lower")
        columns = [name for name in self.columns if rows.empty or rows[name].notna().any()]
        remark = f"The first {most} of {len(rows):,} rows" if len(rows) > most else ""
        return as_text(rows[:most][[rows.columns[0], *columns]], self.figures), remark

    def plot(self, result: Shown, name: str | None, firms: str | Iterable[str] | None) -> go.Figure:
        name = str(name or next(iter(self.plots)))
        if name not in self.plots:
            raise InputError(f'There is no plot "{name}". {suggest(name, self.plots)}')
        chart = self.plots[name]
        asked = [firms] if isinstance(firms, str) else [*map(str, () if firms is None else firms)]
        if asked and not isinstance(chart, Highlighting):
            raise InputError(f'The plot "{name}" highlights no firm. Leave out `firms`.')
        figure = chart.draw(result, asked) if isinstance(chart, Highlighting) else chart(result)
        if not any(map(_has_values, figure.data)):
            raise InputError(f'This result has no figures for the plot "{name}".')
        return style.introduced(figure, variant) if (variant := self.variant(result)) else figure

    def available_plots(self, result: Shown) -> Iterator[str]:
        for name in self.plots:
            with suppress(InputError):
                self.plot(result, name, None)
                yield name

    def html(self, result: Shown) -> str:
        table, cut = self.readable(result, NOTEBOOK_ROWS)
        notes = "".join(
            f"<li>{_tagged('b' if n.weight is Weight.GRAVE else 'span', without_flags(n))}</li>"
            for n in weightiest_first(result.warnings)
        )
        foot = [
            export.SIMULATED * result.simulated,
            f"{cut} of {self.table}." * bool(cut),
            f"Tables: {listing(result.tables, 99)}.",
        ]
        return "".join(
            [
                _tagged("h4", f"{type(result).__name__} of {result.source}{on(result.as_of)}"),
                _tagged("p", "\n".join(self.sentences(result)).strip()),
                table.to_html(index=False, border=0) if len(table) else "",
                f"<ul>{notes}</ul>",
                _tagged("small", " ".join(filter(None, foot))),
            ]
        )


def _has_values(trace: Any) -> bool:
    """A line needs two points to be seen."""
    least = 2 if getattr(trace, "mode", "") == "lines" else 1
    given = (getattr(trace, axis, None) for axis in "xyz")
    axes = [pd.notna(np.asarray(values, object)).sum() for values in given if values is not None]
    return bool(axes) and min(axes) >= least


def _tagged(tag: str, text: str) -> str:
    # A notebook would take the text between two dollar signs for a formula.
    return f'<{tag} class="mathjax_ignore" style="white-space: pre-wrap">{escape(text)}</{tag}>'
