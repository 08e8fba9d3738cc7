"""The tail-risk network: each firm's tail, regressed on every other firm with a LASSO penalty."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from sysrisk.analyses.network.graph import Graph, Refit, empty_graph
from sysrisk.analyses.network.market import MarketNetwork
from sysrisk.analyses.network.settings import LinkSettings
from sysrisk.analyses.network.tail_fit import design_of, fit_tail, selected
from sysrisk.core.arrays import Booleans, Floats, Integers
from sysrisk.core.compiled import plain
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.panel import EQUAL_WEIGHTS
from sysrisk.dataset.states import independent, lagged_states, plainly_independent
from sysrisk.dataset.windows import COVERAGE, Window

DAILY_PENALTY = 0.0005
DAYS_IN_PERIOD = {"daily": 1, "weekly": 5, "monthly": 21}


class TailNetwork(MarketNetwork):
    """weight(i→j) = |b_ji · mean(VaR_q,i - VaR_.5,i)| · cap_i / Σ cap."""

    def __init__(self, data: Dataset, settings: LinkSettings) -> None:
        super().__init__(data, settings)
        states = lagged_states(self.panel, settings.states, None)
        self._state_names, self._states = list(states.columns), plain(states.to_numpy())
        self._caps = None if self.panel.caps is None else self.panel.caps.to_numpy()
        usual = DAILY_PENALTY * math.sqrt(DAYS_IN_PERIOD[self.panel.frequency.name])
        self._penalty = usual if settings.penalty is None else settings.penalty
        self.settings = replace(
            self.settings, states=tuple(self._state_names), penalty=self._penalty
        )

    def at(self, date: pd.Timestamp | None = None) -> Graph:
        window = self.windows.at(date)
        warnings = Notes()
        window, shares = self._cap_shares(window, warnings)
        count = len(window.firms)
        if count < 2:
            return empty_graph(window)
        rows, states = self._window_states(window, warnings)
        returns, quantile = window.returns[rows], self.settings.quantile
        design = design_of(returns, states)
        fit = fit_tail(returns, design, quantile, self._penalty)

        coefficients = fit.coefficients
        delta_covar = coefficients * (fit.var - fit.median_var)[:, None]
        scale = {"source": shares[:, None], "target": shares[None, :]}.get(self.settings.cap, 1.0)
        if len(returns) * quantile < 5:
            warnings.add(
                Kind.ROUGH,
                "The window holds fewer than 5 tail observations, so the links are rough.",
            )
        if self._penalty == "gacv":
            warnings.add(
                Kind.CAVEAT, "GACV overfits in the tail, so many of these links are chance."
            )
        if self._penalty == 0 and len(returns) <= count + states.shape[1]:
            warnings.add(
                Kind.CAVEAT,
                "With no penalty and more firms than dates, many sets of links fit perfectly, and "
                "this one means nothing.",
            )
        meter = "financial_risk_meter" if self._penalty == "gacv" else "mean_penalty"
        chosen = isinstance(self._penalty, str)

        def linked_in(sample: Integers) -> Booleans:
            return selected(returns[sample], design[sample], quantile, fit.penalties)

        return Graph(
            window.end,
            window.firms,
            np.abs(delta_covar) * scale,
            window.left_out,
            details={"coefficient": coefficients, "delta_covar": delta_covar},
            node_details={
                "var": fit.var,
                # The states are centred, so they add nothing to the mean.
                "network_covar": fit.var @ coefficients - fit.links[:, 0],
                "network_delta_covar": delta_covar.sum(axis=0),
                **({"penalty": fit.penalties} if chosen else {}),
            },
            warnings=warnings,
            fallbacks=fit.fallbacks,
            figures={meter: float(fit.penalties.mean())} if chosen else {},
            sample=window.days[rows],
            series=lambda: {"return": returns, **fit.series(design[:, count:])},
            refit=Refit(len(returns), linked_in),
        )

    def _further_inputs(self, window: Window) -> list[Any]:
        return [self._states[window.rows], self._last_caps(window)]

    def _last_caps(self, window: Window) -> Floats:
        if self._caps is None:
            return np.full(len(window.firms), np.nan)
        caps: Floats = self._caps[window.rows.stop - 1, window.columns]
        return caps

    def _cap_shares(self, window: Window, warnings: Notes) -> tuple[Window, Floats]:
        """Shares of market cap on the window's last date, and the window of firms that have one."""
        caps = self._last_caps(window)
        known = ~np.isnan(caps)
        if self.settings.cap != "none" and known.all():
            return window, caps / (caps.sum() or 1.0)
        if self.settings.cap == "none" or not known.any():
            if self.settings.cap != "none":
                warnings.add(
                    Kind.ASSUMED,
                    "There are no market caps, so every firm counts as equally large.",
                    about=EQUAL_WEIGHTS,
                )
            return window, np.ones(len(caps)) / max(len(caps), 1)
        warnings.add(
            Kind.DROPPED, "Firms without a market cap are left out, unless cap is set to none."
        )
        reason = f"it has no market cap on {window.end:%Y-%m-%d} to weight its links by"
        return window.keeping(known, reason), caps[known] / caps[known].sum()

    def _window_states(self, window: Window, warnings: Notes) -> tuple[Booleans | slice, Floats]:
        """The window's dates on which the usable state variables are known, and their values."""
        values, names = self._states[window.rows], self._state_names
        if plainly_independent(values):
            return slice(None), values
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
            Note(Kind.DROPPED, f"State variable {name} is dropped: it {reason}.")
            for name, reason in (dropped | redundant).items()
        ]
        if (~rows).sum() > 1:
            warnings.add(
                Kind.DROPPED,
                "Some of the window's dates are not used, for lack of state variables.",
            )
        return rows, values[:, kept]
