"""The scenario: its sliders, and the four charts that follow them."""

import hashlib
from dataclasses import replace
from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, dcc, html

from sysrisk.analyses.stress import charts, live, sentences
from sysrisk.analyses.stress.analysis import StressResult, apply_scenario
from sysrisk.analyses.stress.model import StressModel
from sysrisk.analyses.stress.settings import SYSTEM, ModelSettings, StressSettings
from sysrisk.core.errors import InputError
from sysrisk.web import controls, downloads, parts
from sysrisk.web.page import Keyed, Section, Tab
from sysrisk.web.sections import on_drawing
from sysrisk.web.view import View

from . import shared

CHARTS = ("responses", "paths", "ranking", "loss")
YARDSTICK = "-15%"
COLUMNS = ("baseline_distance", "worst_distance", "worst_lower", "worst_upper", "worst_month")
COLUMNS_OF_PD = ("baseline_probability", "worst_probability")
SYMBOLS = "●■◆▲\u2716★"
SAVE_FORM = [
    dmc.TextInput(id="stress-name", placeholder="Name this scenario", size="xs"),
    html.Button("Save", id="stress-save", className="button"),
    html.Small(id="stress-saved", role="status"),
]


def layout(view: View) -> list[Any]:
    targets = {SYSTEM: "The system", **controls.firm_options(view)}
    hint = "Moves the sliders to the most likely way there."
    index = view.everything.table("index")
    movable = [*(["System"] if index is None else index.columns[:1]), *shared.variables(view)]
    toolbar = shared.toolbar(
        view,
        "stress",
        shared.menu_place("stress"),
        controls.select(
            view, "reverse", "Reverse stress", targets, "", hint, placeholder="Off", searchable=True
        ),
        controls.setting(view, StressSettings, "distance"),
        "volatility",
        downloads.button("Briefing (PDF)", "briefing.pdf"),
        more=(
            controls.highlight(view, "The weakest, and two that lose most"),
            controls.setting(
                view, StressSettings, "using", only=movable, placeholder="All variables"
            ),
        ),
    )
    shocks = parts.card(
        html.Div(id="stress-sliders"),
        html.P(id="stress-rarity", className="rarity"),
        html.Div(SAVE_FORM if view.library.with_store else None, className="save"),
        dcc.Store(id="stress-model"),
        dcc.Store(id="stress-scenario"),
        dcc.Store(id="stress-shown"),
        kind="shocks",
    )
    figures = [
        html.Div(id="stress-key", className="key"),
        *(parts.chart(f"stress-{name}", fills=True) for name in CHARTS),
    ]
    title = "Distance to default under the scenario"
    return [
        parts.section(
            "stress",
            parts.row("with-sliders", shocks, html.Div(figures, className="stack")),
            parts.note_box("stress"),
            parts.table(view, "stress-table", title, *COLUMNS, *COLUMNS_OF_PD),
            toolbar=toolbar,
        )
    ]


def _key(view: View, shown: list[str]) -> list[Any]:
    """One legend for the four charts."""
    entries = [
        html.Span([html.B(symbol, style={"color": line["color"]}), view.data.firms["name"][firm]])
        for (firm, line), symbol in zip(view.palette.lines(shown).items(), SYMBOLS, strict=False)
    ]
    return [*entries, html.Small("Bands and bars hold 90% of bootstrap refits.")]


def _outcome(view: View, model: StressModel) -> tuple[StressResult, str]:
    try:
        result = shared.outcome(view, model)
    except InputError as error:
        # The sliders stay, since they are the way out.
        calm = apply_scenario(model, StressSettings.taken_from(model.settings))
        return calm, f"No shock is applied. {error}"
    return result, sentences.stress(result, view.data.firms["name"])


def draw(view: View, model: StressModel) -> dict[str, Any]:
    result, finding = _outcome(view, model)
    palette, baseline, market = view.palette, model.baseline, model.macro.values.columns[0]
    fall = replace(result.settings, scenario=None, reverse=None, shocks=(f"{market}={YARDSTICK}",))
    yardstick = apply_scenario(model, fall)
    losers = (yardstick.summary["baseline_equity"] - yardstick.summary["worst_equity"]).nlargest(3)
    usual = [yardstick.summary["worst_distance"].idxmin(), *losers.index]
    usual = [firm for firm in [view.get("reverse"), *usual] if firm in baseline.index]
    shown = view.highlighted(list(baseline.index), list(dict.fromkeys(map(str, usual)))[:3])

    # The browser fills the charts for a scenario, so they are sent only when more has changed.
    data, fitted = view.data, view.settings(ModelSettings)
    rests_on = [list(data.firms.index), data.start, data.end, fitted, fall, shown]
    key = hashlib.sha256(repr(rests_on).encode()).hexdigest()
    drawn = key if live.fits_in_browser(model) else view.query
    figures = {
        "responses": lambda: charts.responses(result, palette, shown, yardstick),
        "paths": lambda: charts.paths(result, palette, shown, yardstick),
        "ranking": lambda: charts.ranking(result, palette, shown, yardstick),
        "loss": lambda: charts.system(result, "expected_loss", None, yardstick),
    }

    def figure(name: str) -> Keyed:
        return Keyed(drawn, lambda: figures[name]().update_layout(meta=key))

    values = (
        finding,
        parts.notes([*view.not_highlighted(shown), *result.warnings]),
        shared.menu(view, model),
        Keyed(key, lambda: live.model_of(model, fall, palette, shown) | {"key": key}),
        live.scenario_of(model, result) | {"query": view.query},
        sentences.rarity(result),
        _key(view, shown),
        parts.rows(result.summary.sort_values("worst_distance"), data.firms),
        *map(figure, CHARTS),
    )
    return dict(zip(OUTPUTS, values, strict=True))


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


OUTPUTS = parts.outputs(
    "stress",
    "menu.children",
    "model.data",
    "scenario.data",
    "rarity.children",
    "key.children",
    "table.rowData",
    *(f"{name}.figure" for name in CHARTS),
)
tab = Tab(layout, (Section("stress", shared.task, draw, OUTPUTS),), connect, title="Scenario")
