"""How each method's forecasts fared on dates that it had not seen."""

from sysrisk.analyses.robustness import charts, sentences
from sysrisk.analyses.robustness.analysis import StatesResult
from sysrisk.analyses.robustness.figures import FIGURES
from sysrisk.analyses.robustness.screening import LEVEL
from sysrisk.analyses.robustness.settings import METHODS
from sysrisk.core.errors import InputError
from sysrisk.web import cards, controls
from sysrisk.web.grids import Column, Listing
from sysrisk.web.page import Tab
from sysrisk.web.view import View

from . import shared

METHOD = controls.Menu("method", "Breaches of", {"given": METHODS["given"]} | METHODS)
TESTS = {"kupiec_p_value": 84, "christoffersen_p_value": 108, "joint_p_value": 84}


class Backtests(shared.StatesScreen):
    def __init__(self, view: View, result: StatesResult) -> None:
        super().__init__(view, result)
        if result.backtests.empty:
            raise InputError(f"{sentences.out_of_sample(result)} Widen it to three years or more.")
        self.method = METHOD.chosen(view)
        if self.method not in result.summary.index:
            reason = shared.why_skipped(result, self.method)
            raise InputError(f"{METHODS[self.method]} is skipped: {reason}. Choose another method.")

    def finding(self) -> str:
        return (
            f"{sentences.out_of_sample(self.result)} {sentences.breaches(self.result, self.method)}"
        )

    def title(self) -> str:
        bold = f"A p-value in bold rejects the model at {LEVEL:.0%}"
        return f"VaR backtests: {METHODS[self.method]}. {bold}"

    def table(self) -> Listing:
        own = self.result.backtests[self.result.backtests["method"] == self.method]
        rejected = {"rejected": f"params.value < {LEVEL}"}
        tests = (Column(name, cellClassRules=rejected, minWidth=w) for name, w in TESTS.items())
        counts = "forecasts", "breaches", "expected", "breach_rate"
        return self.by_firm(own.set_index("firm"), FIGURES, *counts, *tests)


tab = Tab(
    cards.section(
        "backtests",
        shared.states_task,
        Backtests,
        cards.row(
            "halves",
            cards.chart("backtests-var", lambda s: charts.tail_losses(s.result, "var")),
            cards.chart("backtests-covar", lambda s: charts.tail_losses(s.result, "covar")),
        ),
        cards.notes("backtests"),
        cards.grid("backtests-table", Backtests.title, Backtests.table),
        finding=Backtests.finding,
        toolbar=shared.states_toolbar("backtests", METHOD, "quantile", "frequency"),
    ),
    "backtests",
    "Backtests",
)
