"""The settings, tasks and controls that the Network page's tabs have in common."""

from dataclasses import replace
from typing import Any

from dash import html

from sysrisk.analyses.network import links
from sysrisk.analyses.network.analysis import NetworkResult, risk_network
from sysrisk.analyses.network.history import Historian, History
from sysrisk.analyses.network.kinds import ESTIMATED, available_kinds, build_network
from sysrisk.analyses.network.periods import network_periods
from sysrisk.analyses.network.settings import LinkSettings, NetworkSettings, PeriodSettings
from sysrisk.core.errors import InputError
from sysrisk.dataset.dataset import Dataset
from sysrisk.web import controls
from sysrisk.web.tasks import Analysis, Task
from sysrisk.web.view import View

from . import link_controls

DRAWS = 100
STRONGEST = {
    "readable": f"Up to {links.MOST_EDGES}",
    "10": "Strongest 10%",
    "5": "Strongest 5%",
    "100": "All",
}
SURE = {"0": "Any", "50": "50% or more", "80": "80% or more", "95": "95% or more"}


def link_settings(view: View) -> LinkSettings:
    usual = next(iter(available_kinds(view.everything)), None)
    return view.settings(LinkSettings, kind=usual)


def settings(view: View, draws: bool = False) -> NetworkSettings:
    chosen = NetworkSettings.taken_from(link_settings(view))
    if not (draws and chosen.kind in ESTIMATED):
        return chosen
    return view.settings(NetworkSettings, kind=chosen.kind, draws=DRAWS)


def as_of_task(view: View, draws: bool = False) -> Task:
    return Task(Analysis(risk_network, history=False), view.data, settings(view, draws))


def run_history(data: Dataset, settings: LinkSettings) -> History:
    history = Historian(data, build_network(data, settings)).whole()
    if len(history.totals) < 2:
        raise InputError("This network has only one date, so it has no history.")
    return history


def history_task(view: View, data: Dataset, **changes: Any) -> Task:
    return Task(run_history, data, replace(link_settings(view), **changes))


def periods_task(view: View, *ends: str) -> Task:
    chosen = replace(PeriodSettings.taken_from(link_settings(view)), ends=ends or None)
    return Task(Analysis(network_periods), view.data, chosen)


def strongest_share(view: View) -> float | None:
    strongest = view.choice("strongest", STRONGEST)
    return None if strongest == "readable" else int(strongest) / 100


def link_filter(view: View, result: NetworkResult) -> links.Filter:
    sure = int(view.choice("sure", SURE))
    if sure and result.settings.kind in ESTIMATED and not result.settings.draws:
        raise InputError("To filter by how sure a link is, ask for some bootstrap samples.")
    return links.Filter(strongest_share(view), sure / 100, view.focus)


def filters(view: View, options: dict[str, str] = STRONGEST) -> list[Any]:
    hint = "The least share of block-bootstrap samples in which a link must appear."
    return [
        controls.select(view, "strongest", "Links shown", options, next(iter(options))),
        controls.select(view, "sure", "How sure", SURE, "0", hint),
    ]


def toolbar(view: View, section: str, *main: Any, draws: bool = False) -> html.Div:
    kinds = available_kinds(view.everything)
    kind = controls.setting(view, NetworkSettings, "kind", next(iter(kinds), None), kinds)
    more = link_controls.estimation(view)
    if draws:
        more.append(controls.setting(view, NetworkSettings, "draws", str(DRAWS)))
    return controls.toolbar([kind, *main], more, section)
