"""Merton's model inside one firm."""

from functools import cached_property

from dash import html

from sysrisk.analyses.credit import charts, sentences
from sysrisk.analyses.credit.analysis import CreditResult
from sysrisk.core.errors import InputError
from sysrisk.web import cards, controls
from sysrisk.web.cards import Screen
from sysrisk.web.page import Tab
from sysrisk.web.view import View

from . import shared


class OneFirm(Screen[CreditResult]):
    @cached_property
    def firm(self) -> str:
        series = self.result.series
        latest = series[series["date"] == series["date"].max()]
        firm = self.view.focus or str(latest.nsmallest(1, "distance_to_default")["firm"].item())
        if firm not in set(series["firm"]):
            raise InputError(f"{firm} cannot be computed: {self.result.left_out['reason'][firm]}.")
        return firm


def _toolbar(view: View) -> html.Div:
    *usual, rare = shared.merton_settings(view).values()
    return controls.toolbar(
        [controls.focus("Firm", "The nearest default")(view), *usual], [rare], "merton"
    )


tab = Tab(
    cards.section(
        "merton",
        shared.task,
        OneFirm,
        cards.row(
            "halves",
            cards.chart("merton-assets", lambda s: charts.assets(s.result, s.firm)),
            cards.chart("merton-distribution", lambda s: charts.distribution(s.result, s.firm)),
        ),
        cards.row(
            "halves",
            cards.chart("merton-volatility", lambda s: charts.volatility(s.result, s.firm)),
            cards.chart("merton-spreads", lambda s: charts.spreads(s.result, s.firm)),
        ),
        cards.box("merton-fit", lambda s: sentences.garch(s.result, s.firm), "in-use", html.P),
        cards.notes("merton"),
        finding=lambda s: sentences.credit_firm(s.result, s.firm),
        toolbar=_toolbar,
    ),
    "firm",
    "One firm",
    tables=shared.TABLES,
)
