"""The analyses that the command line offers. Adding one takes an entry here and a sentence."""

from dataclasses import dataclass

from sysrisk.analyses.contagion.settings import ContagionSettings
from sysrisk.analyses.covar.settings import CovarSettings
from sysrisk.analyses.credit.settings import CreditSettings
from sysrisk.analyses.drivers.settings import DriverSettings
from sysrisk.analyses.loans.settings import CENTRALITIES, LoanSettings
from sysrisk.analyses.measures.settings import MeasureSettings
from sysrisk.analyses.network.settings import NetworkSettings, PeriodSettings
from sysrisk.analyses.overview.settings import OverviewSettings
from sysrisk.analyses.robustness.settings import StatesSettings
from sysrisk.analyses.score.settings import ScoreSettings, SimulationSettings
from sysrisk.analyses.stress.settings import StressSettings
from sysrisk.core.settings import Settings


@dataclass(frozen=True)
class Command:
    """`shown` is the table and columns of the readable summary, sorted by `rank`."""

    help: str
    function: str
    settings: type[Settings]
    tables: tuple[str, ...]
    shown: tuple[str, ...]
    rank: str = ""
    ascending: bool = False


COMMANDS = {
    "overview": Command(
        "how bad it is, what changed, and whom to watch",
        "risk_overview",
        OverviewSettings,
        tables=(
            "headlines",
            "watchlist",
            "changes",
            "firms",
            "history",
            "firm_history",
            "edges",
            "gaps",
        ),
        shown=("firms", "signs", "distance_to_default", "leverage", "fall", "delta_covar", "srisk"),
    ),
    "covar": Command(
        "ΔCoVaR: who adds most to the system's tail loss",
        "delta_covar",
        CovarSettings,
        tables=("summary", "series", "coefficients", "pairs", "formulas"),
        shown=(
            "summary",
            "observations",
            "beta",
            "var",
            "covar",
            "delta_covar",
            "interval",
            "rank_interval",
            "money_delta_covar",
        ),
        rank="delta_covar",
    ),
    "states": Command(
        "ΔCoVaR under each way of choosing state variables, with backtests",
        "compare_states",
        StatesSettings,
        tables=(
            "summary",
            "selected",
            "screening",
            "agreement",
            "consensus",
            "firms",
            "rankings",
            "series",
            "series_correlations",
            "backtests",
            "tail_losses",
            "losses",
            "values",
            "correlations",
            "skipped",
        ),
        shown=("summary", "variables", "var", "covar", "delta_covar", "money_delta_covar"),
    ),
    "measures": Command(
        "SRISK, MES, leverage and absorption, and their track record",
        "risk_measures",
        MeasureSettings,
        tables=(
            "firms",
            "system",
            "agreement",
            "track_record",
            "track_firms",
            "history",
            "firm_history",
        ),
        shown=("firms", "srisk", "srisk_share", "lrmes", "mes", "leverage", "delta_covar"),
        rank="srisk",
    ),
    "network": Command(
        "who passes risk to whom",
        "risk_network",
        NetworkSettings,
        tables=("edges", "nodes", "history", "node_history", "flows", "flow_history", "series"),
        shown=("nodes", "out_strength", "in_strength", "out_degree", "in_degree", "centrality"),
        rank="out_strength",
    ),
    "periods": Command(
        "the network year by year: who leads, how alike the years are, and what changed",
        "network_periods",
        PeriodSettings,
        tables=("periods", "nodes", "leaders", "correlations", "changes"),
        shown=("periods", "firms", "edges", "total_strength", "hhi", "density"),
    ),
    "score": Command(
        "Das's risk score, and who makes it up",
        "risk_score",
        ScoreSettings,
        tables=(
            "system",
            "firms",
            "history",
            "comparable_history",
            "cross_risk",
            "segments",
            "degrees",
            "edges",
            "actions",
            "what_if",
            "what_if_firms",
            "change",
            "change_firms",
        ),
        shown=("firms", "compromise", "contribution", "increment", "centrality", "criticality"),
        rank="contribution",
    ),
    "simulations": Command(
        "the risk score of random networks, beside the real one",
        "score_simulations",
        SimulationSettings,
        tables=("system", "random_links", "connectivity", "splitting"),
        shown=("random_links", "score", "lower", "upper"),
    ),
    "credit": Command(
        "Merton's distance to default",
        "default_risk",
        CreditSettings,
        tables=("firms", "series", "system", "history", "garch", "volatility"),
        shown=(
            "firms",
            "equity",
            "barrier",
            "equity_volatility",
            "distance_to_default",
            "default_probability",
        ),
        rank="distance_to_default",
        ascending=True,
    ),
    "stress": Command(
        "what a macro shock would do to each distance to default",
        "stress_test",
        StressSettings,
        tables=(
            "summary",
            "paths",
            "responses",
            "system",
            "scenario",
            "likelihood",
            "loadings",
            "variables",
            "eigenvalues",
            "factors",
            "adequacy",
            "models",
            "coefficients",
            "stepwise",
            "plain_responses",
        ),
        shown=(
            "summary",
            "baseline_distance",
            "worst_distance",
            "worst_lower",
            "worst_upper",
            "worst_probability",
        ),
        rank="worst_distance",
        ascending=True,
    ),
    "contagion": Command(
        "how a failure or a scenario's losses spread through interbank exposures",
        "interbank_contagion",
        ContagionSettings,
        tables=("summary", "firms", "rounds", "flows", "impact", "exposures"),
        shown=("summary", "first_round", "added", "first_failures", "added_failures", "rounds"),
    ),
    "loans": Command(
        "each lender's six centralities among syndicated loans",
        "loan_centrality",
        LoanSettings,
        tables=("lenders", "series", "history"),
        shown=("lenders", "facilities", *CENTRALITIES),
        rank="cm1",
    ),
    "drivers": Command(
        "whether a firm's own risk matters more to the system when it is central",
        "risk_drivers",
        DriverSettings,
        tables=(
            "coefficients",
            "panel",
            "models",
            "fits",
            "effects",
            "firms",
            "centrality",
            "persistence",
            "statistics",
            "correlations",
        ),
        shown=("coefficients", "estimate", "std_error", "p_value", "jackknife_p_value"),
    ),
}
