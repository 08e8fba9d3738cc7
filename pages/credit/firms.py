"""Every firm's distance to default, and the system's."""

from functools import cached_property

import pandas as pd
import plotly.graph_objects as go
from dash import html

from sysrisk.analyses.credit import charts, sentences
from sysrisk.analyses.credit.analysis import CreditResult
from sysrisk.analyses.credit.figures import FIGURES
from sysrisk.core.notes import Kind, of_kind
from sysrisk.present import wording
from sysrisk.web import cards, controls, parts
from sysrisk.web.cards import Screen
from sysrisk.web.grids import Column, Listing
from sysrisk.web.page import Tab

from . import shared

SHOW = controls.Menu("measure", "Show", {name: FIGURES[name].label for name in charts.SYSTEM_LINES})
COLUMNS = ("distance_to_default", "default_probability", "expected_loss", "assets", "barrier")
# So that all columns fit a small screen, beside a firm's name and segment.
NARROW = {"expected_loss": 76, "asset_volatility": 72, "model_spread": 68, "cds": 66}


class AllFirms(Screen[CreditResult]):
    @cached_property
    def ranked(self) -> pd.DataFrame:
        return self.result.firms.sort_values("distance_to_default")

    @cached_property
    def shown(self) -> list[str]:
        return self.view.highlighted(self.result.series["firm"], self.ranked.index[:2])

    def tiles(self) -> list[html.Div]:
        system = self.result.system
        unit = wording.amount(system["expected_loss"].iloc[0], system["equity"].iloc[0])
        if of_kind(self.result.warnings, Kind.UNTRUSTED):
            unit = "Doubtful: see the notes"
        return [
            parts.figure_tile(label, FIGURES[column].write(value), meaning)
            for column, label, meaning in (
                ("distance_to_default", "System's distance", "All firms as one bank"),
                ("weighted_probability", "Default probability", "Mean by assets"),
                ("expected_loss", "Expected loss", unit),
            )
            for value in system[column]
        ]

    def history(self) -> go.Figure:
        return charts.history(self.result, self.shown, SHOW.chosen(self.view))

    def ranking(self) -> go.Figure:
        return charts.ranking(self.result, self.shown, SHOW.chosen(self.view))

    def table(self) -> Listing:
        has_cds = self.view.everything.table("cds") is not None
        names = [*COLUMNS, "asset_volatility", "model_spread", *["cds"] * has_cds]
        columns = (Column(name, minWidth=NARROW.get(name, 84)) for name in names)
        return self.by_firm(self.ranked, FIGURES, *columns)

    def absent(self) -> html.Div | None:
        rows = [(self.names[str(f)], why) for f, why in self.result.left_out["reason"].items()]
        table = parts.plain_table(["Firm", "Reason"], rows)
        return parts.card(html.H2("Not computed"), table) if rows else None


tab = Tab(
    cards.section(
        "credit",
        shared.task,
        AllFirms,
        cards.box("credit-figures", AllFirms.tiles, "row thirds"),
        cards.row(
            "wide-left",
            cards.chart("credit-history", AllFirms.history),
            cards.chart("credit-ranking", AllFirms.ranking),
        ),
        cards.notes("credit", lambda s: [*s.view.not_highlighted(s.shown), *s.result.warnings]),
        cards.grid("credit-table", "Merton's model by firm", AllFirms.table),
        cards.box("credit-absent", AllFirms.absent, "optional"),
        cards.chart("credit-cds", lambda s: charts.against_cds(s.result)),
        finding=lambda s: sentences.credit(s.result),
        toolbar=cards.toolbar(
            "credit", shared.merton_settings, SHOW, controls.highlight("The two nearest default")
        ),
    ),
    title="All firms",
    tables=shared.TABLES,
)
