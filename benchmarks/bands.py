"""How often ΔCoVaR's 90% intervals hold the truth, in simulated markets whose truth is known.

python benchmarks/bands.py [markets]
"""

import sys
from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.stats import norm

import sysrisk
from sysrisk.core.arrays import Floats

QUANTILE, DRAWS = 0.05, 200
# Each firm's correlation with the system.
CORRELATIONS = np.array([0.4, 0.55, 0.7, 0.85])
FIRMS, BURN_IN, LONG = list("ABCD"), 300, 2_000_000
# Returns of the firms and then the system, and a state variable known a period ahead, if any.
Market = Callable[[np.random.Generator, int], tuple[Floats, Floats | None]]


def shocks(random: np.random.Generator, dates: int) -> Floats:
    system, own = random.normal(size=(dates, 1)), random.normal(size=(dates, len(FIRMS)))
    return np.hstack([CORRELATIONS * system + np.sqrt(1 - CORRELATIONS**2) * own, system])


def normal(random: np.random.Generator, dates: int) -> tuple[Floats, None]:
    return 0.02 * shocks(random, dates), None


def garch(random: np.random.Generator, dates: int) -> tuple[Floats, None]:
    """One GARCH(1,1) variance for all, which the model is not told of."""
    drawn, variances = shocks(random, dates + BURN_IN), [1.0]
    for shock in drawn[:-1, -1].tolist():
        variances.append(0.05 + (0.10 * shock**2 + 0.85) * variances[-1])
    return (0.02 * drawn * np.sqrt(variances)[:, None])[BURN_IN:], None


def state(random: np.random.Generator, dates: int) -> tuple[Floats, Floats]:
    """A persistent volatility that the model is given, as it might be given the VIX."""
    logs = [0.0]
    for shock in random.normal(size=dates + BURN_IN - 1).tolist():
        logs.append(0.95 * logs[-1] + 0.12 * shock)
    volatility = np.exp(logs[BURN_IN:])
    return 0.02 * shocks(random, dates) * volatility[:, None], volatility


def unconditional_truth(market: Market) -> Floats:
    """The tail line has no closed form under GARCH, so it is fitted to one very long history."""
    from statsmodels.regression.quantile_regression import QuantReg

    returns, _ = market(np.random.default_rng(99), LONG)
    truths = []
    for firm in returns[:, :-1].T:
        design = np.column_stack([np.ones(LONG), firm])
        beta = QuantReg(returns[:, -1], design).fit(QUANTILE, p_tol=1e-5).params[1]
        truths.append(beta * (np.median(firm) - np.quantile(firm, QUANTILE)))
    return np.array(truths)


def covered(market: Market, dates: int, truth: Floats, seed: int) -> dict[str, float]:
    returns, volatility = market(np.random.default_rng([seed, dates]), dates)
    days = pd.date_range("2000-01-07", periods=dates + 1, freq="W-FRI", name="date")
    levels = pd.DataFrame(
        np.exp(np.vstack([np.zeros(5), returns]).cumsum(axis=0)), days, [*FIRMS, "S"]
    )
    known = np.ones(dates) if volatility is None else volatility
    states = pd.DataFrame({"V": known}, days[:-1])
    result = sysrisk.delta_covar(
        sysrisk.load(prices=levels[FIRMS], index=levels[["S"]], states=states),
        system="S",
        states="none" if volatility is None else "V",
        draws=DRAWS,
        seed=seed,
    )
    summary, ranks = result.summary, np.arange(len(FIRMS), 0, -1)
    series = result.series.assign(truth=np.outer(truth, known).ravel())
    means = truth * known.mean()
    return {
        "series": series["truth"].between(series["lower"], series["upper"]).mean(),
        "means": ((summary["lower"] <= means) & (means <= summary["upper"])).mean(),
        "ranks": ((summary["best_rank"] <= ranks) & (ranks <= summary["worst_rank"])).mean(),
    }


def main(markets: int) -> None:
    closed_form = 0.02 * CORRELATIONS * norm.ppf(1 - QUANTILE)
    cases: list[tuple[Market, Floats]] = [
        (normal, closed_form),
        (garch, unconditional_truth(garch)),
        (state, closed_form),
    ]
    print(f"{markets} markets of {len(FIRMS)} firms each. Coverage, and its standard error.")
    for market, truth in cases:
        for dates in (260, 940):
            found = pd.DataFrame(covered(market, dates, truth, seed) for seed in range(markets))
            shares = (
                f"{name} {found[name].mean():.1%} ({found[name].sem():.1%})" for name in found
            )
            print(f"{market.__name__:7}{dates:4} weeks  {'  '.join(shares)}", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 200)
