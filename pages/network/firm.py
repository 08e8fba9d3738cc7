"""One firm's returns against its VaR and network CoVaR, which only the tail network has."""

from dataclasses import replace
from typing import Any

from dash import html

from sysrisk.analyses.network import charts, history_charts, sentences
from sysrisk.analyses.network.analysis import NetworkResult
from sysrisk.analyses.network.history import History
from sysrisk.analyses.network.settings import LinkSettings
from sysrisk.core.errors import InputError
from sysrisk.dataset.provenance import absences_of
from sysrisk.web import controls, parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from . import link_controls, shared


def layout(view: View) -> list[Any]:
    main = [
        controls.focus(view, "Firm", "The largest sender"),
        controls.setting(view, LinkSettings, "window", placeholder='252 days, or "all"'),
        html.P(id="firm-inputs", className="in-use"),
    ]
    more = link_controls.estimation(view, "window", "centrality")
    return [
        parts.section(
            "firm",
            parts.chart("firm-chart"),
            parts.note_box("firm"),
            parts.section("firm-past", parts.chart("firm-history"), finding=False),
            toolbar=controls.toolbar(main, more, "firm"),
        )
    ]


def task(view: View) -> Task:
    usual = shared.as_of_task(view)
    return replace(usual, settings=replace(shared.settings(view), kind="tail"))


def draw(view: View, result: NetworkResult) -> dict[str, Any]:
    firm = view.focus or str(result.nodes["out_strength"].idxmax())
    if firm not in result.nodes.index:
        raise InputError(f"{firm} is not in the network: {absences_of(result)[firm]}.")
    crises = view.data.table("crises")
    return {
        "firm-finding.children": sentences.firm_tail(result, view.data.firms["name"], firm),
        "firm-inputs.children": f"{link_controls.describe(result.settings)}.",
        "firm-chart.figure": charts.firm_tail(result, firm, view.palette, crises),
        "firm-notes.children": parts.notes(result.warnings),
        "firm-toolbar.data-hide": link_controls.hidden_fields(result.settings),
    }


def history_task(view: View) -> Task:
    return shared.history_task(view, view.data, kind="tail")


def draw_history(view: View, history: History) -> dict[str, Any]:
    latest = history.nodes[history.nodes["date"] == history.totals.index[-1]]
    firm = view.focus or str(latest.set_index("firm")["out_strength"].idxmax())
    return {"firm-history.figure": history_charts.firm_tail(history, firm, view.palette, view.data)}


OUTPUTS = (
    "firm-finding.children",
    "firm-inputs.children",
    "firm-chart.figure",
    "firm-notes.children",
    "firm-toolbar.data-hide",
)
SECTIONS = (
    Section("firm", task, draw, OUTPUTS),
    Section("firm-past", history_task, draw_history, ("firm-history.figure",)),
)
tab = Tab(layout, SECTIONS, name="firm", title="One firm")
