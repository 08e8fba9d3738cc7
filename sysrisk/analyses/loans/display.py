"""How loan centrality is shown away from the page."""

from sysrisk.analyses.loans import charts, sentences
from sysrisk.analyses.loans.analysis import LoanResult
from sysrisk.analyses.loans.figures import FIGURES
from sysrisk.analyses.loans.settings import CENTRALITIES
from sysrisk.present.display import Display, Scene


def _central(scene: Scene[LoanResult]) -> list[str]:
    firms = charts.most_central(scene.result, "cm1", scene.names.index)
    return scene.highlighted(firms, firms[:2])


DISPLAYS = {
    LoanResult: Display[LoanResult](
        figures=FIGURES,
        says=lambda s: [sentences.loans(s.result, s.names)],
        table="lenders",
        columns=("facilities", *CENTRALITIES),
        rank="cm1",
        plots={
            "history": lambda s: charts.history(s.result, "cm1", s.palette, _central(s), s.crises),
            "ranking": lambda s: charts.ranking(s.result, "cm1", s.palette, _central(s)),
        },
    )
}
