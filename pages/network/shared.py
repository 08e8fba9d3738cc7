"""The settings, tasks and controls that the Network page's tabs have in common."""

from dataclasses import replace
from functools import partial
from typing import Any

from sysrisk.analyses.network import links
from sysrisk.analyses.network.analysis import NetworkResult, risk_network
from sysrisk.analyses.network.history import History, HistoryBuilder
from sysrisk.analyses.network.kinds import ESTIMATED, available_kinds, build_network
from sysrisk.analyses.network.periods import network_periods
from sysrisk.analyses.network.settings import LinkSettings, NetworkSettings, PeriodSettings
from sysrisk.core.errors import InputError
from sysrisk.dataset.dataset import Dataset
from sysrisk.web import cards, controls
from sysrisk.web.cards import Card, Screen
from sysrisk.web.page import Tab, computed
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from . import link_controls

DRAWS = 100
STRONGEST = {
    "readable": f"Up to {links.MOST_EDGES}",
    "10": "Strongest 10%",
    "5": "Strongest 5%",
    "100": "All",
}
SHOWN = controls.Menu("strongest", "Links shown", STRONGEST)
SURE = controls.Menu(
    "sure",
    "How sure",
    {"0": "Any", "50": "50% or more", "80": "80% or more", "95": "95% or more"},
    "The least share of block-bootstrap samples in which a link must appear.",
)
NetworkScreen = Screen[NetworkResult]


def link_settings(view: View) -> LinkSettings:
    usual = next(iter(available_kinds(view.everything)), None)
    return view.settings(LinkSettings, kind=usual)


def settings(view: View, draws: bool = False) -> NetworkSettings:
    chosen = NetworkSettings.taken_from(link_settings(view))
    if not (draws and chosen.kind in ESTIMATED):
        return chosen
    return view.settings(NetworkSettings, kind=chosen.kind, draws=DRAWS)


def as_of_task(view: View, draws: bool = False) -> Task:
    return Task(risk_network, view.data, settings(view, draws), history=False)


def run_history(data: Dataset, settings: LinkSettings) -> History:
    history = HistoryBuilder(data, build_network(data, settings)).all_windows()
    if len(history.totals) < 2:
        raise InputError("This network has only one date, so it has no history.")
    return history


def history_task(view: View, data: Dataset, **changes: Any) -> Task:
    return Task(run_history, data, replace(link_settings(view), **changes))


def periods_task(view: View, *ends: str) -> Task:
    chosen = replace(PeriodSettings.taken_from(link_settings(view)), ends=ends or None)
    return Task(network_periods, view.data, chosen)


def strongest_share(view: View) -> float | None:
    strongest = SHOWN.chosen(view)
    return None if strongest == "readable" else int(strongest) / 100


def link_filter(view: View, result: NetworkResult) -> links.Filter:
    sure = int(SURE.chosen(view))
    if sure and result.settings.kind in ESTIMATED and not result.settings.draws:
        raise InputError("To filter by how sure a link is, ask for some bootstrap samples.")
    return links.Filter(strongest_share(view), sure / 100, view.focus)


def toolbar(section: str, *main: Any, draws: bool = False) -> Card[Any]:
    def fields(view: View) -> dict[str, Any]:
        kinds = available_kinds(view.everything)
        setting = partial(controls.setting, view, NetworkSettings)
        return {
            "kind": setting("kind", next(iter(kinds), None), kinds),
            **link_controls.estimation(view),
            "draws": setting("draws", str(DRAWS)) if draws else None,
        }

    def hide(screen: Screen[Any]) -> str:
        return link_controls.hidden_fields(link_settings(screen.view))

    return cards.toolbar(section, fields, "kind", *main, hide=hide)


def tab(content: Card[Any], name: str, title: str, **more: Any) -> Tab:
    """Every tab downloads the network with its history."""
    whole = computed(lambda view: Task(risk_network, view.data, settings(view, draws=True)))
    tables = {"history": "History", "node_history": "History by firm"}
    return Tab(content, name, title, source=whole, tables=tables, **more)
