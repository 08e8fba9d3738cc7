"""How a stress test is shown away from the page."""

from collections.abc import Callable
from functools import partial

import plotly.graph_objects as go

from sysrisk.analyses.stress import charts, model_charts, sentences
from sysrisk.analyses.stress.analysis import StressResult
from sysrisk.analyses.stress.figures import FIGURES
from sysrisk.present.charts import style
from sysrisk.present.display import Display, Scene

HEIGHT = 420


def _of_firms(chart: Callable[..., go.Figure], scene: Scene[StressResult]) -> go.Figure:
    """On the page, these charts share one key and take their height from their cards."""
    result = scene.result
    shown = scene.highlighted(result.summary.index, charts.most_affected(result)[:3])
    return chart(result, scene.palette, shown, result).update_layout(
        height=HEIGHT,
        showlegend=chart is not charts.ranking,
        legend=style.LEGEND_BELOW | {"y": -0.15},
    )


DISPLAYS = {
    StressResult: Display[StressResult](
        figures=FIGURES,
        says=lambda s: [
            sentences.stress(s.result, s.names),
            sentences.rarity(s.result),
            sentences.system(s.result),
        ],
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
            "paths": partial(_of_firms, charts.paths),
            "responses": partial(_of_firms, charts.responses),
            "ranking": partial(_of_firms, charts.ranking),
            "system": lambda s: charts.system(s.result, "distance_to_default", HEIGHT),
            "loss": lambda s: charts.system(s.result, "expected_loss", HEIGHT),
            "loadings": lambda s: model_charts.loadings(s.result),
        },
        wide=("loadings",),
    )
}
