"""The other measures, and how far their rankings agree with ΔCoVaR's."""

from functools import partial

import plotly.graph_objects as go

from sysrisk.analyses.measures import charts, sentences
from sysrisk.analyses.measures.analysis import MeasuresResult, missing_inputs
from sysrisk.analyses.measures.figures import FIGURES, MEASURES
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, without
from sysrisk.web import cards, controls
from sysrisk.web.page import Tab
from sysrisk.web.view import View

from . import shared

MEASURE = controls.Menu("measure", "Measure", {"mes": MEASURES["mes"]} | MEASURES)
COLUMNS = ("mes", "lrmes", "srisk", "leverage", "variance_share", "var", "delta_covar")


class Measure(shared.MeasuresScreen):
    def __init__(self, view: View, result: MeasuresResult) -> None:
        super().__init__(view, result)
        self.measure = name = MEASURE.chosen(view)
        self.ranked = result.firms.sort_values(name, ascending=False)
        if self.ranked[name].isna().all():
            reason = missing_inputs(view.everything) or "Choose another date."
            raise InputError(f"No selected firm has a figure for {MEASURES[name]}. {reason}")

    def finding(self) -> str:
        leader = sentences.measure(self.result, self.measure)
        return f"{leader} {sentences.absorption(self.result)}"

    def history(self) -> go.Figure:
        leaders = self.ranked[self.measure].dropna().index[:3]
        shown = self.view.highlighted(self.result.firm_history["firm"], leaders)
        return charts.firm_history(self.result, self.measure, shown)


history_task = partial(shared.measures_task, history=True)
PAST = cards.section(
    "others-past", history_task, Measure, cards.chart("others-history", Measure.history)
)
ABSORPTION = cards.section(
    "absorption",
    history_task,
    shared.MeasuresScreen,
    cards.chart("absorption-history", lambda s: charts.absorption(s.result)),
)
tab = Tab(
    cards.section(
        "others",
        shared.measures_task,
        Measure,
        cards.row(
            "halves",
            PAST,
            cards.chart("others-firms", lambda s: charts.ranking(s.result, s.measure)),
        ),
        cards.notes("others", lambda s: without(s.result.warnings, Kind.NO_RECORD)),
        cards.row(
            "halves",
            ABSORPTION,
            cards.chart("others-agreement", lambda s: charts.agreement(s.result)),
        ),
        cards.grid(
            "others-table",
            "Each measure in the last window",
            lambda s: s.by_firm(s.ranked, FIGURES, *COLUMNS),
        ),
        finding=Measure.finding,
        toolbar=shared.measures_toolbar(
            "others", MEASURE, controls.highlight("The top three"), more=("variance_share",)
        ),
    ),
    "measures",
    "Measures",
    source=shared.ALL_MEASURES,
)
