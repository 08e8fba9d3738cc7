"""Who is central, and for how long."""

from functools import cached_property

import pandas as pd

from sysrisk.analyses.drivers import charts, sentences
from sysrisk.analyses.drivers.analysis import DriversResult
from sysrisk.analyses.drivers.figures import FIGURES
from sysrisk.web import cards, controls
from sysrisk.web.cards import Screen
from sysrisk.web.grids import Listing
from sysrisk.web.page import Tab

from . import shared


class Central(Screen[DriversResult]):
    @cached_property
    def ranked(self) -> pd.DataFrame:
        return self.result.firms.sort_values("centrality", ascending=False)

    @cached_property
    def shown(self) -> list[str]:
        present = self.result.centrality["firm"]
        return self.view.highlighted(present, self.ranked.index[: shared.HIGHLIGHTED])

    def table(self) -> Listing:
        return self.by_firm(
            self.ranked, FIGURES, "centrality", "in_top_tenth", "var", "delta_covar"
        )


tab = Tab(
    cards.section(
        "central",
        shared.task,
        Central,
        cards.row(
            "wide-left",
            cards.chart("central-history", lambda s: charts.history(s.result, s.shown)),
            cards.chart("central-staying", lambda s: charts.persistence(s.result)),
        ),
        cards.notes("central", lambda s: [*s.view.not_highlighted(s.shown), *s.result.warnings]),
        cards.grid("central-table", "Means over the quarters", Central.table),
        finding=lambda s: sentences.central_and_risky(s.result),
        toolbar=shared.toolbar("central", controls.highlight("The two most central")),
    ),
    "centrality",
    "Centrality",
)
