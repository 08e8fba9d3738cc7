"""How the Drivers regressions are shown away from the page."""

import pandas as pd

from sysrisk.analyses.drivers import charts, journal, sentences
from sysrisk.analyses.drivers.analysis import DriversResult
from sysrisk.analyses.drivers.figures import FIGURES
from sysrisk.present.display import Display, Highlighting


def _most_central(result: DriversResult) -> pd.Index:
    return result.firms["centrality"].dropna().sort_values(ascending=False, kind="stable").index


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
            "centrality": Highlighting(charts.history, _most_central, 2),
            "persistence": charts.persistence,
        },
        wide=("panel", "correlations"),
        files={".tex": lambda result: journal.latex(result).encode()},
        sheets=journal.sheets,
    )
}
