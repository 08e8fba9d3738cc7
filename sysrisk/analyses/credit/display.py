"""How default risk is shown away from the page."""

from sysrisk.analyses.credit import charts, sentences
from sysrisk.analyses.credit.analysis import CreditResult
from sysrisk.analyses.credit.figures import FIGURES
from sysrisk.present.display import Display, Scene

DISTANCE = "distance_to_default"


def _nearest(scene: Scene[CreditResult]) -> list[str]:
    last = scene.result.series.sort_values(["date", DISTANCE], ascending=[False, True])["firm"]
    return scene.highlighted(last, last.unique()[:2])


DISPLAYS = {
    CreditResult: Display[CreditResult](
        figures=FIGURES,
        says=lambda s: [sentences.credit(s.result, s.names)],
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
            "history": lambda s: charts.history(
                s.result, DISTANCE, s.palette, _nearest(s), s.crises
            ),
            "ranking": lambda s: charts.ranking(s.result, DISTANCE, s.palette, _nearest(s)),
            "against_cds": lambda s: charts.against_cds(s.result, s.palette),
            "assets": lambda s: charts.assets(s.result, _nearest(s)[0], s.crises),
            "distribution": lambda s: charts.distribution(s.result, _nearest(s)[0]),
        },
    )
}
