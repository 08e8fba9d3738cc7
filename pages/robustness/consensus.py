"""Who is near the top, whichever state variables are used."""

from sysrisk.analyses.robustness import charts, sentences
from sysrisk.analyses.robustness.figures import FIGURES
from sysrisk.web import cards
from sysrisk.web.grids import Listing
from sysrisk.web.page import Tab

from . import shared


def _title(screen: shared.StatesScreen) -> str:
    return f"Ranks, and the methods' lowest and highest mean {shared.unit_of(screen.result)[1]}"


def _table(screen: shared.StatesScreen) -> Listing:
    table, scale = screen.result.consensus, shared.unit_of(screen.result)[0]
    table = table.assign(**{name: scale * table[name] for name in ("lowest", "highest")})
    columns = ["flag"] * bool((table["flag"] != "").any())
    columns += ["rank", "mean_rank", "best_rank", "worst_rank", "lowest", "highest", "spread"]
    return screen.by_firm(table, FIGURES, *columns)


tab = Tab(
    cards.section(
        "consensus",
        shared.states_task,
        shared.StatesScreen,
        cards.row(
            "halves",
            cards.chart("consensus-ranks", lambda s: charts.consensus(s.result)),
            cards.chart("consensus-agreement", lambda s: charts.agreement(s.result)),
        ),
        cards.notes("consensus"),
        cards.grid("consensus-table", _title, _table),
        finding=lambda s: sentences.states(s.result),
        toolbar=shared.states_toolbar("consensus", "rank_in", "quantile", "frequency", "screen"),
    ),
    title="Consensus",
)
