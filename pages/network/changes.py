"""Two dates compared link by link, and every two years by correlation."""

from typing import Any

from dash import html

from sysrisk.analyses.network import drawing, history_charts, links, sentences
from sysrisk.analyses.network.periods import PeriodsResult
from sysrisk.core.errors import InputError
from sysrisk.present import formats
from sysrisk.web import controls, parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from . import link_controls, picture, shared

LISTED = 8


def layout(view: View) -> list[Any]:
    toolbar = shared.toolbar(
        view,
        "changes",
        controls.date(view, "compare", "Compare with", "changes"),
        controls.focus(view, "Focus on", "All firms"),
        controls.select(view, "layout", "Layout", picture.layouts(view, "collapsed"), "circle"),
        controls.select(view, "strongest", "Links shown", shared.STRONGEST, "readable"),
    )
    panel = html.Div(html.Div(id="changes-panel", className="card panel"), className="side alone")
    return [
        parts.section(
            "changes",
            parts.row("with-panel", picture.card("changes-graph"), panel),
            parts.note_box("changes"),
            parts.section("periods", parts.chart("periods-chart")),
            toolbar=toolbar,
        )
    ]


def task(view: View) -> Task:
    return shared.periods_task(view, link_controls.compared_date(view, shared.link_settings(view)))


def draw(view: View, result: PeriodsResult) -> dict[str, Any]:
    firms, kind = view.data.firms, str(result.settings.kind)
    arranged = view.choice("layout", picture.layouts(view)).replace("collapsed", "segment")
    canvas = picture.canvas(view, shared.link_settings(view), arranged)
    latest = picture.seated(
        canvas, result.nodes.drop_duplicates("firm", keep="last").set_index("firm")
    )
    edges = links.changed(result, firms["name"])
    if view.focus:
        edges = edges[edges[["source", "target"]].eq(view.focus).any(axis=1)]
    drawn = links.Filter(shared.strongest_share(view))(picture.seated(canvas, edges))
    dates = " to ".join(map(formats.day, result.periods.index))
    caption = picture.caption(dates, result.simulated, picture.crowding(view, canvas))
    unit = "" if kind == "granger" else links.UNITS.get(kind, "").strip()

    def side(change: str, symbol: str) -> html.Div:
        own, code = edges[edges["classes"] == change], view.palette.codes
        labels = [
            f"{code[a]} \u2192 {code[b]}" for a, b in zip(own["source"], own["target"], strict=True)
        ]
        sizes = None if kind == "granger" else list(own["size"])
        return picture.listed(symbol, f"{len(own):,} {change}", unit, labels, sizes, LISTED)

    about = "With those of firms that came or went. " * bool(
        result.changes["change"].isin(["entered", "exited"]).any()
    )
    about += f"{len(drawn):,} are drawn. " * (len(drawn) < len(edges))
    about += "Weak estimated links come and go by chance." * (kind in ("tail", "granger"))
    return {
        "changes-finding.children": sentences.changes(result),
        "changes-graph.elements": drawing.elements(
            canvas, links.firm_nodes(latest, kind, firms), drawn, caption, None
        ),
        "changes-panel.children": [side("gained", "hurts"), side("lost", "lost"), html.P(about)],
        "changes-notes.children": parts.notes(result.warnings),
        "changes-toolbar.data-hide": link_controls.hidden_fields(result.settings),
    }


def draw_periods(_view: View, result: PeriodsResult) -> dict[str, Any]:
    if len(result.periods) < 2:
        raise InputError("The range holds no earlier year's end to correlate with.")
    return {
        "periods-finding.children": sentences.periods(result),
        "periods-chart.figure": history_charts.correlations(result),
    }


OUTPUTS = (
    "changes-finding.children",
    "changes-graph.elements",
    "changes-panel.children",
    "changes-notes.children",
    "changes-toolbar.data-hide",
)
SECTIONS = (
    Section("changes", task, draw, OUTPUTS),
    Section(
        "periods",
        shared.periods_task,
        draw_periods,
        ("periods-finding.children", "periods-chart.figure"),
    ),
)
tab = Tab(layout, SECTIONS, lambda app: picture.connect(app, "changes-graph"), "compare", "Compare")
