"""How loan centrality is shown away from the page."""

from sysrisk.analyses.loans import charts, sentences
from sysrisk.analyses.loans.analysis import LoanResult
from sysrisk.analyses.loans.figures import FIGURES
from sysrisk.analyses.loans.settings import CENTRALITIES
from sysrisk.present.display import Display, Highlighting

DISPLAYS = {
    LoanResult: Display[LoanResult](
        figures=FIGURES,
        sentences=lambda r: [sentences.loans(r)],
        table="lenders",
        columns=("facilities", *CENTRALITIES),
        rank="cm1",
        plots={
            "history": Highlighting(charts.history, charts.most_central, 2),
            "ranking": Highlighting(charts.ranking, charts.most_central, 2),
        },
    )
}
