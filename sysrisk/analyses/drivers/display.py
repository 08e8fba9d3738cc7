"""How the Drivers regressions are shown away from the page."""

from sysrisk.analyses.drivers import charts, journal, sentences
from sysrisk.analyses.drivers.analysis import DriversResult
from sysrisk.analyses.drivers.figures import FIGURES
from sysrisk.present.display import Display

DISPLAYS = {
    DriversResult: Display[DriversResult](
        figures=FIGURES,
        says=lambda s: [
            sentences.drivers(s.result),
            sentences.central_and_risky(s.result, s.names),
        ],
        table="coefficients",
        columns=("estimate", "std_error", "p_value", "jackknife_p_value"),
        plots={
            "effects": lambda s: charts.effects(s.result, "var", by_crisis=False),
            "quadrants": lambda s: charts.quadrants(s.result, s.palette),
            "years": lambda s: charts.yearly_effects(s.result),
            "centrality": lambda s: charts.history(
                s.result, s.palette, s.leaders(s.result.firms["centrality"], 2), s.crises
            ),
            "persistence": lambda s: charts.persistence(s.result),
        },
        wide=("panel", "correlations"),
        files={".tex": lambda result: journal.latex(result).encode()},
        sheets=journal.sheets,
    )
}
