"""Emitters and receivers, every statistic by firm, and the top five by year."""

from dash import html

from sysrisk.analyses.network import charts, sentences
from sysrisk.analyses.network.figures import FIGURES, STRENGTHS, in_display_units
from sysrisk.analyses.network.history_charts import period_labels
from sysrisk.analyses.network.periods import LEADERS, RANKED, PeriodsResult
from sysrisk.core.words import listing
from sysrisk.web import cards, controls, grids, parts
from sysrisk.web.cards import Screen
from sysrisk.web.grids import Column, Listing

from . import shared

RANKED_BY = controls.Menu("leaders", "Ranked by", {name: FIGURES[name].label for name in RANKED})
COLUMNS = ("out_strength", "in_strength", "net_strength", "own_share", "out_degree", "in_degree")


def _title(screen: shared.NetworkScreen) -> str:
    return f"Every statistic ({STRENGTHS[str(screen.result.settings.kind)][1].lower()})"


def _table(screen: shared.NetworkScreen) -> Listing:
    nodes = in_display_units(screen.result.nodes, str(screen.result.settings.kind))
    nodes = nodes.sort_values("out_strength", ascending=False).join(screen.names)
    labels = ["firm", *["name"] * bool((nodes["name"] != nodes.index).any())]
    columns = [Column(name, minWidth=70) for name in labels]
    columns += [Column(name, minWidth=76) for name in COLUMNS if name in nodes]
    columns += [Column(name, minWidth=108 if name == "betweenness" else 90) for name in RANKED[2:]]
    return grids.listing(nodes, FIGURES, *columns)


def _leaders(screen: Screen[PeriodsResult]) -> html.Table:
    """Years run across, so that a firm's run at the top reads as a line. The latest is on the
    left, since the right end may be scrolled out of sight."""
    leaders, palette, dates = screen.result.leaders, screen.palette, screen.result.periods.index
    leaders = leaders[leaders["statistic"] == RANKED_BY.chosen(screen.view)]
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
    return parts.plain_table(["", *reversed(labels.values())], rows)


LEADERS_BY_YEAR = cards.section(
    "leaders",
    shared.periods_task,
    Screen[PeriodsResult],
    cards.card(
        cards.div("card-head", html.H2("The top five by year"), RANKED_BY),
        cards.box("leaders-table", _leaders, "scrolls"),
    ),
)
tab = shared.tab(
    cards.section(
        "ranks",
        shared.as_of_task,
        shared.NetworkScreen,
        cards.row(
            "halves",
            cards.chart("ranks-sent", lambda s: charts.strengths(s.result, "out_strength")),
            cards.chart("ranks-received", lambda s: charts.strengths(s.result, "in_strength")),
        ),
        cards.notes("ranks"),
        LEADERS_BY_YEAR,
        cards.grid("ranks-table", _title, _table),
        finding=lambda s: sentences.ranking(s.result),
        toolbar=shared.toolbar("ranks"),
    ),
    "rankings",
    "Rankings",
)
