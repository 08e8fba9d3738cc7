"""The capital that each firm would lack in a crisis."""

from functools import partial

from dash import html

from sysrisk.analyses.measures import charts, sentences
from sysrisk.analyses.measures.analysis import MeasuresResult, missing_inputs
from sysrisk.analyses.measures.figures import FIGURES
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, without
from sysrisk.present import formats, wording
from sysrisk.web import cards, parts
from sysrisk.web.grids import Listing
from sysrisk.web.page import Tab
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

from . import shared

COLUMNS = ("srisk", "srisk_share", "lrmes", "beta", "leverage", "cap", "liabilities")


def task(view: View, history: bool = False) -> Task:
    if missing := missing_inputs(view.everything):
        raise InputError(missing)
    return shared.measures_task(view, history)


class Srisk(shared.MeasuresScreen):
    def __init__(self, view: View, result: MeasuresResult) -> None:
        super().__init__(view, result)
        if result.firms["srisk"].isna().all():
            raise InputError(
                f"No selected firm has both a market cap and a recent public balance sheet on "
                f"{formats.day(result.as_of)}."
            )

    def tiles(self) -> list[html.Div]:
        system, firms = self.result.system.iloc[0], self.result.firms
        short = f"{system['firms_short']:.0f} of {system['firms_with_srisk']:.0f}"
        amount = wording.amount(system["srisk"], firms["cap"][firms["srisk"].notna()].sum())
        leverage = FIGURES["leverage"]
        return [
            parts.figure_tile("Total SRISK", FIGURES["srisk"].write(system["srisk"]), amount),
            parts.figure_tile(FIGURES["firms_short"].label, short, "Surpluses do not offset them"),
            parts.figure_tile(
                leverage.label, leverage.write(system["leverage"]), "Of all together"
            ),
        ]

    def table(self) -> Listing:
        return self.by_firm(
            self.result.firms.sort_values("srisk", ascending=False), FIGURES, *COLUMNS
        )


PAST = cards.section(
    "srisk-past",
    partial(task, history=True),
    Srisk,
    cards.chart("srisk-history", lambda s: charts.total_srisk(s.result)),
)
tab = Tab(
    cards.section(
        "srisk",
        task,
        Srisk,
        cards.box("srisk-figures", Srisk.tiles, "row thirds"),
        cards.row(
            "halves",
            PAST,
            cards.chart("srisk-firms", lambda s: charts.ranking(s.result, "srisk")),
        ),
        cards.notes("srisk", lambda s: without(s.result.warnings, Kind.NO_RECORD)),
        cards.grid("srisk-table", "SRISK by firm; a negative one is a surplus", Srisk.table),
        finding=lambda s: sentences.measures(s.result),
        toolbar=shared.measures_toolbar("srisk", "crisis_size", "capital_ratio", "window"),
    ),
    "srisk",
    "SRISK",
    source=shared.ALL_MEASURES,
    listed=True,
)
