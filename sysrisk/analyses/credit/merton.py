"""Merton's model: equity is a call on the firm's assets, struck at its default barrier."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr

from sysrisk.core.arrays import Floats
from sysrisk.core.resources import late_import


@dataclass(frozen=True)
class Merton:
    assets: Floats
    asset_volatility: Floats
    distance_to_default: Floats


def solve_merton(
    equity: ArrayLike,
    equity_volatility: ArrayLike,
    barrier: ArrayLike,
    rate: ArrayLike,
    horizon: float,
) -> Merton:
    """Solve E = A·N(d₁) - B·e^(-rT)·N(d₂) and sigma_E·E = N(d₁)·sigma_A·A. The distance is d₂.

    In units of the discounted barrier, with e the equity and v = sigma_E·√T, the two give
    s = sigma_A·√T = v·e / (e + N(d₂)) and a = (e + N(d₂)) / N(d₂ + s). That leaves one equation
    in d₂ alone, its definition: ln a = s·d₂ + s²/2. No unit of money enters it.
    """
    discounted = np.asarray(barrier, float) * np.exp(-np.asarray(rate, float) * horizon)
    e, v = np.broadcast_arrays(
        np.asarray(equity, float) / discounted, np.asarray(equity_volatility, float) * horizon**0.5
    )

    def implied(d2: Floats, e: Floats, v: Floats) -> tuple[Floats, Floats]:
        s = v * e / (e + ndtr(d2))
        # ln(e + N(d₂)), precise also where e is tiny and N(d₂) is nearly 1.
        return np.logaddexp(np.log(e), log_ndtr(d2)) - log_ndtr(d2 + s), s

    def gap(d2: Floats, e: Floats, v: Floats) -> Floats:
        log_assets, s = implied(d2, e, v)
        return (log_assets - s * s / 2) / s - d2

    # e < a < 1 + e and v·e / (1 + e) < s < v bound d₂ from above; the lower end is searched for.
    high = np.log1p(e) * (1 + e) / (v * e) + 1
    with late_import:
        from scipy.optimize import elementwise

    bracket = elementwise.bracket_root(gap, -v - 1, high, xmax=high + 1, args=(e, v))
    # Where rounding oversteps the bracket, SciPy takes a negative's square root and then bisects.
    with np.errstate(invalid="ignore"):
        root = elementwise.find_root(gap, bracket.bracket, args=(e, v))
    d2 = np.where(root.success, root.x, np.nan)
    log_assets, s = implied(d2, e, v)
    return Merton(np.exp(log_assets) * discounted, s / horizon**0.5, d2)


def default_probability(distance: Floats) -> Floats:
    """Risk-neutral: N(-DD)."""
    probability: Floats = ndtr(-distance)
    return probability


def expected_loss(assets: Floats, spread: Floats, distance: Floats) -> Floats:
    """The implicit put, B·e^(-rT)·N(-d₂) - A·N(-d₁), in money. `spread` is sigma_A·√T."""
    discounted_barrier = assets * np.exp(-spread * distance - spread**2 / 2)
    put: Floats = discounted_barrier * ndtr(-distance) - assets * ndtr(-distance - spread)
    return np.maximum(put, 0.0)


def equity_value(assets: Floats, spread: Floats, distance: Floats) -> Floats:
    """The call, A·N(d₁) - B·e^(-rT)·N(d₂), in money. `spread` is sigma_A·√T."""
    discounted_barrier = assets * np.exp(-spread * distance - spread**2 / 2)
    call: Floats = assets * ndtr(distance + spread) - discounted_barrier * ndtr(distance)
    return np.maximum(call, 0.0)


def credit_spread(spread: Floats, distance: Floats, horizon: float) -> Floats:
    """The debt's yield over the risk-free rate, a year: -ln(1 - put / (B·e^(-rT))) / T."""
    recovered = spread * distance + spread**2 / 2 + log_ndtr(-distance - spread)
    yearly: Floats = -np.logaddexp(log_ndtr(distance), recovered) / horizon
    return np.maximum(yearly, 0.0)


def asset_quantiles(
    barrier: float, spread: float, distance: float, deviations: Floats
) -> tuple[Floats, Floats]:
    """Assets at the horizon, so many standard deviations from their risk-neutral median, and the
    lognormal density there."""
    assets = barrier * np.exp(spread * (distance + deviations))
    return assets, np.exp(-(deviations**2) / 2) / (assets * spread * np.sqrt(2 * np.pi))
