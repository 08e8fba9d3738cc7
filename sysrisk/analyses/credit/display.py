"""How default risk is shown away from the page."""

import pandas as pd

from sysrisk.analyses.credit import charts, sentences
from sysrisk.analyses.credit.analysis import CreditResult
from sysrisk.analyses.credit.figures import FIGURES
from sysrisk.present.display import Display, Highlighting


def _nearest_default(result: CreditResult) -> pd.Series:
    """Those that no longer trade come last."""
    order = result.series.sort_values(["date", "distance_to_default"], ascending=[False, True])
    return order["firm"]


DISPLAYS = {
    CreditResult: Display[CreditResult](
        figures=FIGURES,
        sentences=lambda r: [sentences.credit(r)],
        table="firms",
        columns=(
            "equity",
            "barrier",
            "equity_volatility",
            "distance_to_default",
            "default_probability",
        ),
        rank="distance_to_default",
        plots={
            "history": Highlighting(charts.history, _nearest_default, 2),
            "ranking": Highlighting(charts.ranking, _nearest_default, 2),
            "against_cds": charts.against_cds,
            "assets": Highlighting(lambda r, firms: charts.assets(r, firms[0]), _nearest_default),
            "distribution": Highlighting(
                lambda r, firms: charts.distribution(r, firms[0]), _nearest_default
            ),
        },
    )
}
