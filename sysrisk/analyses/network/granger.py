"""The Granger network: whose return today helps to predict whose tomorrow."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import special

from sysrisk.analyses.network.graph import Graph, Refit, empty_graph
from sysrisk.analyses.network.market import MarketNetwork, lagged
from sysrisk.analyses.network.settings import LinkSettings
from sysrisk.analyses.network.student import two_sided_p_values
from sysrisk.core.arrays import Booleans, Floats, Integers
from sysrisk.core.notes import Kind, Note
from sysrisk.core.resources import late_import
from sysrisk.dataset.dataset import Dataset

LEAST_FREEDOM = 5
COLLINEAR = 1e-12
# Chance links this many times the test's level are worth a warning.
INFLATED = 1.5
UNEVEN = (
    "Volatility is so uneven in the window that classical Granger tests find many links by chance. "
    "Robust standard errors allow for that."
)


@dataclass(frozen=True)
class Tests:
    """Of source i's lags in target j's regression. With several lags, `coefficient` is their sum
    and `statistic` is F; with one it is t. NaN where the source only repeats the target.

    `inflation` is the statistic's variance if nothing is predictable, over what the test assumes.
    It exceeds 1 for a classical test when source and target are volatile on the same dates.
    """

    coefficient: Floats
    statistic: Floats
    p_value: Floats
    inflation: Floats

    def false_alarms(self, level: float, lags: int) -> float:
        """How many p-values would be below `level` if nothing were predictable."""
        with np.errstate(divide="ignore"):
            needed = special.chdtri(lags, level) / self.inflation
        # With one degree of freedom, erfc gives the χ² tail ten times as fast.
        tails = special.erfc(np.sqrt(needed / 2)) if lags == 1 else special.chdtrc(lags, needed)
        return float(np.nansum(tails))


def granger_tests(now: Floats, past: Floats, robust: bool = False) -> Tests:
    """Least squares of `now[t, j]` on a constant, its own lags and the source's, `past[t, i, :]`.

    A target's gap drops that row from its regressions; a source's gap is a zero return.
    """
    used = ~np.isnan(now) & ~np.isnan(past).any(axis=2)
    if not used.all():
        now, past = np.nan_to_num(now), np.nan_to_num(past)
    past = past - past.mean(axis=0)
    with np.errstate(divide="ignore", invalid="ignore"):
        if past.shape[2] == 1 and not robust:
            return _one_lag(now, past[:, :, 0], used.astype(float))
        by_target = [
            _one_target(now[rows, target], past[rows], target, robust)
            for target, rows in enumerate(used.T)
        ]
    return Tests(*np.stack(by_target, axis=2))


def _dots(first: Floats, second: Floats) -> Floats:
    """Of each column with its counterpart."""
    products: Floats = np.einsum("tj,tj->j", first, second)
    return products


def _one_lag(now: Floats, lags: Floats, used: Floats) -> Tests:
    """All pairs from a few cross-products, with the first two regressors partialled out
    (Frisch-Waugh-Lovell)."""
    rows = used.sum(axis=0)

    def centred(values: Floats) -> Floats:
        deviations: Floats = (values - _dots(values, used) / rows) * used
        return deviations

    own, target = centred(lags), centred(now)
    lengths = np.sqrt(_dots(own, own))
    own *= np.where(lengths > 0, 1 / lengths, 0.0)
    target -= own * _dots(own, target)
    squared = lags**2
    squares, mean, slope = squared.T @ used, lags.T @ (used / rows), lags.T @ own
    explained_by_mean, squared_slope = mean * mean * rows, slope * slope
    unexplained = squares - explained_by_mean - squared_slope
    unexplained[unexplained <= COLLINEAR * squares] = np.nan
    moment, weight = lags.T @ target, target * target
    coefficient, total = moment / unexplained, weight.sum(axis=0)
    residual = np.maximum(total - coefficient * moment, 0.0)
    t = coefficient * np.sqrt((rows - 3) * unexplained / residual)
    # Σ (lag - mean - slope · own)² · weight, multiplied out.
    weight *= rows / total
    on_own = weight * own
    weighted = squared.T @ weight + explained_by_mean + squared_slope * _dots(on_own, own)
    weighted -= 2 * (
        mean * (lags.T @ weight - slope * on_own.sum(axis=0)) + slope * (lags.T @ on_own)
    )
    inflation = np.maximum(weighted, 0.0) / unexplained
    return Tests(coefficient, t, two_sided_p_values(t, rows - 3), inflation)


def _one_target(y: Floats, past: Floats, target: int, robust: bool) -> Floats:
    """The fields of `Tests`, for every source."""
    rows, count, lags = past.shape
    found = np.full((4, count), np.nan)
    if rows - 1 - 2 * lags < LEAST_FREEDOM:
        return found
    own = past[:, target] - past[:, target].mean(axis=0)
    vectors, sizes, _ = np.linalg.svd(own, full_matrices=False)
    basis = np.column_stack([np.full(rows, rows**-0.5), vectors[:, sizes > 1e-10 * sizes[0]]])
    y = y - basis @ (basis.T @ y)
    flat = past.reshape(rows, -1)
    x = (flat - basis @ (basis.T @ flat)).reshape(past.shape).transpose(1, 0, 2)
    products = x.mT @ x
    testable = np.linalg.eigvalsh(products)[:, 0] > COLLINEAR * (past**2).sum(axis=(0, 2))
    x, inverse = x[testable], np.linalg.inv(products[testable])

    moments = y @ x
    slopes = np.einsum("ikl,il->ik", inverse, moments)
    residuals = y - np.einsum("itk,ik->it", x, slopes)
    freedom = rows - basis.shape[1] - lags
    leverage = (x @ inverse * x).sum(axis=2)
    inflation = np.ones(len(x)) if robust else leverage @ y**2 / np.mean(y**2) / lags
    if robust:
        leverage += (basis**2).sum(axis=1)
        scores = x * (residuals / np.maximum(1 - leverage, 1e-8))[..., None]
        wald = np.einsum("ik,ikl,il->i", moments, np.linalg.pinv(scores.mT @ scores), moments)
    else:
        wald = (slopes * moments).sum(axis=1) / (residuals**2).sum(axis=1) * freedom
    f = np.maximum(wald, 0.0) / lags
    statistic = f if lags > 1 else np.sign(slopes[:, 0]) * np.sqrt(f)
    found[:, testable] = slopes.sum(axis=1), statistic, special.fdtrc(lags, freedom, f), inflation
    return found


def adjusted_for_false_discovery(p_values: Floats) -> Floats:
    with late_import:
        from scipy.stats import false_discovery_control

    adjusted, tested = p_values.copy(), ~np.isnan(p_values)
    adjusted[tested] = false_discovery_control(p_values[tested])
    return adjusted


def is_inflated(by_chance: float, adjusted: float) -> bool:
    return bool(adjusted > max(INFLATED * by_chance, by_chance + 1))


class GrangerNetwork(MarketNetwork):
    def __init__(self, data: Dataset, settings: LinkSettings) -> None:
        super().__init__(data, settings)
        self._lags = settings.lags or 1
        self.settings = replace(self.settings, lags=self._lags)

    def at(self, date: pd.Timestamp | None = None) -> Graph:
        window, lags = self.windows.at(date), self._lags
        if len(window.returns) < (needed := 3 * lags + 1 + LEAST_FREEDOM):
            problem = f"Granger tests with {lags} lags need a window of {needed} returns"
            return empty_graph(window, problem, date is None)
        if (count := len(window.firms)) < 2:
            return empty_graph(window)
        now, past = lagged(window.returns, lags)
        linked, details, tests = self._test(now, past)
        tested = int((~np.isnan(details["p_value"])).sum())
        # Under false discovery control, the level is a share of the links found.
        doubted = tested if self.settings.correction == "none" else int(linked.sum())
        by_chance = self.settings.level * doubted
        adjusted = tests.false_alarms(by_chance / max(tested, 1), lags)
        untested = "Some pairs have no test, for gaps or because one firm repeats the other."

        def linked_in(rows: Integers) -> Booleans:
            return self._test(now[rows], past[rows])[0]

        return Graph(
            window.end,
            window.firms,
            linked.astype(float),
            window.left_out,
            details=details,
            warnings=[Note(Kind.DROPPED, untested)] * (tested < count * (count - 1))
            + [Note(Kind.CAVEAT, UNEVEN)] * is_inflated(by_chance, adjusted),
            figures={"edges_by_chance": by_chance, "edges_by_chance_adjusted": adjusted},
            sample=window.days,
            refit=Refit(len(now), linked_in),
        )

    def _test(self, now: Floats, past: Floats) -> tuple[Booleans, dict[str, Floats], Tests]:
        tests = granger_tests(now, past, self.settings.errors == "robust")
        statistic = "t_statistic" if self._lags == 1 else "f_statistic"
        details = {"coefficient": tests.coefficient, statistic: tests.statistic}
        details["p_value"] = deciding = tests.p_value
        if self.settings.correction != "none":
            details["adjusted_p_value"] = deciding = adjusted_for_false_discovery(deciding)
        return deciding < self.settings.level, details, tests
