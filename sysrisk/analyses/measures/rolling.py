"""Every measure in the window that ends on a date, from what was known on that date."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from sysrisk.analyses.credit import merton
from sysrisk.analyses.credit.settings import CreditSettings
from sysrisk.analyses.measures import formulas
from sysrisk.analyses.measures.settings import MeasureSettings
from sysrisk.core.arrays import Floats
from sysrisk.core.errors import InputError
from sysrisk.dataset import balance_sheets, calendar
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.panel import Panel, require_firms
from sysrisk.dataset.windows import COVERAGE, Window, Windows
from sysrisk.quantile.gaps import fit_with_gaps
from sysrisk.quantile.regression import fit_quantile


@dataclass(frozen=True)
class Snapshot:
    """Each firm's measures in the window that ends on `date`."""

    date: pd.Timestamp
    firms: pd.DataFrame
    left_out: dict[str, str]
    fallbacks: int


class RollingMeasures:
    def __init__(self, data: Dataset, settings: MeasureSettings) -> None:
        require_firms(data, 1 if settings.system else 2, "A measure against the selected firms")
        self.settings = settings
        self.panel = panel = Panel.of(data, calendar.DAILY, settings.frequency, settings.returns)
        self.windows = Windows(panel, settings.window)
        self._system, self.warnings = panel.system(settings.system)
        self._caps = (panel.returns * np.nan if panel.caps is None else panel.caps).to_numpy(float)
        owed = balance_sheets.published(
            balance_sheets.statements(data), "liabilities", panel.dates, settings.reporting_lag
        )
        self._liabilities = calendar.positive(owed).reindex_like(panel.returns).to_numpy(float)

    def at(self, date: pd.Timestamp | None = None) -> Snapshot:
        window, settings = self.windows.at(date), self.settings
        last, system = window.end, self._system.to_numpy()[window.rows]
        known = ~np.isnan(system)
        if known.mean() < COVERAGE:
            raise InputError(
                f"The system has a return on only {known.sum()} of the {len(known)} dates up to "
                f"{last:%Y-%m-%d}."
            )
        if len(window.firms) < (1 if settings.system else 2):
            raise InputError(f"Too few firms have a full window up to {last:%Y-%m-%d}.")
        returns, system = window.returns[known], system[known]
        cap, liabilities = self._books(window)
        beta = formulas.betas(returns, system)
        lrmes = formulas.long_run_shortfall(beta, settings.crisis_size)
        srisk = formulas.srisk(liabilities, cap, lrmes, settings.capital_ratio)
        shortfall = np.maximum(srisk, 0.0)
        var, delta_covar, fallbacks = _unconditional_covar(returns, system, settings.quantile)
        firms = {
            "mes": formulas.marginal_expected_shortfall(returns, system, settings.quantile),
            "lrmes": lrmes,
            "srisk": srisk,
            "srisk_share": shortfall / (np.nansum(shortfall) or 1.0),
            "srisk_to_cap": srisk / cap,
            "leverage": (liabilities + cap) / cap,
            "beta": beta,
            "variance_share": formulas.variance_shares(returns),
            "var": var,
            "delta_covar": delta_covar,
            "money_delta_covar": delta_covar * cap,
            "cap": cap,
            "liabilities": liabilities,
        }
        table = pd.DataFrame(firms, pd.Index(window.firms, name="firm"))
        return Snapshot(last, table, window.left_out, fallbacks)

    def inputs(self, date: pd.Timestamp) -> list[Any]:
        """All the data on which the snapshot at `date` rests."""
        window = self.windows.at(date)
        system = self._system.to_numpy()[window.rows]
        return [window.end, window.firms, window.returns, system, *self._books(window)]

    def _books(self, window: Window) -> tuple[Floats, Floats]:
        last = window.rows.stop - 1, window.columns
        return self._caps[last], self._liabilities[last]

    def returns(self, snapshot: Snapshot) -> Floats:
        """Its window's returns, by firm. They are not kept in the snapshot, to save memory."""
        window = self.windows.at(snapshot.date)
        returns: Floats = window.returns[~np.isnan(self._system.to_numpy()[window.rows])]
        return returns

    def totals(self, snapshots: list[Snapshot]) -> pd.DataFrame:
        """The system's figures, a row for each snapshot."""
        rows = []
        for snapshot, scales in zip(snapshots, self._asset_scales(snapshots), strict=True):
            firms, priced, returns = snapshot.firms, ~np.isnan(scales), self.returns(snapshot)
            absorbed = formulas.absorption(returns, self.settings.variance_share)
            credit = formulas.absorption((returns * scales)[:, priced], 0.5)
            books = firms.dropna(subset="srisk")
            rows.append(
                {
                    "absorption_ratio": absorbed.ratio,
                    "components": absorbed.components,
                    "credit_absorption_ratio": credit.first,
                    "srisk": books["srisk"].clip(lower=0).sum(min_count=1),
                    "firms_short": int((books["srisk"] > 0).sum()),
                    "firms_with_srisk": len(books),
                    "leverage": 1 + books["liabilities"].sum() / books["cap"].sum(min_count=1),
                    "mes": firms["mes"].mean(),
                    "lrmes": firms["lrmes"].mean(),
                    "delta_covar": firms["delta_covar"].mean(),
                    "firms": len(firms),
                }
            )
        return pd.DataFrame(rows, pd.DatetimeIndex([r.date for r in snapshots], name="date"))

    def _asset_scales(self, snapshots: list[Snapshot]) -> list[Floats]:
        """Merton's asset volatility over equity's, which turns equity returns into asset returns.

        All dates are solved in one call, which costs little more than one does.
        """
        firms = pd.concat([snapshot.firms for snapshot in snapshots])
        volatility = np.concatenate([np.nanstd(self.returns(r), axis=0, ddof=1) for r in snapshots])
        volatility *= self.panel.frequency.per_year**0.5
        scales, known = np.full(len(firms), np.nan), firms["srisk"].notna().to_numpy()
        if known.any():
            usual, books = CreditSettings(), firms[known]
            solved = merton.solve_merton(
                books["cap"],
                volatility[known],
                books["liabilities"],
                float(usual.rate),
                usual.horizon,
            )
            scales[known] = solved.asset_volatility / volatility[known]
        return np.split(scales, np.cumsum([len(snapshot.firms) for snapshot in snapshots])[:-1])


def _unconditional_covar(
    returns: Floats, system: Floats, quantile: float
) -> tuple[Floats, Floats, int]:
    """Each firm's VaR and contribution with no state variable, and the count of fallbacks."""
    no_states, least = np.empty((len(returns), 0)), 1
    tail, median = (fit_with_gaps(no_states, returns, q, least) for q in (quantile, 0.5))
    beta, fallbacks = np.empty(returns.shape[1]), tail[1] + median[1]
    for firm, own in enumerate(returns.T):
        rows = ~np.isnan(own)
        fit = fit_quantile(own[rows, None], system[rows], quantile)
        beta[firm], fallbacks = fit.coefficients[0, 1], fallbacks + fit.fallbacks
    var, median_var = -tail[0][:, 0], -median[0][:, 0]
    return var, beta * (var - median_var), fallbacks
