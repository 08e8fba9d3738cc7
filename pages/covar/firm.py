"""One firm's ΔCoVaR, explained."""

from typing import Any

from sysrisk.analyses.covar import charts, firm_charts, sentences
from sysrisk.analyses.covar.analysis import CovarResult
from sysrisk.core.errors import InputError
from sysrisk.web import controls, parts
from sysrisk.web.page import Section, Tab
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from . import shared


def layout(view: View) -> list[Any]:
    focus = controls.focus(view, "Firm", "The first in the ranking")
    return [
        parts.section(
            "one",
            parts.row("halves", parts.chart("one-lines"), parts.chart("one-returns")),
            parts.note_box("one"),
            parts.chart("one-history"),
            toolbar=shared.toolbar(
                view, "one", focus, "direction", "by", "fit", without=("rank_in",)
            ),
        )
    ]


def task(view: View) -> Task:
    if view.get("direction") == "pairwise":
        raise InputError(
            "This tab sets a firm against the system. Choose Contribution or Exposure."
        )
    return shared.task(view)


def draw(view: View, result: CovarResult) -> dict[str, Any]:
    firm, palette = shared.focus(view, result), shared.palette(view, result)
    label, crises = palette.label(firm), view.data.table("crises")
    # Two straight lines can only show a single fit, which is quick to make.
    plain = {"fit": "fitted", "baseline": "median"}
    is_plain = plain.items() <= result.settings.options().items()
    single = result if is_plain else shared.task(view, **plain).run()
    if firm not in single.summary.index:
        raise InputError(f"{firm} has too few returns in the range. Widen it.")
    notes = [
        "The picture of the two lines shows the usual ΔCoVaR from one fit, whatever the settings, "
        "so its figure differs from the one above."
    ] * (not is_plain)
    sentence = sentences.one_firm(result, view.data.firms["name"], firm)
    return {
        **shared.frame("one", result, sentence, *notes),
        "one-lines.figure": firm_charts.quantile_lines(single, firm, label),
        "one-returns.figure": firm_charts.returns(result, firm, label, crises),
        "one-history.figure": charts.history(result, palette, [firm], crises, height=380),
    }


OUTPUTS = (
    *shared.frame_outputs("one"),
    *(f"one-{name}.figure" for name in ("lines", "returns", "history")),
)
SECTION = Section("one", task, draw, OUTPUTS, refined=shared.banded_task)
tab = Tab(layout, (SECTION,), name="firm", title="One firm")
