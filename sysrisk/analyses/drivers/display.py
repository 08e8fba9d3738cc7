"""How the Drivers regressions are shown away from the page."""

from sysrisk.analyses.drivers import charts, journal, sentences
from sysrisk.analyses.drivers.analysis import DriversResult
from sysrisk.analyses.drivers.figures import FIGURES
from sysrisk.present.display import Display, Highlighting, largest_first

DISPLAYS = {
    DriversResult: Display[DriversResult](
        figures=FIGURES,
        sentences=lambda r: [sentences.drivers(r), sentences.central_and_risky(r)],
        table="coefficients",
        columns=("estimate", "std_error", "p_value", "jackknife_p_value"),
        plots={
            "effects": lambda r: charts.effects(r, "var", by_crisis=False),
            "quadrants": charts.quadrants,
            "years": charts.yearly_effects,
            "centrality": Highlighting(
                charts.history, lambda r: largest_first(r.firms["centrality"]), 2
            ),
            "persistence": charts.persistence,
        },
        wide=("panel", "correlations"),
        files={".tex": lambda result: journal.latex(result).encode()},
        sheets=journal.sheets,
    )
}
