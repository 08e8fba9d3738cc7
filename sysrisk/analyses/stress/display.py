"""How a stress test is shown away from the page."""

from collections.abc import Callable

import plotly.graph_objects as go

from sysrisk.analyses.stress import charts, model_charts, sentences
from sysrisk.analyses.stress.analysis import StressResult
from sysrisk.analyses.stress.figures import FIGURES
from sysrisk.present.charts import style
from sysrisk.present.display import Display, Highlighting

HEIGHT = 420


def _of_firms(chart: Callable[..., go.Figure]) -> Highlighting[StressResult]:
    """With a height and a legend, which on the page come from the cards."""

    def draw(result: StressResult, firms: list[str]) -> go.Figure:
        legend, keyed = style.LEGEND_BELOW | {"y": -0.15}, chart is not charts.ranking
        return chart(result, firms).update_layout(height=HEIGHT, showlegend=keyed, legend=legend)

    return Highlighting(draw, lambda r: [*charts.most_affected(r), *r.summary.index])


DISPLAYS = {
    StressResult: Display[StressResult](
        figures=FIGURES,
        sentences=lambda r: [sentences.stress(r), sentences.rarity(r), sentences.system(r)],
        table="summary",
        columns=(
            "baseline_distance",
            "worst_distance",
            "worst_lower",
            "worst_upper",
            "worst_probability",
        ),
        rank="worst_distance",
        plots={
            "paths": _of_firms(charts.paths),
            "responses": _of_firms(charts.responses),
            "ranking": _of_firms(charts.ranking),
            "system": lambda r: charts.system(r, "distance_to_default", HEIGHT),
            "loss": lambda r: charts.system(r, "expected_loss", HEIGHT),
            "loadings": model_charts.loadings,
        },
        wide=("loadings",),
    )
}
