"""Emitters and receivers, every statistic by firm, and the top five by year."""

from typing import Any

from dash import html

from sysrisk.analyses.network import charts, sentences
from sysrisk.analyses.network.analysis import NetworkResult
from sysrisk.analyses.network.history_charts import period_labels
from sysrisk.analyses.network.periods import LEADERS, RANKED, PeriodsResult
from sysrisk.core.words import listing
from sysrisk.present import formats
from sysrisk.web import controls, parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.view import View

from . import link_controls, shared

STATISTICS = {name: formats.COLUMNS[name][0] for name in RANKED}
COLUMNS = ("out_strength", "in_strength", "net_strength", "own_share", "out_degree", "in_degree")


def layout(view: View) -> list[Any]:
    choice = controls.select(view, "leaders", "Ranked by", STATISTICS, RANKED[0])
    leaders = parts.card(
        html.Div([html.H2("The top five by year"), choice], className="card-head"),
        html.Div(id="leaders-table", className="scrolls"),
    )
    return [
        parts.section(
            "ranks",
            parts.row("halves", parts.chart("ranks-sent"), parts.chart("ranks-received")),
            parts.note_box("ranks"),
            parts.section("leaders", leaders, finding=False),
            parts.table(view, "ranks-table", ""),
            toolbar=shared.toolbar(view, "ranks"),
        )
    ]


def draw(view: View, result: NetworkResult) -> dict[str, Any]:
    firms, kind = view.data.firms, str(result.settings.kind)
    nodes = formats.in_display_units(result.nodes, kind).sort_values(
        "out_strength", ascending=False
    )
    columns = [parts.column(name, minWidth=76) for name in COLUMNS if name in nodes]
    columns += [
        parts.column(name, minWidth=108 if name == "betweenness" else 90) for name in RANKED[2:]
    ]
    labels = [c | {"minWidth": 70} for c in parts.firm_columns(view) if c["field"] != "segment"]
    return {
        "ranks-finding.children": sentences.ranking(result, firms["name"]),
        "ranks-sent.figure": charts.strengths(result, view.palette, "out_strength"),
        "ranks-received.figure": charts.strengths(result, view.palette, "in_strength"),
        "ranks-notes.children": parts.notes(result.warnings),
        "ranks-table.columnDefs": [*labels, *columns],
        "ranks-table.rowData": parts.rows(nodes, firms),
        "ranks-table-title.children": f"Every statistic ({formats.STRENGTHS[kind][1].lower()})",
        "ranks-toolbar.data-hide": link_controls.hidden_fields(result.settings),
    }


def draw_leaders(view: View, result: PeriodsResult) -> dict[str, Any]:
    """Years run across, so that a firm's run at the top reads as a line. The latest comes first,
    since the last ones can be out of sight."""
    leaders = result.leaders[result.leaders["statistic"] == view.choice("leaders", STATISTICS)]
    palette, dates = view.palette, result.periods.index
    labels = period_labels(dates) if dates.notna().all() else {dates[0]: "Undated"}
    dates = dates[::-1]

    def cell(firms: list[str]) -> html.Span:
        segment = str(palette.firms["segment"][firms[0]])
        return html.Span(
            palette.codes[firms[0]] + f" +{len(firms) - 1}" * (len(firms) > 1),
            title=f"{listing(palette.firms['name'][firms])} ({segment})",
            style={"borderColor": palette.segment_colour(segment)},
            className="leader",
        )

    by_rank = [leaders[leaders["rank"] == rank + 1] for rank in range(LEADERS)]
    rows = []
    for rank, own in enumerate(by_rank, start=1):
        firms = own.groupby("date", dropna=False)["firm"].agg(list).reindex(dates)
        rows.append([rank, *(cell(tied) if isinstance(tied, list) else "" for tied in firms)])
    return {"leaders-table.children": parts.plain_table(["", *reversed(labels.values())], rows)}


OUTPUTS = (
    "ranks-finding.children",
    "ranks-sent.figure",
    "ranks-received.figure",
    "ranks-notes.children",
    "ranks-table.columnDefs",
    "ranks-table.rowData",
    "ranks-table-title.children",
    "ranks-toolbar.data-hide",
)
SECTIONS = (
    Section("ranks", shared.as_of_task, draw, OUTPUTS),
    Section("leaders", shared.periods_task, draw_leaders, ("leaders-table.children",)),
)
tab = Tab(layout, SECTIONS, name="rankings", title="Rankings")
