"""The headline figures, each over its whole history."""

from typing import Any

import plotly.graph_objects as go

from sysrisk.analyses.overview import charts, sentences
from sysrisk.analyses.overview.analysis import OverviewResult
from sysrisk.core.errors import InputError
from sysrisk.web import parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.view import View

from . import shared

PLACES = range(4)


def layout(view: View) -> list[Any]:
    figures = parts.row("halves", *(parts.chart(f"headlines-{place}") for place in PLACES))
    toolbar = shared.toolbar(view, "headlines", shared.compare(view, "headlines"))
    return [parts.section("headlines", figures, parts.note_box("headlines"), toolbar=toolbar)]


def draw(view: View, result: OverviewResult) -> dict[str, Any]:
    if result.headlines.empty:
        raise InputError(" ".join(result.gaps["gap"]))
    crises = view.data.table("crises")
    figures = [charts.history(result, name, crises) for name in result.headlines.index]
    hidden = {"visible": False}
    figures += [go.Figure(layout={"xaxis": hidden, "yaxis": hidden, "height": 10})] * len(PLACES)
    values = (sentences.histories(result), parts.notes(result.warnings), *figures[: len(PLACES)])
    return dict(zip(OUTPUTS, values, strict=True))


OUTPUTS = parts.outputs("headlines", *(f"{place}.figure" for place in PLACES))
SECTION = Section("headlines", shared.task, draw, OUTPUTS)
tab = Tab(layout, (SECTION,), name="history", title="History")
