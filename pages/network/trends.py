"""Every statistic over time: of the whole network, of its firms, and between segments."""

from typing import Any

from dash import html

from sysrisk.analyses.network import history_charts as charts
from sysrisk.analyses.network import sentences
from sysrisk.analyses.network.history import History
from sysrisk.analyses.network.periods import RANKED
from sysrisk.present import formats
from sysrisk.web import controls, parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.view import View

from . import link_controls, shared

STATISTICS = {
    name: formats.COLUMNS[name][0]
    for name in (*RANKED[:2], "net_strength", "out_degree", "in_degree", *RANKED[2:])
}


def layout(view: View) -> list[Any]:
    choices = [
        controls.select(view, "statistic", "By firm", STATISTICS, RANKED[0]),
        controls.highlight(view, "The three with the highest mean"),
    ]
    return [
        parts.section(
            "trends",
            parts.chart("trends-totals"),
            parts.note_box("trends"),
            html.Div(choices, className="toolbar inner"),
            parts.chart("trends-firms"),
            html.Div(parts.chart("trends-flows"), id="trends-segments"),
            toolbar=shared.toolbar(view, "trends"),
        )
    ]


def draw(view: View, history: History) -> dict[str, Any]:
    settings, statistic = shared.link_settings(view), view.choice("statistic", STATISTICS)
    data, palette, kind = view.data, view.palette, str(settings.kind)
    table = charts.by_firm(history, kind, statistic)
    shown = view.highlighted(list(table.columns), list(table.mean().nlargest(3).index))
    warnings = [*history.latest_warnings, *history.warnings, *view.not_highlighted(shown)]
    return {
        "trends-finding.children": sentences.history(history, *charts.headline(history)),
        "trends-totals.figure": charts.totals(history, kind, data),
        "trends-firms.figure": charts.firms(table, kind, statistic, shown, palette, data),
        "trends-flows.figure": charts.flows(history, kind, palette, data),
        "trends-segments.hidden": data.firms["segment"].nunique() < 2,
        "trends-notes.children": parts.notes(warnings),
        "trends-toolbar.data-hide": link_controls.hidden_fields(settings),
    }


OUTPUTS = (
    "trends-finding.children",
    "trends-totals.figure",
    "trends-firms.figure",
    "trends-flows.figure",
    "trends-segments.hidden",
    "trends-notes.children",
    "trends-toolbar.data-hide",
)
SECTION = Section("trends", lambda view: shared.history_task(view, view.data), draw, OUTPUTS)
tab = Tab(layout, (SECTION,), name="history", title="History")
