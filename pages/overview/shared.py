"""The task, the controls and the links that the Overview's tabs share."""

from functools import partial
from typing import Any
from urllib.parse import urlencode

from dash import html

from sysrisk.analyses.overview.analysis import OverviewResult, risk_overview
from sysrisk.analyses.overview.sentences import Statement
from sysrisk.analyses.overview.settings import OverviewSettings
from sysrisk.dataset.calendar import offered_frequencies
from sysrisk.dataset.dataset import has_role
from sysrisk.web import cards, controls
from sysrisk.web.cards import Card, Screen
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from ..credit.shared import merton_settings

SELECTION = ("data", "segments", "firms", "start", "end")
TABLES = {
    "headlines": "Headline figures",
    "watchlist": "Watchlist",
    "changes": "Changes by firm",
    "firms": "All firms",
    "history": "Headline figures by month",
}
OverviewScreen = Screen[OverviewResult]


def task(view: View) -> Task:
    return Task(risk_overview, view.data, view.settings(OverviewSettings))


def _fields(view: View) -> dict[str, Any]:
    frequencies = list(offered_frequencies(view.everything.dates)) or ["daily"]
    setting = partial(controls.setting, view, OverviewSettings)
    return {
        "quantile": setting("quantile"),
        "frequency": setting("frequency", frequencies[0], frequencies),
        "window": setting("window", placeholder="The usual"),
        **(merton_settings(view) if has_role(view.everything, "balance_sheets") else {}),
    }


def toolbar(section: str, *main: Any) -> Card[Any]:
    return cards.toolbar(section, _fields, *main)


def link(view: View, text: Any, page: str, tab: str = "", firm: str = "", **marks: Any) -> html.A:
    """To a view with this selection and these settings, whatever that page was last set to."""
    kept = {name: view.get(name) for name in (*SELECTION, *OverviewSettings.declared())}
    if page not in ("overview", "bank"):
        kept["compare"] = None
    query = urlencode({k: v for k, v in (kept | {"view": tab, "focus": firm}).items() if v})
    marks |= controls.data_attributes(exact="")
    return html.A(text, href=f"{page}?{query}".removesuffix("?"), **marks)


def statements(view: View, said: list[Statement]) -> html.Ul:
    items = [link(view, s.text, s.page, s.tab, s.firm) if s.page else s.text for s in said]
    return html.Ul([html.Li(item) for item in items], className="statements")
