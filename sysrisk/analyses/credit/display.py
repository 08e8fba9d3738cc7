"""How default risk is shown away from the page."""

from collections.abc import Callable

import pandas as pd
import plotly.graph_objects as go

from sysrisk.analyses.credit import charts, sentences
from sysrisk.analyses.credit.analysis import CreditResult
from sysrisk.analyses.credit.figures import FIGURES
from sysrisk.present import formats
from sysrisk.present.backdrop import names_of
from sysrisk.present.charts import style
from sysrisk.present.display import Display, Highlighting


def _nearest_default(result: CreditResult) -> pd.Series:
    """Those that no longer trade come last."""
    order = result.series.sort_values(["date", "distance_to_default"], ascending=[False, True])
    return order["firm"]


def _ranked_now(result: CreditResult) -> pd.Index:
    return result.firms.sort_values("distance_to_default").index


def _of_one_firm(chart: Callable[[CreditResult, str], go.Figure]) -> Highlighting[CreditResult]:
    def draw(result: CreditResult, firms: list[str]) -> go.Figure:
        last = formats.day(result.series.loc[result.series["firm"] == firms[0], "date"].max())
        return style.introduced(chart(result, firms[0]), f"{names_of(result)[firms[0]]}, {last}")

    return Highlighting(draw, _nearest_default)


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
            "ranking": Highlighting(charts.ranking, _ranked_now, 2),
            "against_cds": charts.against_cds,
            "assets": _of_one_firm(charts.assets),
            "distribution": _of_one_firm(charts.distribution),
        },
    )
}
