"""Two dates compared link by link, and every two years by correlation."""

from typing import Any

from dash import html

from sysrisk.analyses.network import drawing, history_charts, links, sentences
from sysrisk.analyses.network.periods import PeriodsResult
from sysrisk.present import formats
from sysrisk.web import cards, controls
from sysrisk.web.cards import Screen
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from . import link_controls, picture, shared

LISTED = 8


def task(view: View) -> Task:
    return shared.periods_task(view, link_controls.compared_date(view, shared.link_settings(view)))


class Changes(Screen[PeriodsResult]):
    def __init__(self, view: View, result: PeriodsResult) -> None:
        super().__init__(view, result)
        arranged = view.choice("layout", picture.layouts(view)).replace("collapsed", "segment")
        self.kind = str(result.settings.kind)
        self.canvas = picture.canvas(view, shared.link_settings(view), arranged)
        edges = links.changed(result)
        self.edges = (
            edges[edges[["source", "target"]].eq(view.focus).any(axis=1)] if view.focus else edges
        )
        strongest = links.Filter(shared.strongest_share(view))
        self.drawn = strongest(picture.on_canvas(self.canvas, self.edges))

    def elements(self) -> list[Any]:
        latest = self.result.nodes.drop_duplicates("firm", keep="last").set_index("firm")
        nodes = links.firm_nodes(picture.on_canvas(self.canvas, latest), self.kind, self.firms)
        dates = " to ".join(map(formats.day, self.result.periods.index))
        crowding = picture.crowding(self.view, self.canvas)
        caption = picture.caption(dates, self.result.simulated, crowding)
        return drawing.elements(self.canvas, nodes, self.drawn, caption, None)

    def panel(self) -> list[Any]:
        came_or_went = bool(self.result.changes["change"].isin(["entered", "exited"]).any())
        about = "With those of firms that came or went. " * came_or_went
        about += f"{len(self.drawn):,} are drawn. " * (len(self.drawn) < len(self.edges))
        about += "Weak estimated links come and go by chance." * (self.kind in ("tail", "granger"))
        return [self._side("gained", "hurts"), self._side("lost", "lost"), html.P(about)]

    def _side(self, change: str, symbol: str) -> html.Div:
        own, code = self.edges[self.edges["classes"] == change], self.palette.codes
        labels = [f"{code[a]} \u2192 {code[b]}" for a, b in own[["source", "target"]].to_numpy()]
        unit, sizes = links.UNITS.get(self.kind, "").strip(), list(own["size"])
        title = f"{len(own):,} {change}"
        if self.kind == "granger":
            return picture.listed(symbol, title, "", labels, None, LISTED)
        return picture.listed(symbol, title, unit, labels, sizes, LISTED)


YEARS = cards.section(
    "periods",
    shared.periods_task,
    Screen[PeriodsResult],
    cards.chart("periods-chart", lambda s: history_charts.correlations(s.result)),
    finding=lambda s: sentences.periods(s.result),
)
tab = shared.tab(
    cards.section(
        "changes",
        task,
        Changes,
        cards.row(
            "with-panel",
            picture.card("changes-graph", Changes.elements),
            cards.div("side alone", cards.box("changes-panel", Changes.panel, "card panel")),
        ),
        cards.notes("changes"),
        YEARS,
        finding=lambda s: sentences.changes(s.result),
        toolbar=shared.toolbar(
            "changes",
            controls.compare("changes"),
            controls.focus("Focus on", "All firms"),
            picture.layout_menu("collapsed"),
            shared.SHOWN,
        ),
    ),
    "compare",
    "Compare",
    connect=lambda app: picture.connect(app, "changes-graph"),
)
