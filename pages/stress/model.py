"""The fitted model, step by step, for the analyst."""

from typing import Any

import pandas as pd
from dash import html

from sysrisk.analyses.stress import model_charts as charts
from sysrisk.analyses.stress import sentences
from sysrisk.analyses.stress.analysis import StressResult, apply_scenario
from sysrisk.analyses.stress.figures import FIGURES
from sysrisk.analyses.stress.model import StressModel
from sysrisk.analyses.stress.settings import StressSettings
from sysrisk.core.errors import InputError
from sysrisk.core.figures import Figure
from sysrisk.web import cards, controls, parts
from sysrisk.web.cards import Screen
from sysrisk.web.grids import Column, Listing, listing
from sysrisk.web.page import Tab
from sysrisk.web.view import View

from . import shared

SIGNS = {"positive": "+", "negative": "\u2212", "none": "·"}
MOVES = ("adverse", "severe")
SHAPES: dict[str, dict[str, Any]] = {
    **{name: {"flex": 2, "minWidth": 130} for name in ("variable", "transform")},
    **{name: {"type": "rightAligned", "sortable": False} for name in MOVES},
    **{name: {"minWidth": 56} for name in ("lag", "firm")},
    "term": {"flex": 4},
    "estimate": {"minWidth": 104},
}
HEIGHT = 370


def _listed(table: pd.DataFrame, *names: str) -> Listing:
    # Each variable's moves are written in its own unit.
    figures = FIGURES | {name: Figure(FIGURES[name].label) for name in MOVES}
    return listing(table, figures, *(Column(name, **SHAPES.get(name, {})) for name in names))


def _signs(result: StressResult) -> html.Table:
    """Each cell has a sign for each of the firm's lags."""
    lagged = result.coefficients[result.coefficients["lag"] > 0]
    cells = lagged["sign"].map(SIGNS).groupby([lagged["firm"], lagged["term"]], sort=False)
    table = cells.agg(" ".join).unstack(sort=False)
    headings = [name if len(table.columns) < 7 else name.split()[0] for name in table.columns]
    return parts.plain_table(["Firm", *headings], table.reset_index().to_numpy().tolist())


class Fit(Screen[StressResult]):
    """Its result is the model with no shock."""

    def __init__(self, view: View, model: StressModel) -> None:
        super().__init__(view, apply_scenario(model, StressSettings.taken_from(model.settings)))
        self.notes = model.provenance["warnings"]
        self.firm = firm = view.focus or str(model.baseline["equity"].idxmax())
        if firm not in model.baseline.index:
            raise InputError(f"{firm} has no model: {self.result.left_out['reason'][firm]}.")

    def variables(self) -> Listing:
        table, units = self.result.variables, self.result.scenario["unit"]
        written = {name: list(map(sentences.move, table[name], units)) for name in MOVES}
        columns = "variable", "transform", "mean", "std", "adf_p_value", "communality"
        return _listed(table.assign(**written), *columns, *MOVES)

    def coefficients(self) -> Listing:
        own = self.result.coefficients[self.result.coefficients["firm"] == self.firm]
        return _listed(own, "term", "lag", "estimate", "p_value")

    def models(self) -> Listing:
        return _listed(self.result.models, "firm", "months", "lags", "largest_root", "adf_p_value")

    def stepwise(self) -> Listing:
        return _listed(self.result.stepwise, "firm", "variable", "estimate", "std_error", "p_value")


tab = Tab(
    cards.section(
        "fit",
        shared.task,
        Fit,
        cards.row(
            "wide-right",
            cards.chart("fit-scree", lambda s: charts.scree(s.result)),
            cards.chart("fit-loadings", lambda s: charts.loadings(s.result)),
        ),
        cards.notes("fit", lambda s: s.notes),
        cards.grid(
            "fit-variables",
            "Variables; an ADF p-value above 0.05 leaves a unit root possible",
            Fit.variables,
            HEIGHT,
        ),
        cards.row(
            "halves",
            cards.chart("fit-plain", lambda s: charts.plain_responses(s.result, s.firm)),
            cards.grid(
                "fit-coefficients",
                lambda s: f"{s.names[s.firm]}: the asset equation of its VAR",
                Fit.coefficients,
                HEIGHT,
            ),
        ),
        cards.row(
            "halves",
            cards.grid(
                "fit-models",
                "Each firm's VAR; stable where the root is below 1",
                Fit.models,
                HEIGHT,
            ),
            cards.grid(
                "fit-stepwise",
                "Stepwise regressions: the variables that stay at 10%",
                Fit.stepwise,
                HEIGHT,
            ),
        ),
        cards.card(
            html.H2(
                "Lagged terms in each firm's asset equation: + or \u2212 where significant at 5%"
            ),
            cards.box("fit-signs", lambda s: _signs(s.result), "scrolls"),
            kind="signs",
        ),
        finding=lambda s: sentences.model(s.result),
        toolbar=shared.toolbar(
            "fit", controls.focus("Firm", "The largest"), "asset_returns", "states"
        ),
    ),
    "model",
    "Model",
    source=shared.stressed,
)
