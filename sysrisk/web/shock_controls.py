"""The stress test's scenario menu and sliders, which depend on the fitted model."""

import json
import math
from typing import Any

import dash_mantine_components as dmc
import pandas as pd
from dash import dcc, html

from sysrisk.report import sentences
from sysrisk.stress import scenario
from sysrisk.stress.analysis import StressResult
from sysrisk.stress.model import StressModel
from sysrisk.web import controls
from sysrisk.web.page import Keyed
from sysrisk.web.view import View

DEFAULT_SCENARIO = "severe"
OWN_SCENARIO = "own"
SHOWN = 6
REPLAYS = 5
REACH = 6  # a slider's half-length, in monthly standard deviations


def _scenarios(model: StressModel) -> dict[str, str]:
    months = scenario.worst_months(model.macro, REPLAYS)
    return {
        OWN_SCENARIO: "Your own",
        "adverse": "Adverse market fall",
        "severe": "Severe market fall",
        **{month: f"Replay {pd.Timestamp(month):%B %Y}" for month in months},
    }


def _in_slider_units(model: StressModel, moves: pd.Series) -> dict[str, float]:
    """From moves in the variables' own units, where a price's is a fraction."""
    percent = model.macro.variables["unit"] == "percent"
    return {
        str(n): float(f"{move * (100 if percent[str(n)] else 1):.6g}") for n, move in moves.items()
    }


def _preset(model: StressModel, name: str) -> dict[str, float]:
    moves = pd.Series(scenario.preset_moves(model.macro, name), dtype=float)
    return _in_slider_units(model, scenario.in_own_units(model.macro, moves))


def _slider(model: StressModel, name: str, value: float) -> html.Div:
    variable = model.macro.variables.loc[name]
    percent = model.macro.variables["unit"][name] == "percent"
    reach = REACH * model.macro.variables["std"][name] * (100 if percent else 1)
    if name == model.macro.values.columns[0]:
        reach = max(reach, 40)
    step = 10.0 ** math.floor(math.log10(reach / 20))
    # Rounded up to one significant figure; a price cannot lose everything.
    unit = 10.0 ** math.floor(math.log10(reach))
    high = float(f"{math.ceil(reach / unit) * unit:.1g}")
    low = max(-high, -90.0) if percent else -high
    slider = dmc.Slider(
        id=controls.control_id("shocks", "shock", slot=name),
        min=low,
        max=high,
        step=step,
        precision=max(0, -round(math.log10(step))),
        value=value,
        marks=[{"value": 0}],
        label=None,
        updatemode="drag",
        thumbLabel=f"Shock to {name}",
        size="sm",
    )
    heading = [html.Span(name, className="name"), html.Span(id={"move": name}, className="move")]
    return html.Div(
        [html.Div(heading, className="shock-head"), slider],
        className="shock",
        title=f"Enters the model as its monthly {variable['transform']}",
        **controls.data_attributes(variable=name),
    )


def panel(view: View, model: StressModel, result: StressResult) -> Keyed:
    """The market comes first, then the variables that move most with it."""
    options = _scenarios(model)
    names = [*options, *([result.settings.scenario] if result.settings.scenario else [])]
    presets = {name: _preset(model, name) for name in names if name != OWN_SCENARIO}
    closeness = model.factors.correlation.iloc[0].abs()
    order = list(closeness.sort_values(ascending=False, kind="stable").index)

    def build() -> list[Any]:
        values = _in_slider_units(model, result.scenario["move"][result.scenario["shocked"]])
        sliders = [_slider(model, name, values.get(name, 0.0)) for name in order]
        context = {
            "presets": presets,
            "variables": order,
            "percent": [n for n in order if model.macro.variables["unit"][n] == "percent"],
            "usual": DEFAULT_SCENARIO,
            "own": OWN_SCENARIO,
        }
        children: list[Any] = [
            controls.select(view, "scenario", "Scenario", options, DEFAULT_SCENARIO),
            *sliders[:SHOWN],
            dcc.Store(id={"context": "presets"}, data=context),
        ]
        if rest := sliders[SHOWN:]:
            children.append(
                html.Details([html.Summary(f"{len(rest)} more"), html.Div(rest, className="rest")])
            )
        return children

    return Keyed(json.dumps([order, presets, len(model.macro.values)]), build)


def readouts(result: StressResult) -> dict[str, list[Any]]:
    """For each variable, its move as text, and whether it was set or only follows."""
    moved = result.scenario["move"].any()
    return {
        str(name): [sentences.move(row["move"], row["unit"]) if moved else "", bool(row["shocked"])]
        for name, row in result.scenario.iterrows()
    }
