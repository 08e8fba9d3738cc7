"""How contagion is shown away from the page."""

from sysrisk.analyses.contagion import charts, sentences
from sysrisk.analyses.contagion.analysis import ContagionResult
from sysrisk.analyses.contagion.figures import FIGURES
from sysrisk.present.display import Display

DISPLAYS = {
    ContagionResult: Display[ContagionResult](
        figures=FIGURES,
        sentences=lambda r: [sentences.contagion(r)],
        table="summary",
        columns=("first_round", "added", "first_failures", "added_failures", "rounds"),
        plots={
            "graph": lambda r: charts.graph(r, "debtrank"),
            "losses": lambda r: charts.losses(r, "debtrank"),
            "clearing_graph": lambda r: charts.graph(r, "eisenberg-noe"),
            "clearing_losses": lambda r: charts.losses(r, "eisenberg-noe"),
        },
    )
}
