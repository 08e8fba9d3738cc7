"""The same network as a matrix, by firm and by segment, and as a list of links."""

from dataclasses import replace
from functools import cached_property, partial

import pandas as pd
import plotly.graph_objects as go

from sysrisk.analyses.network import charts, links, sentences
from sysrisk.analyses.network.figures import FIGURES
from sysrisk.web import cards, controls
from sysrisk.web.cards import Card
from sysrisk.web.grids import Column, Listing, listing

from . import shared

ORDER = controls.Menu(
    "order",
    "Sort by",
    {
        name: FIGURES[name].label
        for name in ("out_strength", "in_strength", "centrality", "segment", "name")
    },
)
# A matrix has room for every link.
SHOWN = replace(shared.SHOWN, options={name: shared.STRONGEST[name] for name in ("100", "10", "5")})
MOST_LISTED = 2000


class Matrix(shared.NetworkScreen):
    @cached_property
    def nodes(self) -> pd.DataFrame:
        return self.result.nodes.join(self.firms[["name", "segment"]])

    @cached_property
    def edges(self) -> pd.DataFrame:
        chosen = shared.link_filter(self.view, self.result)
        return links.Filter(chosen.strongest or 1.0, chosen.sure)(links.sized(self.result))

    def matrix(self) -> go.Figure:
        by = ORDER.chosen(self.view)
        order = self.nodes.sort_values(by, ascending=by in ("segment", "name"), kind="stable").index
        return charts.matrix(self.result, self.edges, list(order))

    def flows(self) -> go.Figure:
        return charts.flows(self.result, links.flows(self.edges, self.nodes["segment"]))

    def title(self) -> str:
        count = len(self.edges)
        return "Links" + f", the {MOST_LISTED:,} strongest of {count:,}" * (count > MOST_LISTED)

    def table(self) -> Listing:
        # Every Granger link weighs 1.
        unshown = ["counted", *["weight"] * (self.result.settings.kind == "granger")]
        weight = Column("weight", f"Weight, {links.size_unit(self.result)}")
        names = self.result.edges.columns.difference(unshown, sort=False)
        columns = (weight if name == "weight" else name for name in names)
        return listing(self.edges.head(MOST_LISTED), FIGURES, *columns)


FLOWS: Card[Matrix] = cards.div("", cards.chart("matrix-flows", Matrix.flows), id="matrix-segments")
tab = shared.tab(
    cards.section(
        "matrix",
        partial(shared.as_of_task, draws=True),
        Matrix,
        cards.chart("matrix-chart", Matrix.matrix),
        cards.notes("matrix"),
        FLOWS.drawing("matrix-segments.hidden", lambda s: s.nodes["segment"].nunique() < 2),
        cards.grid("matrix-links", Matrix.title, Matrix.table, 430),
        finding=lambda s: sentences.network(s.result),
        toolbar=shared.toolbar("matrix", ORDER, SHOWN, shared.SURE, draws=True),
    ),
    "matrix",
    "Matrix",
)
