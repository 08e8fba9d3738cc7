"""Every lender's centralities among syndicated loans."""

from functools import cached_property

from sysrisk.analyses.loans import charts, sentences
from sysrisk.analyses.loans.analysis import LoanResult, loan_centrality
from sysrisk.analyses.loans.figures import FIGURES
from sysrisk.analyses.loans.settings import CENTRALITIES, LoanSettings
from sysrisk.core.errors import InputError
from sysrisk.web import cards, controls
from sysrisk.web.cards import Screen
from sysrisk.web.grids import Column, Listing, listing
from sysrisk.web.page import Tab
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from . import shared

CENTRALITY = controls.Menu("measure", "Centrality", CENTRALITIES)


def task(view: View) -> Task:
    return Task(loan_centrality, view.data, view.settings(LoanSettings))


class Lenders(Screen[LoanResult]):
    @cached_property
    def column(self) -> str:
        if self.result.series[column := CENTRALITY.chosen(self.view)].isna().all():
            raise InputError("No selected firm has this centrality. CM6 needs loans with roles.")
        return column

    @cached_property
    def shown(self) -> list[str]:
        known = charts.most_central(self.result, self.column)
        return self.view.highlighted(known, known[: shared.HIGHLIGHTED])

    def table(self) -> Listing:
        ranked = self.result.lenders.sort_values(self.column, ascending=False, kind="stable")
        return listing(ranked, FIGURES, Column("lender", flex=4), "facilities", *CENTRALITIES)


tab = Tab(
    cards.section(
        "lenders",
        task,
        Lenders,
        cards.row(
            "wide-left",
            cards.chart("lenders-history", lambda s: charts.history(s.result, s.shown, s.column)),
            cards.chart("lenders-ranking", lambda s: charts.ranking(s.result, s.shown, s.column)),
        ),
        cards.notes("lenders"),
        cards.grid("lenders-table", "Every lender with a loan outstanding", Lenders.table, 460),
        finding=lambda s: sentences.loans(s.result),
        toolbar=cards.div(
            "toolbar",
            CENTRALITY,
            controls.highlight("The two most central"),
            lambda view: controls.setting(view, LoanSettings, "maturity"),
        ),
    ),
    "lenders",
    "Lenders",
)
