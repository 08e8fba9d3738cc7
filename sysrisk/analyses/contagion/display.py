"""How contagion is shown away from the page."""

from sysrisk.analyses.contagion import charts, sentences
from sysrisk.analyses.contagion.analysis import ContagionResult
from sysrisk.analyses.contagion.figures import FIGURES
from sysrisk.present.display import Display

DISPLAYS = {
    ContagionResult: Display[ContagionResult](
        figures=FIGURES,
        says=lambda s: [sentences.contagion(s.result, s.names)],
        table="summary",
        columns=("first_round", "added", "first_failures", "added_failures", "rounds"),
        plots={
            "graph": lambda s: charts.graph(s.result, "debtrank", None, s.palette),
            "losses": lambda s: charts.losses(s.result, "debtrank", s.palette),
            "clearing_graph": lambda s: charts.graph(s.result, "eisenberg-noe", None, s.palette),
            "clearing_losses": lambda s: charts.losses(s.result, "eisenberg-noe", s.palette),
        },
    )
}
