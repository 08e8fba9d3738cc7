"""A scenario, applied to the fitted model."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sysrisk.analyses.credit import merton
from sysrisk.analyses.credit.system import guaranteed_assets
from sysrisk.analyses.stress import scenario as scenarios
from sysrisk.analyses.stress.model import StressModel, fit_model
from sysrisk.analyses.stress.paths import BAND, Paths, volatility_response
from sysrisk.analyses.stress.reverse import reverse_moves
from sysrisk.analyses.stress.settings import ModelSettings, ScenarioSettings, StressSettings
from sysrisk.core.arrays import Floats
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.result import Result
from sysrisk.core.words import listing
from sysrisk.dataset.dataset import Dataset

# Below this share of its variance, the factors carry too little of a shocked variable.
LEAST_COMMUNALITY = 0.6
# In standard deviations. A larger shock is surely given in the wrong unit.
LARGEST_SHOCK = 200
MONTHS_PER_DIRECTION = 10
LEVELS = ("level", "log")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StressResult(Result[StressSettings]):
    """Month 0 is the month of the shock. `lower` and `upper` bound a 90% bootstrap band.

    `responses` are log asset returns, as a difference from no shock. `scenario` gives each
    variable's move, shocked or implied, and `likelihood` how rare the scenario is. `system`
    runs from month -1, before the shock. The tables from `loadings` on describe the fitted model.
    """

    summary: pd.DataFrame
    paths: pd.DataFrame
    responses: pd.DataFrame
    system: pd.DataFrame
    scenario: pd.DataFrame
    likelihood: pd.DataFrame
    loadings: pd.DataFrame
    variables: pd.DataFrame
    eigenvalues: pd.DataFrame
    factors: pd.DataFrame
    adequacy: pd.DataFrame
    models: pd.DataFrame
    coefficients: pd.DataFrame
    stepwise: pd.DataFrame
    plain_responses: pd.DataFrame


def stress_test(data: Dataset, settings: StressSettings) -> StressResult:
    """What a macro shock would do to each bank's distance to default over twelve months.

    With no shock and no scenario, every path stays at its baseline.

    >>> result = sysrisk.stress_test(data, shocks={"MARKET": "-15%", "OIL": "30%"})
    >>> result.summary["worst_distance"].idxmin()
    'CROW'
    """
    settings = settings.resolved()
    return apply_scenario(fit_model(data, ModelSettings.taken_from(settings)), settings)


def standard_moves(model: StressModel, settings: ScenarioSettings) -> tuple[pd.Series, Floats]:
    """The shocks z, in standard deviations, and the move of the factors and the market."""
    macro = model.macro
    moves = reverse_moves(model, settings) if settings.reverse else {}
    moves |= scenarios.preset_moves(macro, settings.scenario) if settings.scenario else {}
    moves |= scenarios.shock_moves(macro, settings.shocks or ())
    z = pd.Series(moves, dtype=float) / macro.variables["std"][list(moves)]
    if (z.abs() > LARGEST_SHOCK).any():
        name = str(z.abs().idxmax())
        raise InputError(
            f"The shock to {name} is {abs(z[name]):,.0f} times its usual monthly move. Check its "
            "unit, or use a smaller one."
        )
    effects = scenarios.transmission(macro, model.factors, z.index, settings.transmission)
    scenarios.require_consistent(model.factors, z)
    return z, effects @ z.to_numpy()


def apply_scenario(model: StressModel, settings: StressSettings) -> StressResult:
    """The factors move by LᵀR⁻¹z, and every response is linear in that move."""
    z, move = standard_moves(model, settings)
    response = volatility_response(model, settings)
    paths, draws = Paths.of(model, move, response), Paths.of(model, move, response, draws=True)
    still = Paths.at_fixed_volatility(model, move * 0)
    before, after = (_figures(model, side, settings) for side in (still, paths))
    lower, upper = np.percentile(draws.distance, BAND, axis=0)
    after = {"distance_to_default": paths.distance, "lower": lower, "upper": upper, **after}
    lower, upper = np.percentile(draws.responses, BAND, axis=0)

    system = pd.concat([_system(still, still, before)[:1], _system(paths, draws, after)])
    provenance = model.provenance.copy()
    provenance["warnings"] += (
        *_warnings(model, z, settings, paths.ratio),
        *model.systemic.warnings,
    )
    return StressResult(
        summary=_summary(model, before, after),
        paths=_by_month(model, **after),
        responses=_by_month(model, response=paths.responses, lower=lower, upper=upper),
        system=system.set_axis(pd.RangeIndex(-1, len(system) - 1, name="month")),
        scenario=scenarios.all_moves(model.macro, model.factors, z),
        likelihood=scenarios.likelihood(model.macro, model.factors, z),
        **model.tables,
        settings=replace(settings, states=model.settings.states),
        **provenance,
    )


def _figures(model: StressModel, paths: Paths, settings: StressSettings) -> dict[str, Floats]:
    """Each is firms by months."""
    probability = merton.default_probability(paths.distance)
    return {
        "default_probability": probability,
        "expected_loss": paths.expected_loss,
        "equity": paths.equity,
        "srisk": model.systemic.srisk(paths.equity, settings.crisis_size, settings.capital_ratio),
        "contribution": model.systemic.contributions(probability),
    }


def _summary(
    model: StressModel, before: dict[str, Floats], after: dict[str, Floats]
) -> pd.DataFrame:
    """Each firm before the shock, and in the month of its least distance."""
    distance = after["distance_to_default"]
    worst = np.arange(len(distance)), distance.argmin(axis=1)
    columns = {
        "baseline_distance": model.baseline["distance_to_default"].to_numpy(),
        "worst_distance": distance[worst],
        "worst_month": worst[1],
        "worst_lower": after["lower"][worst],
        "worst_upper": after["upper"][worst],
    }
    for name, values in before.items():
        short = name.removeprefix("default_")
        columns |= {f"baseline_{short}": values[:, 0], f"worst_{short}": after[name][worst]}
    return pd.DataFrame(columns, model.baseline.index)


def _system(paths: Paths, draws: Paths, figures: dict[str, Floats]) -> pd.DataFrame:
    def band(values: Floats) -> Floats:
        return np.percentile(np.atleast_2d(values), BAND, axis=0)

    def known_total(values: Floats) -> Floats:
        return paths.total(np.nan_to_num(values)) * (np.nan if np.isnan(values).all() else 1)

    distances, losses = band(draws.system_distance), band(draws.total(draws.expected_loss))
    sizes = guaranteed_assets(paths.assets, paths.expected_loss)
    return pd.DataFrame(
        {
            "distance_to_default": paths.system_distance,
            "lower": distances[0],
            "upper": distances[1],
            "weighted_probability": paths.total(sizes * figures["default_probability"])
            / paths.total(sizes),
            "expected_loss": paths.total(paths.expected_loss),
            "loss_lower": losses[0],
            "loss_upper": losses[1],
            "equity": paths.total(paths.equity),
            "srisk": known_total(np.maximum(figures["srisk"], 0.0)),
            "score": pd.DataFrame(figures["contribution"]).sum(min_count=1),
            "volatility_ratio": paths.ratio,
        }
    )


def _by_month(model: StressModel, **columns: Floats) -> pd.DataFrame:
    banks, months = next(iter(columns.values())).shape
    return pd.DataFrame(
        {
            "month": np.tile(np.arange(months), banks),
            "firm": model.baseline.index.repeat(months),
            **{name: values.ravel() + 0.0 for name, values in columns.items()},
        }
    )


def _warnings(
    model: StressModel, z: pd.Series, settings: StressSettings, ratio: Floats
) -> list[Note]:
    if z.empty:
        return [Note(Kind.NO_EFFECT, "No shock is given, so every path stays at its baseline.")]
    warnings = Notes([_on_volatility(model, settings, ratio)])
    if settings.volatility == "fixed" and settings.volatility_rise is not None:
        warnings.add(
            Kind.NO_EFFECT, "The rise in volatility has no effect, until volatility is responding."
        )
    if levels := listing(z.index[model.macro.variables["transform"][z.index].isin(LEVELS)], 4):
        warnings.add(
            Kind.CAVEAT,
            f"For {levels}, the model takes the level. A shock to one is a distance from its "
            "long-run mean, not one month's change, and its rarity is judged so.",
        )
    months, factors = model.factors.scores.shape
    if settings.reverse and months < MONTHS_PER_DIRECTION * min(factors, len(z)):
        warnings.add(
            Kind.ROUGH,
            f"With {factors} factors from {months} months, a reverse stress partly finds noise, "
            "and so looks likelier than it is. Move fewer variables.",
        )
    communality = model.tables["variables"]["communality"][z.index[z != 0]]
    if len(z) < len(model.macro.variables) and len(
        weak := communality[communality < LEAST_COMMUNALITY]
    ):
        shares = listing(f"{name} ({share:.0%})" for name, share in weak.items())
        warnings.add(
            Kind.CAVEAT,
            f"The factors carry little of the variance of {shares}, so the effect of that shock "
            "may be understated. Try fewer macro variables.",
        )
    return warnings


def _on_volatility(model: StressModel, settings: StressSettings, ratio: Floats) -> Note:
    if settings.volatility == "fixed":
        text = "Volatility is held fixed, which flatters the banks: in a real fall it rises."
    elif ratio.max() > 1:
        text = (
            f"Every firm's asset volatility is {ratio.max() - 1:.0%} higher by month "
            f"{ratio.argmax()}. The bands leave out the uncertainty in that."
        )
    elif volatility_response(model, settings).any():
        text = "Volatility responds only to a market fall, and this scenario has none."
    else:
        text = (
            "In these data, market falls did not raise asset volatility, so it stays as it is. "
            "Set the rise in volatility to assume one."
        )
    return Note(Kind.CAVEAT, text)
