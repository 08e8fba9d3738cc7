"""How the comparison of state variables is shown away from the page."""

from sysrisk.analyses.robustness import charts, sentences
from sysrisk.analyses.robustness.analysis import StatesResult
from sysrisk.analyses.robustness.figures import FIGURES
from sysrisk.present.display import Display

DISPLAYS = {
    StatesResult: Display[StatesResult](
        figures=FIGURES,
        sentences=lambda r: [sentences.states(r), sentences.choices(r), sentences.out_of_sample(r)],
        table="summary",
        columns=("variables", "var", "covar", "delta_covar", "money_delta_covar"),
        plots={
            "consensus": charts.consensus,
            "agreement": charts.agreement,
            "series": lambda r: charts.series(r, None, "mean of firms"),
            "correlations": charts.correlations,
        },
        wide=("values", "correlations"),
    )
}
