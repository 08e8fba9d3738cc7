"""How the checks are shown away from the page."""

import plotly.graph_objects as go

from sysrisk.analyses.data import charts, sentences
from sysrisk.analyses.data.analysis import CheckResult
from sysrisk.analyses.data.coverage import Coverage, shares_with_value
from sysrisk.analyses.data.figures import FIGURES
from sysrisk.core.errors import InputError
from sysrisk.present.backdrop import names_of
from sysrisk.present.display import Display


def _coverage(result: CheckResult) -> go.Figure:
    if (long := result.prices).empty:
        raise InputError("This chart needs the table of prices, which is empty.")
    table = long.pivot(index="date", columns="firm", values=long.columns[-1])
    present = table > 0 if "prices" in result.roles.index else table.notna()
    shares = shares_with_value(present.reindex(columns=result.firms.index, fill_value=False))
    return charts.coverage(shares, names_of(result), result.simulated)


DISPLAYS = {
    CheckResult: Display[CheckResult](
        figures=FIGURES,
        sentences=lambda r: [sentences.counted_findings(r)],
        table="findings",
        columns=("date", "message", "repair"),
        plots={"coverage": _coverage},
    ),
    Coverage: Display[Coverage](
        figures=FIGURES,
        sentences=lambda r: [sentences.selection(r)],
        table="firms",
        columns=("first", "last", "coverage", "change"),
        plots={},
        wide=("paths",),
    ),
}
