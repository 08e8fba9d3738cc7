"""The methods' figures and rankings, side by side."""

from dash import html

from sysrisk.analyses.robustness import charts, sentences
from sysrisk.analyses.robustness.analysis import StatesResult
from sysrisk.analyses.robustness.comparison import MEANS, WHOLE
from sysrisk.analyses.robustness.figures import FIGURES
from sysrisk.core.errors import InputError
from sysrisk.web import cards, controls, grids
from sysrisk.web.grids import Column, Listing, listing
from sysrisk.web.page import Tab
from sysrisk.web.view import View

from . import shared


def _period_menu(view: View) -> html.Div:
    crises, years = view.everything.table("crises"), view.everything.dates.year.unique()
    periods = [WHOLE, *([] if crises is None else crises["name"]), *map(str, years)]
    return controls.select(view, "ranked", "Rank over", {p: p for p in periods}, WHOLE)


class Methods(shared.StatesScreen):
    def __init__(self, view: View, result: StatesResult) -> None:
        super().__init__(view, result)
        self.firm = firm = view.focus
        if firm is not None and firm not in result.consensus.index:
            reason = result.left_out["reason"].get(firm, "it has no market cap")
            raise InputError(f"{firm} has no ΔCoVaR: {reason}.")
        self.label = "mean of firms" if firm is None else view.palette.name(firm)
        self.among = result.agreement["among"].iloc[-1]
        period = view.get("ranked") or WHOLE
        self.ranked = result.rankings[result.rankings["period"] == period]
        self.ranks_title = (
            f"Ranks by method: {period}" if len(self.ranked) else f"{period} is outside the range"
        )

    def means(self) -> Listing:
        result, scale = self.result, shared.unit_of(self.result)[0]
        means = result.firms[result.firms["firm"] == self.firm] if self.firm else result.summary
        spread = f"Its standard deviation over time, {'in money' if scale == 1 else 'points'}"
        means = means.assign(std_over_time=scale * means["std_over_time"])
        return listing(means, FIGURES, "method", *MEANS, Column("std_over_time", spread))

    def ranks(self) -> Listing:
        methods = list(self.result.summary.index)
        ranks = self.ranked.pivot(index="firm", columns="method", values="rank")
        ranks = ranks.loc[ranks.mean(axis=1).sort_values(kind="stable").index]
        # A grid's script cannot name a field that has a hyphen.
        table = ranks.reindex(columns=methods).rename(columns=lambda name: name.replace("-", "_"))
        columns = [
            Column(c, charts.SHORT[m], minWidth=78)
            for c, m in zip(table.columns, methods, strict=True)
        ]
        figures = FIGURES | dict.fromkeys(table.columns, FIGURES["rank"])
        table["flag"] = self.firms["flag"]
        return listing(
            table, figures, "firm", *["flag"] * bool((table["flag"] != "").any()), *columns
        )

    def pairs(self) -> Listing:
        pairs = self.result.agreement[self.result.agreement["among"] == self.among]
        return listing(
            shared.with_interval(pairs),
            FIGURES,
            *(Column(name, minWidth=150) for name in ("method", "other")),
            Column("spearman", minWidth=90),
            grids.interval(),
            Column("p_value", "p-value against 0"),
        )


tab = Tab(
    cards.section(
        "methods",
        shared.states_task,
        Methods,
        cards.row(
            "wide-left",
            cards.chart("methods-series", lambda s: charts.series(s.result, s.firm, s.label)),
            cards.chart(
                "methods-pearson", lambda s: charts.series_agreement(s.result, s.firm, s.label)
            ),
        ),
        cards.notes("methods"),
        cards.grid("methods-means", lambda s: f"Means over the range: {s.label}", Methods.means),
        cards.div("toolbar inner", _period_menu),
        cards.grid("methods-ranks", lambda s: s.ranks_title, Methods.ranks, 440),
        cards.row(
            "wide-left",
            cards.grid(
                "methods-pairs",
                lambda s: f"Each pair of rankings over the whole range, {s.among} firms",
                Methods.pairs,
                418,
            ),
            cards.chart("methods-agreement", lambda s: charts.agreement(s.result, s.among)),
        ),
        finding=lambda s: sentences.methods(s.result),
        toolbar=shared.states_toolbar(
            "methods",
            controls.focus("Firm", "The mean of all firms"),
            "rank_in",
            "quantile",
            "frequency",
        ),
    ),
    "methods",
    "Methods",
)
