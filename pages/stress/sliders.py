"""The scenario: its sliders, and the four charts that follow them."""

import hashlib
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import dash_mantine_components as dmc
import plotly.graph_objects as go
from dash import Dash, Input, Output, State, dcc, html

from sysrisk.analyses.stress import charts, live, sentences
from sysrisk.analyses.stress.analysis import apply_scenario
from sysrisk.analyses.stress.figures import FIGURES
from sysrisk.analyses.stress.model import StressModel
from sysrisk.analyses.stress.settings import SYSTEM, ModelSettings, StressSettings
from sysrisk.core.errors import InputError
from sysrisk.web import cards, controls, downloads
from sysrisk.web.cards import Card, Keyed
from sysrisk.web.grids import Listing
from sysrisk.web.page import Tab
from sysrisk.web.sections import on_drawing
from sysrisk.web.view import View

from . import shared

REFERENCE_FALL = "-15%"
COLUMNS = ("baseline_distance", "worst_distance", "worst_lower", "worst_upper", "worst_month")
COLUMNS_OF_PD = ("baseline_probability", "worst_probability")
SYMBOLS = "●■◆▲\u2716★"
SAVE_FORM = [
    dmc.TextInput(id="stress-name", placeholder="Name this scenario", size="xs"),
    html.Button("Save", id="stress-save", className="button"),
    html.Small(id="stress-saved", role="status"),
]


def _fields(view: View) -> dict[str, Any]:
    targets = {SYSTEM: "The system", **controls.firm_options(view)}
    hint = "Moves the sliders to the most likely way there."
    index = view.everything.table("index")
    movable = [*(["System"] if index is None else index.columns[:1]), *shared.variables(view)]
    return {
        "reverse": controls.select(
            view, "reverse", "Reverse stress", targets, "", hint, placeholder="Off", searchable=True
        ),
        "distance": controls.setting(view, StressSettings, "distance"),
        "highlight": controls.highlight("The weakest, and two that lose most")(view),
        "using": controls.setting(
            view, StressSettings, "using", only=movable, placeholder="All variables"
        ),
    }


class Sliders(shared.StressScreen):
    """The charts' axes and firms come from a fixed market fall, so they stay as a slider moves."""

    def __init__(self, view: View, model: StressModel) -> None:
        super().__init__(view, model)
        try:
            self.outcome = shared.outcome(view, model)
            self.finding = sentences.stress(self.outcome)
        except InputError as error:
            # The sliders are still drawn, so that the user can correct the scenario.
            self.outcome = apply_scenario(model, StressSettings.taken_from(model.settings))
            self.finding = f"No shock is applied. {error}"
        fall = (f"{model.macro.values.columns[0]}={REFERENCE_FALL}",)
        self.fall = replace(self.outcome.settings, scenario=None, reverse=None, shocks=fall)
        self.reference, firms = apply_scenario(model, self.fall), model.baseline.index
        usual = dict.fromkeys([view.get("reverse"), *charts.most_affected(self.reference)])
        self.shown = view.highlighted(firms, [firm for firm in usual if firm in firms][:3])
        data, fitted = view.data, view.settings(ModelSettings)
        rests_on = [list(data.firms.index), data.start, data.end, fitted, self.fall, self.shown]
        self.key = hashlib.sha256(repr(rests_on).encode()).hexdigest()

    def keyed(self, chart: Callable[[], go.Figure]) -> Keyed:
        """The browser refills a chart for a scenario, so it is sent only when more has changed."""
        key = self.key if live.fits_in_browser(self.result) else self.view.query
        return Keyed(key, lambda: chart().update_layout(meta=self.key))

    def of_firms(self, chart: Callable[..., go.Figure]) -> Keyed:
        return self.keyed(partial(chart, self.outcome, self.shown, self.reference))

    def loss(self) -> Keyed:
        return self.keyed(
            partial(charts.system, self.outcome, "expected_loss", None, self.reference)
        )

    def model(self) -> Keyed:
        inputs = self.result, self.fall, self.palette, self.shown
        return Keyed(self.key, lambda: live.model_of(*inputs) | {"key": self.key})

    def scenario(self) -> dict[str, Any]:
        return live.scenario_of(self.result, self.outcome) | {"query": self.view.query}

    def legend(self) -> list[Any]:
        lines = self.palette.lines(self.shown).items()
        entries = [
            html.Span([html.B(symbol, style={"color": line["color"]}), self.names[firm]])
            for (firm, line), symbol in zip(lines, SYMBOLS, strict=False)
        ]
        return [*entries, html.Small("Bands and bars hold 90% of bootstrap refits.")]

    def table(self) -> Listing:
        ranked = self.outcome.summary.sort_values("worst_distance")
        return self.by_firm(ranked, FIGURES, *COLUMNS, *COLUMNS_OF_PD)


def connect(app: Dash) -> None:
    app.clientside_callback(
        "(scenario, model) => sysrisk.showScenario(model, scenario)",
        Output("stress-shown", "data"),
        Input("stress-scenario", "data"),
        *on_drawing("stress-model", "data"),
    )
    app.clientside_callback(
        "(clicks, presses, name) => sysrisk.saveScenario(name)",
        Output("stress-saved", "children"),
        Input("stress-save", "n_clicks"),
        Input("stress-name", "n_submit"),
        State("stress-name", "value"),
        prevent_initial_call=True,
    )


SHOCKS: Card[Sliders] = cards.card(
    html.Div(id="stress-sliders"),
    cards.box("stress-rarity", lambda s: sentences.rarity(s.outcome), "rarity", html.P),
    lambda view: html.Div(SAVE_FORM if view.library.with_store else None, className="save"),
    cards.store("stress-model", Sliders.model),
    cards.store("stress-scenario", Sliders.scenario),
    dcc.Store(id="stress-shown"),
    kind="shocks",
)
CHARTS: Card[Sliders] = cards.div(
    "stack",
    cards.box("stress-key", Sliders.legend, "key"),
    cards.chart("stress-responses", lambda s: s.of_firms(charts.responses), fills=True),
    cards.chart("stress-paths", lambda s: s.of_firms(charts.paths), fills=True),
    cards.chart("stress-ranking", lambda s: s.of_firms(charts.ranking), fills=True),
    cards.chart("stress-loss", Sliders.loss, fills=True),
)
tab = Tab(
    cards.section(
        "stress",
        shared.task,
        Sliders,
        cards.row("with-sliders", SHOCKS, CHARTS),
        cards.notes("stress", lambda s: [*s.view.not_highlighted(s.shown), *s.outcome.warnings]),
        cards.grid("stress-table", "Distance to default under the scenario", Sliders.table),
        finding=lambda s: s.finding,
        toolbar=shared.toolbar(
            "stress",
            shared.menu_card("stress"),
            "reverse",
            "distance",
            "volatility",
            downloads.button("Briefing (PDF)", "briefing.pdf"),
            more=_fields,
        ),
    ),
    title="Scenario",
    source=shared.stressed,
    connect=connect,
)
