"""Everything in the stress test that is fitted, and so does not depend on the scenario."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from sysrisk.analyses.credit.analysis import CreditResult, at_date_warnings, default_risk
from sysrisk.analyses.credit.settings import CreditSettings
from sysrisk.analyses.credit.subsidiaries import parent_panel
from sysrisk.analyses.credit.system import counted_once, system_history
from sysrisk.analyses.stress import scenario, var
from sysrisk.analyses.stress.factors import Factors, extract_factors
from sysrisk.analyses.stress.macro import ADF_LEVEL, LEAST_MONTHS, Macro, adf_p_value, monthly_macro
from sysrisk.analyses.stress.settings import ModelSettings
from sysrisk.analyses.stress.stepwise import backward_stepwise
from sysrisk.analyses.stress.systemic import SystemicInputs, systemic_inputs
from sysrisk.analyses.stress.volatility import volatility_response
from sysrisk.core import limits, work
from sysrisk.core.arrays import Floats
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.words import counted, listing
from sysrisk.dataset import calendar
from sysrisk.dataset.dataset import Dataset, with_log_returns
from sysrisk.dataset.panel import Panel, require_firms
from sysrisk.dataset.provenance import Provenance, absences_in_brief, absences_of, provenance
from sysrisk.dataset.states import independent

MONTHS_PER_FACTOR = 4
# Arrays by draw, firm and month that a scenario holds.
PATHS_AT_ONCE = 8


@dataclass(frozen=True)
class BankModel:
    """`responses` is [month, factor], in log asset returns; `draws` has one such per resample."""

    firm: str
    responses: Floats
    draws: Floats
    diagnostics: dict[str, float]
    coefficients: pd.DataFrame
    plain_responses: pd.DataFrame
    stepwise: pd.DataFrame | None


@dataclass(frozen=True)
class StressModel:
    """`responses` is [firm, month, factor], and `draws` has one such per resample. `aggregate`
    is the baseline of all firms as one bank."""

    settings: ModelSettings
    macro: Macro
    factors: Factors
    baseline: pd.DataFrame
    aggregate: dict[str, float]
    responses: Floats
    draws: Floats
    volatility_response: Floats
    systemic: SystemicInputs
    tables: dict[str, pd.DataFrame]
    provenance: Provenance

    @cached_property
    def columns(self) -> dict[str, Floats]:
        """The baseline as plain arrays, since a reverse stress reads it thousands of times."""
        numbers = self.baseline.drop(columns="parent").assign(counted=counted_once(self.baseline))
        return {name: numbers[[name]].to_numpy(dtype=float) for name in numbers.columns}


def fit_model(data: Dataset, settings: ModelSettings) -> StressModel:
    require_firms(data, 1, "The stress test")
    _require_memory(len(data.firms), 1, settings.draws)
    panel = Panel.of(with_log_returns(data, settings.returns), calendar.MONTHLY)
    credit = default_risk(data, CreditSettings.taken_from(settings))
    if credit.firms.empty:
        reasons = absences_in_brief(absences_of(credit))
        raise InputError(f"No selected firm can be stressed: {reasons}.")
    macro = monthly_macro(panel, settings.states)
    months = len(macro.values)
    factors = extract_factors(macro.values, months // MONTHS_PER_FACTOR)
    _require_memory(len(credit.firms), factors.scores.shape[1], settings.draws)
    returns = _asset_returns(panel, credit, settings).reindex(macro.values.index)
    picks = np.random.default_rng(settings.seed).random((settings.draws, months))

    def fit(firm: str) -> BankModel | str:
        return _fit_bank(firm, returns[firm], macro, factors, picks)

    fits = work.each("Fitting banks", fit, list(credit.firms.index))
    banks = [bank for bank in fits if isinstance(bank, BankModel)]
    left_out = absences_of(credit) | {
        f: why for f, why in zip(credit.firms.index, fits, strict=True) if isinstance(why, str)
    }
    if not banks:
        reasons = absences_in_brief(left_out)
        raise InputError(f"No selected firm can be stressed: {reasons}.")

    warnings = [*macro.warnings, *_warnings(banks, factors, settings), *at_date_warnings(credit)]
    baseline = credit.firms.loc[[bank.firm for bank in banks]]
    responses = np.stack([bank.responses for bank in banks])
    effects = _effects(factors, responses, baseline["assets"].to_numpy())
    macro = replace(macro, variables=macro.variables.assign(effect=effects))
    return StressModel(
        replace(settings, states=tuple(macro.values.columns[1:])),
        macro,
        factors,
        baseline,
        _aggregate_bank(panel, credit, baseline.index),
        responses,
        np.stack([bank.draws for bank in banks], axis=1),
        volatility_response(credit.series, macro.values.iloc[:, 0]),
        systemic_inputs(data, baseline, settings),
        _tables(macro, factors, banks),
        provenance(data, credit.as_of, left_out, warnings),
    )


def _require_memory(firms: int, factors: int, draws: int) -> None:
    cells = firms * draws * (var.HORIZON + 1)
    limits.require_memory(
        f"The stress test of {counted(firms, 'firm')} with {counted(draws, 'draw')}",
        (8 * cells * (2 * factors + PATHS_AT_ONCE), ["fewer bootstrap draws", "fewer firms"]),
    )


def _aggregate_bank(panel: Panel, credit: CreditResult, firms: pd.Index) -> dict[str, float]:
    """The aggregate bank of the firms that are stressed, without any that were left out."""
    system = credit.system
    if len(firms) < len(credit.firms):
        own = credit.series[credit.series["firm"].isin(firms)]
        system = system_history(Panel.of(panel.data, calendar.DAILY), own, credit.settings.horizon)
    return {str(name): float(value) for name, value in system.iloc[-1].items()}


def _effects(factors: Factors, responses: Floats, assets: Floats) -> Floats:
    """How far a rise of one standard deviation in each variable moves the firms' log assets."""
    by_factor = np.average(responses.cumsum(axis=1), axis=0, weights=assets)
    paths = factors.loadings.to_numpy() @ by_factor.T
    furthest: Floats = paths[np.arange(len(paths)), np.abs(paths).argmax(axis=1)]
    return furthest


def _asset_returns(panel: Panel, credit: CreditResult, settings: ModelSettings) -> pd.DataFrame:
    firms = credit.firms
    if settings.asset_returns == "implied":
        assets = credit.series.pivot(index="date", columns="firm", values="assets")
        return assets.reindex(panel.dates).apply(np.log).diff()
    returns, parents = panel.returns[firms.index], firms["parent"][firms["parent"] != ""]
    if len(parents):
        returns[parents.index] = parent_panel(panel, parents).returns[list(parents)].to_numpy()
    return returns * (firms["asset_volatility"] / firms["equity_volatility"])


def _fit_bank(
    firm: str, returns: pd.Series, macro: Macro, factors: Factors, picks: Floats
) -> BankModel | str:
    """The bank's model, on its latest unbroken run of months; or why there is none."""
    returns = returns[returns.notna()[::-1].cummin()[::-1]]
    series = factors.scores.shape[1] + 1
    needed = max(LEAST_MONTHS, 2 * series + 11)
    if len(returns) < needed:
        return f"it has {counted(len(returns), 'month')} of returns in a row, and needs {needed}"
    # Asset returns can be a thousandth of the factors' size; the fit is better in like units.
    scale = float(returns.std())
    y = np.column_stack([factors.scores.loc[returns.index], returns / (scale or 1.0)])
    if independent(y, [""] * series)[1]:
        return "its return is constant, or is the market's own"
    models = (var.fit_var(y, lags) for lags in var.orders_by_bic(y))
    model = next((model for model in models if var.largest_root(model) < 1), None)
    if model is None:
        return "its VAR is unstable at every order, so its responses would explode"

    names = [*factors.scores.columns, "assets"]
    units = np.append(np.full(series - 1, scale), 1.0)
    p_values = var.asset_p_values(model)
    estimates = model.coefficients[:, -1] * np.append(scale, np.tile(units, model.lags))
    coefficients = pd.DataFrame(
        {
            "term": ["intercept", *names * model.lags],
            "lag": np.append(0, np.repeat(np.arange(1, model.lags + 1), series)),
            "estimate": estimates,
            "p_value": p_values,
            "sign": np.where(
                p_values >= 0.05, "none", np.where(estimates > 0, "positive", "negative")
            ),
        }
    )
    plain = var.plain_responses(model) * np.sqrt(np.diag(model.covariance)) * scale
    x = macro.values.loc[returns.index]
    x = x.iloc[:, independent(x.to_numpy(), list(x.columns))[0]]
    return BankModel(
        firm,
        var.factor_responses(model) * scale,
        var.factor_responses(var.bootstrap(model, picks)) * scale,
        {
            "months": len(returns),
            "lags": model.lags,
            "largest_root": var.largest_root(model),
            "adf_p_value": adf_p_value(y[:, -1]),
        },
        coefficients,
        pd.DataFrame(plain, columns=names)
        .reset_index(names="month")
        .melt("month", var_name="impulse", value_name="response"),
        backward_stepwise(x, returns.to_numpy()) if len(x) >= 2 * macro.values.shape[1] else None,
    )


def _warnings(banks: list[BankModel], factors: Factors, settings: ModelSettings) -> list[Note]:
    warnings = Notes()
    kept, large = factors.scores.shape[1], int((factors.eigenvalues > 1).sum())
    if large > kept:
        warnings.add(
            Kind.CAVEAT,
            f"{large} factors have an eigenvalue above 1, but {len(factors.scores)} months support "
            f"only the first {kept}.",
        )
    if factors.kmo < 0.5:
        warnings.add(
            Kind.CAVEAT, f"The macro variables have little in common (KMO {factors.kmo:.2f})."
        )
    if skipped := [bank.firm for bank in banks if bank.stepwise is None]:
        whom = "any bank" if len(skipped) == len(banks) else listing(skipped)
        warnings.add(
            Kind.SKIPPED,
            f"There is no stepwise regression for {whom}: it needs two months for each variable. "
            "The scenario does not depend on it.",
        )
    if drifting := [bank.firm for bank in banks if bank.diagnostics["adf_p_value"] > ADF_LEVEL]:
        warnings.add(
            Kind.CAVEAT,
            f"The ADF test cannot rule out a unit root for {listing(drifting)}.",
            drifting,
        )
    if settings.asset_returns == "implied":
        warnings.add(
            Kind.CAVEAT,
            "Changes in implied assets are mostly balance-sheet steps, so responses can be wild.",
        )
    return warnings


def _tables(macro: Macro, factors: Factors, banks: list[BankModel]) -> dict[str, pd.DataFrame]:
    def stacked(parts: dict[str, pd.DataFrame]) -> pd.DataFrame:
        return pd.concat(parts, names=["firm"]).reset_index(level=0).reset_index(drop=True)

    explained = factors.loadings**2
    components = pd.RangeIndex(1, len(factors.eigenvalues) + 1, name="component")
    presets = {
        level: scenario.in_own_units(macro, scenario.value_at_risk(macro, level))
        for level in scenario.CONFIDENCE
    }
    stepwise = {bank.firm: bank.stepwise for bank in banks if bank.stepwise is not None}
    no_stepwise = pd.DataFrame(columns=["firm", "variable", "estimate", "std_error", "p_value"])
    return {
        "loadings": factors.loadings,
        "variables": macro.variables.assign(communality=explained.sum(axis=1), **presets),
        "eigenvalues": pd.DataFrame(
            {"eigenvalue": factors.eigenvalues, "kept": components <= factors.scores.shape[1]},
            components,
        ),
        "factors": explained.mean().rename_axis("factor").to_frame("variance_explained"),
        "adequacy": pd.DataFrame(
            {
                "months": [len(macro.values)],
                "kmo": factors.kmo,
                "bartlett": factors.bartlett,
                "bartlett_p_value": factors.bartlett_p_value,
            }
        ),
        "models": pd.DataFrame(
            [bank.diagnostics for bank in banks], pd.Index([b.firm for b in banks], name="firm")
        ),
        "coefficients": stacked({bank.firm: bank.coefficients for bank in banks}),
        "stepwise": stacked(stepwise) if stepwise else no_stepwise,
        "plain_responses": stacked({bank.firm: bank.plain_responses for bank in banks}),
    }
