"""The formulas, the settings, and every coefficient."""

from functools import cached_property
from typing import Any

import pandas as pd
from dash import html

from sysrisk.analyses.covar import charts, sentences
from sysrisk.analyses.covar.coefficients import is_beta
from sysrisk.analyses.covar.figures import FIGURES
from sysrisk.core.settings import Choice, as_text
from sysrisk.present import formats
from sysrisk.web import cards
from sysrisk.web.grids import Column, Listing, listing
from sysrisk.web.page import Tab

from . import shared

EQUATIONS = {
    "covar": "CoVaR",
    "var": "VaR",
    "median": "Median VaR",
    "affected_var": "Affected side's VaR",
}
UNSET = {"system": "The selected firms", "window": "All earlier dates", "step": "Each month's end"}


class Model(shared.CovarScreen):
    @cached_property
    def own(self) -> pd.DataFrame:
        own = self.result.coefficients[self.result.coefficients["firm"] == self.focus]
        return pd.concat([own[own["equation"] == name] for name in EQUATIONS])

    def title(self) -> str:
        name, last = (
            charts.covar_palette(self.result).firms["name"][self.focus],
            self.own["fitted_to"].iloc[0],
        )
        return f"Coefficients for {name}, fitted to {formats.day(last)}"

    def coefficients(self) -> Listing:
        own, settings = self.own, self.result.settings
        term = own["term"].mask(is_beta(own), "β, " + own["term"])
        return listing(
            own.assign(term=term, equation=own["equation"].map(EQUATIONS)),
            FIGURES,
            "equation",
            *["target"] * (settings.direction == "pairwise"),
            Column("term", flex=2),
            *["estimate", "std_error", *["bootstrap_std_error"] * bool(settings.draws)],
        )

    def formulas(self) -> list[html.P]:
        return [html.P(text) for text in self.result.formulas["formula"]]

    def settings(self) -> list[Any]:
        items: list[Any] = []
        settings = self.result.settings
        idle = ("states", *("window", "step") * (settings.fit == "fitted"))
        for name, declared in settings.declared().items():
            if name not in idle:
                text = as_text(getattr(settings, name)) or UNSET[name]
                text = declared.options[text] if isinstance(declared, Choice) else text
                items += [html.Dt(declared.label), html.Dd(text)]
        return items


tab = Tab(
    cards.section(
        "model",
        shared.task,
        Model,
        cards.row(
            "wide-left top",
            cards.grid("model-coefficients", Model.title, Model.coefficients, 600),
            cards.div(
                "stack",
                cards.card(
                    html.H2("Formulas"), cards.box("model-formulas", Model.formulas), kind="prose"
                ),
                cards.card(
                    html.H2("Settings"),
                    cards.box("model-settings", Model.settings, tag=html.Dl),
                    kind="prose",
                ),
            ),
        ),
        cards.notes("model"),
        finding=lambda s: sentences.model(s.result),
        toolbar=shared.firm_toolbar("model"),
        refined=shared.banded_task,
    ),
    "model",
    "Model",
    tables=shared.TABLES,
)
