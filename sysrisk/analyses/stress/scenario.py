"""From moves in macro variables to moves in the factors."""

import math
import re

import numpy as np
import pandas as pd
from scipy import special

from sysrisk.analyses.stress.factors import SINGULAR, Factors
from sysrisk.analyses.stress.macro import Macro
from sysrisk.analyses.stress.shocks import split_shock
from sysrisk.core.arrays import Floats
from sysrisk.core.errors import InputError
from sysrisk.core.words import suggest

CONFIDENCE = {"adverse": 0.95, "severe": 0.99}


def worst_months(macro: Macro, count: int) -> list[str]:
    """Those in which the market fell most."""
    return [f"{date:%Y-%m}" for date in macro.values.iloc[:, 0].nsmallest(count).index]


def value_at_risk(macro: Macro, level: str) -> pd.Series:
    """Each variable's normal VaR for a month, in the direction that hurts. The market falls."""
    deviations = macro.variables["std"].copy()
    deviations.iloc[0] = macro.market_volatility
    signs = np.where(macro.variables["effect"] > 0, -1.0, 1.0)
    signs[0] = -1.0
    return deviations * signs * float(special.ndtri(CONFIDENCE[level]))


def _require_variable(macro: Macro, name: str) -> None:
    if name not in macro.variables.index:
        known = suggest(name, macro.variables.index)
        raise InputError(f'The model has no variable "{name}" to shock. {known}')


def preset_moves(macro: Macro, name: str) -> dict[str, float]:
    """A named scenario, as moves in the transformed variables."""
    name = worst_months(macro, 1)[0] if name.lower() == "worst" else name
    level, _, variable = name.partition(":")
    if level.lower() in CONFIDENCE:
        variable = variable.strip() or macro.values.columns[0]
        _require_variable(macro, variable)
        return {variable: float(value_at_risk(macro, level.lower())[variable])}
    months = pd.DatetimeIndex(macro.values.index).strftime("%Y-%m")
    if name in months:
        # A shock is a surprise, so the usual month's move is taken off.
        surprises = (macro.values - macro.values.mean())[months == name].iloc[0]
        return {str(variable): float(move) for variable, move in surprises.items()}
    if re.fullmatch(r"\d{4}-\d\d", name):
        raise InputError(
            f"The replay of {name} is outside the months fitted, {months[0]} to {months[-1]}."
        )
    raise InputError(
        f'The scenario "{name}" is not adverse, severe, worst, a month like 2008-10, a saved '
        "scenario or a .json file."
    )


def shock_moves(macro: Macro, shocks: tuple[str, ...]) -> dict[str, float]:
    """Typed shocks as moves in the transformed variables: -15% of a price is ln 0.85."""
    moves = {}
    for shock in shocks:
        name, number, in_percent = split_shock(shock)
        _require_variable(macro, name)
        if macro.variables.at[name, "unit"] != "percent":
            if in_percent:
                raise InputError(
                    f"{name} is not a price, so {shock} is ambiguous. Give the move in its "
                    f"own units; a usual month's is about {macro.variables['std'][name]:.2g}."
                )
            moves[name] = number
            continue
        if not in_percent and abs(number) >= 1:
            raise InputError(f"{name} is a price. Write {name}={number:g}% for a percentage.")
        change = number / 100 if in_percent else number
        if change <= -1:
            raise InputError(f"{shock} takes the price to zero or below. Use a smaller fall.")
        moves[name] = math.log1p(change)
    return moves


def in_own_units(macro: Macro, moves: pd.Series) -> pd.Series:
    """The reverse of `shock_moves`, with a price's move as a fraction."""
    prices = macro.variables.loc[moves.index, "unit"] == "percent"
    return moves.where(~prices, np.expm1(moves.where(prices, 0.0)))


def _precision(factors: Factors, names: pd.Index) -> tuple[Floats, Floats]:
    correlation = factors.correlation.loc[names, names].to_numpy()
    if names.empty:
        return correlation, correlation
    return correlation, np.linalg.pinv(correlation, rcond=SINGULAR, hermitian=True)


def require_consistent(factors: Factors, z: pd.Series) -> None:
    correlation, inverse = _precision(factors, z.index)
    if not np.allclose(correlation @ inverse @ z.to_numpy(), z, atol=1e-3 * (1 + z.abs().sum())):
        raise InputError(
            "These shocks contradict each other: in the months fitted, some of the variables are "
            "exact combinations of the others. Move fewer variables."
        )


def all_moves(macro: Macro, factors: Factors, z: pd.Series) -> pd.DataFrame:
    """A variable left alone moves by its correlations with the shocked ones, times R⁻¹z."""
    deviations, weights = macro.variables["std"], _precision(factors, z.index)[1] @ z.to_numpy()
    implied = pd.Series(factors.correlation[z.index].to_numpy() @ weights, deviations.index)
    implied[z.index] = z
    return pd.DataFrame(
        {
            "shocked": implied.index.isin(z.index),
            "move": in_own_units(macro, implied * deviations),
            "unit": macro.variables["unit"].replace("percent", "fraction"),
            "standard_deviations": implied,
        }
    )


def as_shocks(moves: pd.DataFrame) -> tuple[str, ...]:
    """The shocked rows of `all_moves`, written so that they can be given again."""
    return tuple(
        f"{name}={100 * row['move']:.10g}%"
        if row["unit"] == "fraction"
        else f"{name}={row['move']:.10g}"
        for name, row in moves[moves["shocked"]].iterrows()
    )


def likelihood(macro: Macro, factors: Factors, z: pd.Series) -> pd.DataFrame:
    """How rare a scenario is, by a normal model and on the record.

    For one variable that means a move this far in this direction; for several, a Mahalanobis
    distance this large in any direction. `months_this_way` always keeps to the direction.
    """
    correlation, inverse = _precision(factors, z.index)
    distance = math.sqrt(max(float(z.to_numpy() @ inverse @ z.to_numpy()), 0.0))
    past = ((macro.values - macro.values.mean()) / macro.values.std())[z.index].to_numpy()
    along = past @ inverse @ z.to_numpy()
    if distance == 0:
        probability, reached = 1.0, np.zeros(len(past))
    elif len(z) == 1:
        probability, reached = special.ndtr(-distance), past[:, 0] * np.sign(z.iloc[0])
    else:
        probability = special.chdtrc(round(np.sum(correlation * inverse)), distance**2)
        reached = np.sqrt(np.maximum((past @ inverse * past).sum(axis=1), 0.0))
    return pd.DataFrame(
        {
            "mahalanobis_distance": [distance],
            "normal_probability": probability,
            "months_as_extreme": int((reached >= distance * (1 - 1e-6)).sum()),
            "months": len(past),
            "months_this_way": int((along >= distance**2 * (1 - 1e-6)).sum()),
        }
    )


def transmission(macro: Macro, factors: Factors, names: pd.Index, rule: str) -> Floats:
    """What turns the named variables' z into the move of each factor and, last, of the market.

    The factors move by LᵀR⁻¹z. By the paper's rule, each variable moves only the factor that it
    loads on most, by its loading.
    """
    loadings, inverse = factors.loadings.loc[names].to_numpy().T, _precision(factors, names)[1]
    market = macro.variables["std"].iloc[0] * factors.correlation[names].to_numpy()[0] @ inverse
    if rule == "main-factor":
        return np.vstack([main_loadings(loadings.T).T, market])
    return np.vstack([loadings @ inverse, market])


def main_loadings(loadings: Floats) -> Floats:
    """With all but each variable's largest set to zero."""
    main: Floats = loadings * (np.abs(loadings) == np.abs(loadings).max(axis=1, keepdims=True))
    return main
