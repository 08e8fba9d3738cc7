"""A scenario, applied to the fitted model."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from sysrisk.arrays import Floats
from sysrisk.credit import merton
from sysrisk.dataset.dataset import Dataset
from sysrisk.result import Result
from sysrisk.stress import scenario as scenarios
from sysrisk.stress.model import StressModel, fit_model
from sysrisk.stress.settings import ModelSettings, StressSettings
from sysrisk.words import listing

BAND = (5, 95)
# Below this share of its variance, the factors carry too little of a shocked variable.
LEAST_COMMUNALITY = 0.6


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StressResult(Result[StressSettings]):
    """Month 0 is the month of the shock. `lower` and `upper` bound a 90% bootstrap band.

    `responses` are log asset returns, as a difference from no shock. `scenario` gives each
    variable's move, shocked or implied, and `likelihood` how rare the scenario is. The tables
    from `loadings` on describe the fitted model.
    """

    summary: pd.DataFrame
    paths: pd.DataFrame
    responses: pd.DataFrame
    scenario: pd.DataFrame
    likelihood: pd.DataFrame
    loadings: pd.DataFrame
    variables: pd.DataFrame
    factors: pd.DataFrame
    adequacy: pd.DataFrame
    models: pd.DataFrame
    coefficients: pd.DataFrame
    stepwise: pd.DataFrame
    plain_responses: pd.DataFrame


def stress_test(data: Dataset, **options: Any) -> StressResult:
    """What a macro shock would do to each bank's distance to default over twelve months.

        sysrisk.stress_test(data, shocks={"SP500": "-15%", "VIX": 10})

    Options: shocks, scenario, transmission, states, asset_returns, draws, seed, and those of
    `default_risk`. With no shock and no scenario, every path stays at its baseline.
    """
    settings = StressSettings.from_options(options)
    return apply_scenario(fit_model(data, ModelSettings(**settings.model_options())), settings)


def apply_scenario(model: StressModel, settings: StressSettings) -> StressResult:
    """The factors move by LᵀR⁻¹z, and every response is linear in that move."""
    macro, factors = model.macro, model.factors
    moves = scenarios.preset_moves(macro, settings.scenario) if settings.scenario else {}
    moves |= scenarios.shock_moves(macro, settings.shocks or ())
    deviations = macro.variables["std"]
    z = pd.Series(moves, dtype=float) / deviations[list(moves)]
    weights = scenarios.regression_weights(factors, z)
    if settings.transmission == "main-factor":
        factor_move = scenarios.main_factor_moves(factors, z)
    else:
        factor_move = factors.loadings.loc[z.index].to_numpy().T @ weights

    responses = np.stack([bank.responses for bank in model.banks]) @ factor_move
    draws = np.stack([bank.draws @ factor_move for bank in model.banks], axis=1)
    summary, paths = _paths(model, responses.cumsum(axis=-1), draws.cumsum(axis=-1))
    lower, upper = np.percentile(draws, BAND, axis=0)
    implied = pd.Series(factors.correlation[z.index].to_numpy() @ weights, deviations.index)
    implied[z.index] = z

    provenance = model.provenance.copy()
    provenance["warnings"] += tuple(_warnings(model, z))
    return StressResult(
        summary=summary,
        paths=paths,
        responses=_by_month(model, response=responses, lower=lower, upper=upper),
        scenario=pd.DataFrame(
            {
                "shocked": implied.index.isin(z.index),
                "move": scenarios.in_own_units(macro, implied * deviations),
                "unit": macro.variables["unit"].replace("percent", "fraction"),
                "standard_deviations": implied,
            }
        ),
        likelihood=scenarios.likelihood(macro, factors, z),
        **model.tables,
        settings=replace(settings, states=model.settings.states),
        **provenance,
    )


def _paths(model: StressModel, shift: Floats, draws: Floats) -> tuple[pd.DataFrame, pd.DataFrame]:
    """`shift` is the running change in ln A, banks by months. Volatility is held fixed."""
    baseline = model.baseline
    before, assets, volatility = (
        baseline[[name]].to_numpy()
        for name in ("distance_to_default", "assets", "asset_volatility")
    )
    spread = volatility * model.settings.horizon**0.5
    distance = before + shift / spread
    lower, upper = before + np.percentile(draws, BAND, axis=0) / spread
    probability = merton.default_probability(distance)
    loss = merton.expected_loss(assets * np.exp(shift), spread, distance)

    worst = np.arange(len(distance)), distance.argmin(axis=1)
    summary = pd.DataFrame(
        {
            "baseline_distance": before[:, 0],
            "worst_distance": distance[worst],
            "worst_month": worst[1],
            "worst_lower": lower[worst],
            "worst_upper": upper[worst],
            "baseline_probability": baseline["default_probability"],
            "worst_probability": probability[worst],
            "baseline_expected_loss": baseline["expected_loss"],
            "worst_expected_loss": loss[worst],
        },
        index=baseline.index,
    )
    paths = _by_month(
        model,
        distance_to_default=distance,
        lower=lower,
        upper=upper,
        default_probability=probability,
        expected_loss=loss,
    )
    return summary, paths


def _by_month(model: StressModel, **columns: Floats) -> pd.DataFrame:
    banks, months = next(iter(columns.values())).shape
    return pd.DataFrame(
        {
            "month": np.tile(np.arange(months), banks),
            "firm": model.baseline.index.repeat(months),
            **{name: values.ravel() + 0.0 for name, values in columns.items()},
        }
    )


def _warnings(model: StressModel, z: pd.Series) -> list[str]:
    if z.empty:
        return ["No shock is given, so every path stays at its baseline."]
    warnings = ["Volatility is held fixed, which flatters the banks: in a real fall it rises."]
    communality = model.tables["variables"]["communality"][z.index[z != 0]]
    if len(z) < len(model.macro.variables) and len(
        weak := communality[communality < LEAST_COMMUNALITY]
    ):
        shares = listing(f"{name} ({share:.0%})" for name, share in weak.items())
        warnings.append(
            f"The factors carry little of the variance of {shares}, so the effect of that shock "
            "may be understated. Try fewer macro variables."
        )
    return warnings
