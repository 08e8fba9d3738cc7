"""Who ranks first, when, and how surely."""

from functools import cached_property
from typing import Any

import pandas as pd

from sysrisk.analyses.covar import charts, sentences
from sysrisk.analyses.covar.figures import FIGURES, with_intervals
from sysrisk.core.notes import Note
from sysrisk.web import cards, controls, grids
from sysrisk.web.grids import Column, Listing, listing
from sysrisk.web.page import Tab

from . import shared


class Ranking(shared.CovarScreen):
    @cached_property
    def ranked(self) -> pd.DataFrame:
        return self.result.summary.sort_values(f"{self.prefix}delta_covar", ascending=False)

    @cached_property
    def shown(self) -> list[str]:
        known = list(self.ranked.dropna(subset=f"{self.prefix}delta_covar").index)
        asked = dict.fromkeys(map(self.row_of, self.view.names("highlight") or ()))
        return [firm for firm in asked if firm in known] or known[:3]

    def notes(self) -> list[Note]:
        by_firm = self.result.settings.by == "firm"
        return [*self.view.not_highlighted(self.shown) * by_firm, *self.result.warnings]

    def table(self) -> Listing:
        settings, table = self.result.settings, with_intervals(self.ranked, self.prefix)
        first, second = ("money_delta_covar", "delta_covar")[:: 1 if self.prefix else -1]
        intervals = [grids.interval(width=140), grids.interval("rank_interval", 96)]
        var = Column("var", "The system's VaR" if settings.direction == "exposure" else None)
        columns: list[Any] = [first, *intervals * bool(settings.draws), second]
        columns += ["covar", var, "beta", "observations"]
        if settings.by == "segment":
            return listing(table.rename_axis("segment"), FIGURES, "segment", *columns)
        return self.by_firm(table, FIGURES, *columns, narrow=True)


tab = Tab(
    cards.section(
        "covar",
        shared.task,
        Ranking,
        cards.row(
            "wide-left",
            cards.chart("covar-history", lambda s: charts.history(s.result, s.shown, s.prefix)),
            cards.chart("covar-ranking", lambda s: charts.ranking(s.result, s.shown, s.prefix)),
        ),
        cards.notes("covar", Ranking.notes),
        cards.row(
            "halves",
            cards.chart("covar-ranks", lambda s: charts.ranks(s.result, s.shown, s.prefix)),
            cards.chart("covar-scatter", lambda s: charts.against_var(s.result, s.prefix)),
        ),
        cards.grid("covar-table", "Means over the range", Ranking.table),
        finding=lambda s: sentences.covar(s.result, s.unit),
        toolbar=shared.toolbar(
            "covar", "direction", "rank_in", "by", "fit", controls.highlight("The top three")
        ),
        refined=shared.banded_task,
    ),
    title="Ranking",
    tables=shared.TABLES,
)
