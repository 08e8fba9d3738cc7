"""One firm's ΔCoVaR, explained."""

import plotly.graph_objects as go

from sysrisk.analyses.covar import charts, firm_charts, sentences
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note
from sysrisk.web import cards
from sysrisk.web.page import Tab
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from . import shared

ONE_FIT = Note(
    Kind.CAVEAT,
    "The picture of the two lines shows the usual ΔCoVaR from one fit, whatever the settings, so "
    "its figure differs from the one above.",
)
PLAIN = {"fit": "fitted", "baseline": "median"}


def task(view: View) -> Task:
    if view.get("direction") == "pairwise":
        raise InputError(
            "This tab sets a firm against the system. Choose Contribution or Exposure."
        )
    return shared.task(view)


class OneFirm(shared.CovarScreen):
    @property
    def is_plain(self) -> bool:
        return PLAIN.items() <= self.result.settings.options().items()

    def lines(self) -> go.Figure:
        """Two straight lines can only show a single fit, which is quick to make."""
        single = self.result if self.is_plain else shared.task(self.view, **PLAIN).run()
        if self.focus not in single.summary.index:
            raise InputError(f"{self.focus} has too few returns in the range. Widen it.")
        return firm_charts.quantile_lines(single, self.focus)


tab = Tab(
    cards.section(
        "one",
        task,
        OneFirm,
        cards.row(
            "halves",
            cards.chart("one-lines", OneFirm.lines),
            cards.chart("one-returns", lambda s: firm_charts.returns(s.result, s.focus)),
        ),
        cards.notes("one", lambda s: [*[ONE_FIT] * (not s.is_plain), *s.result.warnings]),
        cards.chart("one-history", lambda s: charts.history(s.result, [s.focus], height=380)),
        finding=lambda s: sentences.one_firm(s.result, s.focus),
        toolbar=shared.firm_toolbar("one"),
        refined=shared.banded_task,
    ),
    "firm",
    "One firm",
    tables=shared.TABLES,
)
