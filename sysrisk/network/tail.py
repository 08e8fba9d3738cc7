"""The tail-risk network: each firm's tail, regressed on every other firm with a LASSO penalty."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sysrisk.arrays import Booleans, Floats
from sysrisk.covar.model import value_at_risk
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.states import independent, lagged_states
from sysrisk.dataset.windows import COVERAGE, Window
from sysrisk.network.graph import Graph
from sysrisk.network.market import MarketNetwork
from sysrisk.network.settings import NetworkSettings
from sysrisk.quantile.regression import fit_quantile

DAILY_PENALTY = 0.0005
DAYS_IN_PERIOD = {"daily": 1, "weekly": 5, "monthly": 21}


@dataclass(frozen=True)
class TailFit:
    """`coefficients[i, j]` is source i in target j's regression. The rest are window means."""

    coefficients: Floats
    var: Floats
    median_var: Floats
    network_covar: Floats
    fallbacks: int


def scaled_states(returns: Floats, states: Floats) -> Floats:
    """Centred, and as variable as the median firm, so that one penalty suits both."""
    typical = np.median(np.nanstd(returns, axis=0))
    scaled: Floats = (states - states.mean(axis=0)) / states.std(axis=0) * typical
    return scaled


def fit_tail(returns: Floats, states: Floats, quantile: float, penalty: float) -> TailFit:
    """A firm's own gap drops that date from its own regressions; to others it is a zero return."""
    count = returns.shape[1]
    present = ~np.isnan(returns)
    states = scaled_states(returns, states)
    design = np.column_stack([np.nan_to_num(returns), states])
    slopes, intercepts = np.empty((count, design.shape[1])), np.empty(count)
    var, median_var, fallbacks = np.empty(count), np.empty(count), 0

    same_dates: dict[bytes, list[int]] = {}
    for firm in range(count):
        same_dates.setdefault(present[:, firm].tobytes(), []).append(firm)
    for firms in same_dates.values():
        rows = present[:, firms[0]]
        targets = returns[rows][:, firms]
        own = value_at_risk(targets, states[rows], quantile)
        fit = fit_quantile(design[rows], targets, quantile, penalty, barred=np.array(firms))
        var[firms], median_var[firms] = own.tail.mean(axis=0), own.median.mean(axis=0)
        slopes[firms], intercepts[firms] = fit.slopes, fit.intercepts
        fallbacks += own.fallbacks + fit.fallbacks
    coefficients = slopes[:, :count].T
    # The states are centred, so they drop out of a mean over the window.
    return TailFit(coefficients, var, median_var, var @ coefficients - intercepts, fallbacks)


class TailNetwork(MarketNetwork):
    """weight(i→j) = |b_ji · mean(VaR_q,i - VaR_.5,i)| · cap_i / Σ cap."""

    def __init__(self, data: Dataset, settings: NetworkSettings) -> None:
        super().__init__(data, settings)
        self._states = lagged_states(self.panel, settings.states, None)
        self._caps = self.panel.caps
        usual = DAILY_PENALTY * math.sqrt(DAYS_IN_PERIOD[self.panel.frequency.name])
        self._penalty = usual if settings.penalty is None else settings.penalty
        self.settings = replace(
            self.settings, states=tuple(self._states.columns), penalty=self._penalty
        )

    def at(self, date: pd.Timestamp | None = None) -> Graph:
        window = self.windows.at(date)
        warnings: list[str] = []
        window, shares = self._cap_shares(window, warnings)
        count = len(window.firms)
        if count < 2:
            return Graph(window.dates[-1], window.firms, np.zeros((count, count)), window.left_out)
        rows, states = self._window_states(window, warnings)
        fit = fit_tail(window.returns[rows], states, self.settings.quantile, self._penalty)

        delta_covar = fit.coefficients * (fit.var - fit.median_var)[:, None]
        scale = {"source": shares[:, None], "target": shares[None, :]}.get(self.settings.cap, 1.0)
        if rows.sum() * self.settings.quantile < 5:
            warnings.append(
                "The window holds fewer than 5 tail observations, so the links are rough."
            )
        return Graph(
            window.dates[-1],
            window.firms,
            np.abs(delta_covar) * scale,
            window.left_out,
            details={"coefficient": fit.coefficients, "delta_covar": delta_covar},
            node_details={
                "var": fit.var,
                "network_covar": fit.network_covar,
                "network_delta_covar": delta_covar.sum(axis=0),
            },
            warnings=warnings,
            fallbacks=fit.fallbacks,
        )

    def _cap_shares(self, window: Window, warnings: list[str]) -> tuple[Window, Floats]:
        """Shares of market cap on the window's last date, and the window of firms that have one."""
        caps = np.full(len(window.firms), np.nan)
        if self._caps is not None:
            caps = self._caps.iloc[window.rows.stop - 1][window.firms].to_numpy()
        known = ~np.isnan(caps)
        if self.settings.cap == "none" or not known.any():
            if self.settings.cap != "none":
                warnings.append("There are no market caps, so every firm counts as equally large.")
            return window, np.ones(len(caps)) / max(len(caps), 1)
        if not known.all():
            warnings.append("Firms without a market cap are left out, unless cap is set to none.")
        reason = f"it has no market cap on {window.dates[-1]:%Y-%m-%d} to weight its links by"
        return window.keeping(known, reason), caps[known] / caps[known].sum()

    def _window_states(self, window: Window, warnings: list[str]) -> tuple[Booleans, Floats]:
        """The window's dates on which the usable state variables are known, and their values."""
        values, names = self._states.to_numpy()[window.rows], list(self._states.columns)
        rows = np.ones(len(values), dtype=bool)
        covered, dropped = [], {}
        for position, name in enumerate(names):
            remaining = rows & ~np.isnan(values[:, position])
            if remaining.mean() >= COVERAGE:
                rows = remaining
                covered.append(position)
            else:
                dropped[name] = "lacks too many of the window's dates"
        values = values[rows][:, covered]
        kept, redundant = independent(values, [names[position] for position in covered])
        warnings += [
            f"State variable {name} is dropped: it {reason}."
            for name, reason in (dropped | redundant).items()
        ]
        if (~rows).sum() > 1:
            warnings.append("Some of the window's dates are not used, for lack of state variables.")
        return rows, values[:, kept]
