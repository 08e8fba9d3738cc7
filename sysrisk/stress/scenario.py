"""From moves in macro variables to moves in the factors."""

import math
import re

import numpy as np
import pandas as pd
from scipy import special

from sysrisk.arrays import Floats
from sysrisk.errors import InputError
from sysrisk.stress.factors import SINGULAR, Factors
from sysrisk.stress.macro import Macro
from sysrisk.stress.settings import split_shock
from sysrisk.words import suggest

CONFIDENCE = {"adverse": 0.95, "severe": 0.99}


def worst_months(macro: Macro, count: int) -> list[str]:
    """Those in which the market fell most."""
    return [f"{date:%Y-%m}" for date in macro.values.iloc[:, 0].nsmallest(count).index]


def preset_moves(macro: Macro, name: str) -> dict[str, float]:
    """A named scenario, as moves in the transformed variables."""
    name = worst_months(macro, 1)[0] if name.lower() == "worst" else name.lower()
    if name in CONFIDENCE:
        fall = special.ndtri(CONFIDENCE[name]) * macro.market_volatility
        return {macro.values.columns[0]: -float(fall)}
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
        f'The scenario "{name}" is not adverse, severe, worst or a month like 2008-10.'
    )


def shock_moves(macro: Macro, shocks: tuple[str, ...]) -> dict[str, float]:
    """Typed shocks as moves in the transformed variables: -15% of a price is ln 0.85."""
    moves = {}
    for shock in shocks:
        name, number, in_percent = split_shock(shock)
        if name not in macro.variables.index:
            known = suggest(name, macro.variables.index)
            raise InputError(f'The model has no variable "{name}" to shock. {known}')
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


def regression_weights(factors: Factors, z: pd.Series) -> Floats:
    """R⁻¹z. Anything's expected move is this times its correlations with the shocked ones."""
    correlation, inverse = _precision(factors, z.index)
    weights: Floats = inverse @ z.to_numpy()
    if not np.allclose(correlation @ weights, z, atol=1e-3 * (1 + z.abs().sum())):
        raise InputError(
            "These shocks contradict each other: in the months fitted, some of the variables are "
            "exact combinations of the others. Move fewer variables."
        )
    return weights


def likelihood(macro: Macro, factors: Factors, z: pd.Series) -> pd.DataFrame:
    """How rare a scenario is, by a normal model and on the record.

    For one variable that means a move this far in this direction; for several, a Mahalanobis
    distance this large in any direction.
    """
    correlation, inverse = _precision(factors, z.index)
    distance = math.sqrt(max(float(z.to_numpy() @ inverse @ z.to_numpy()), 0.0))
    past = ((macro.values - macro.values.mean()) / macro.values.std())[z.index].to_numpy()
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
        }
    )


def main_factor_moves(factors: Factors, z: pd.Series) -> Floats:
    """The paper's rule: each variable moves only the factor it loads on most, by its loading."""
    loadings = factors.loadings.loc[z.index].to_numpy()
    main = np.abs(loadings) == np.abs(loadings).max(axis=1, keepdims=True)
    moves: Floats = z.to_numpy() @ (loadings * main)
    return moves
