"""One firm's returns against its VaR and network CoVaR, which only the tail network has."""

from dataclasses import replace
from functools import cached_property

import plotly.graph_objects as go
from dash import html

from sysrisk.analyses.network import charts, history_charts, sentences
from sysrisk.analyses.network.history import History
from sysrisk.core.errors import InputError
from sysrisk.dataset.provenance import absences_of
from sysrisk.web import cards, controls
from sysrisk.web.cards import Card, Screen
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from . import link_controls, shared


def task(view: View) -> Task:
    return replace(shared.as_of_task(view), settings=replace(shared.settings(view), kind="tail"))


class OneFirm(shared.NetworkScreen):
    @cached_property
    def firm(self) -> str:
        firm = self.view.focus or str(self.result.nodes["out_strength"].idxmax())
        if firm not in self.result.nodes.index:
            raise InputError(f"{firm} is not in the network: {absences_of(self.result)[firm]}.")
        return firm


def _history(screen: Screen[History]) -> go.Figure:
    view, history = screen.view, screen.result
    latest = history.nodes[history.nodes["date"] == history.totals.index[-1]]
    firm = view.focus or str(latest.set_index("firm")["out_strength"].idxmax())
    return history_charts.firm_tail(history, firm)


PAST = cards.section(
    "firm-past",
    lambda view: shared.history_task(view, view.data, kind="tail"),
    Screen[History],
    cards.chart("firm-history", _history),
)
TOOLBAR: Card[OneFirm] = cards.toolbar(
    "firm",
    lambda view: link_controls.estimation(view) | {"centrality": None},
    controls.focus("Firm", "The largest sender"),
    "window",
    cards.box(
        "firm-inputs", lambda s: f"{link_controls.describe(s.result.settings)}.", "in-use", html.P
    ),
    hide=lambda s: link_controls.hidden_fields(s.result.settings),
)
tab = shared.tab(
    cards.section(
        "firm",
        task,
        OneFirm,
        cards.chart("firm-chart", lambda s: charts.firm_tail(s.result, s.firm)),
        cards.notes("firm"),
        PAST,
        finding=lambda s: sentences.firm_tail(s.result, s.firm),
        toolbar=TOOLBAR,
    ),
    "firm",
    "One firm",
)
