"""How the comparison of state variables is shown away from the page."""

from sysrisk.analyses.robustness import charts, sentences
from sysrisk.analyses.robustness.analysis import StatesResult
from sysrisk.analyses.robustness.figures import FIGURES
from sysrisk.present.display import Display

DISPLAYS = {
    StatesResult: Display[StatesResult](
        figures=FIGURES,
        says=lambda s: [
            sentences.states(s.result, s.names),
            sentences.choices(s.result),
            sentences.out_of_sample(s.result),
        ],
        table="summary",
        columns=("variables", "var", "covar", "delta_covar", "money_delta_covar"),
        plots={
            "consensus": lambda s: charts.consensus(s.result, s.palette),
            "agreement": lambda s: charts.agreement(s.result),
            "series": lambda s: charts.series(s.result, None, "mean of firms", s.crises),
            "correlations": lambda s: charts.correlations(s.result),
        },
        wide=("values", "correlations"),
    )
}
