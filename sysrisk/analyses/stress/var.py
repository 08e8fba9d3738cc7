"""Vector autoregressions of the factors and one bank's asset return, which comes last.

The functions take any leading axes, so that all bootstrap draws are fitted in one call.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from sysrisk.core.arrays import Floats

MOST_LAGS = 4
HORIZON = 12


@dataclass(frozen=True)
class Var:
    """y_t = [1, y_(t-1), ..., y_(t-p)] @ coefficients + residual_t."""

    lags: int
    regressors: Floats
    coefficients: Floats
    residuals: Floats

    @property
    def freedom(self) -> int:
        return int(self.regressors.shape[-2] - self.regressors.shape[-1])

    @property
    def covariance(self) -> Floats:
        return self.residuals.mT @ self.residuals / self.freedom


def fit_var(y: Floats, lags: int) -> Var:
    months = y.shape[-2]
    lagged = [y[..., lags - lag : months - lag, :] for lag in range(1, lags + 1)]
    x = np.concatenate([np.ones_like(y[..., lags:, :1]), *lagged], axis=-1)
    coefficients = np.linalg.solve(x.mT @ x, x.mT @ y[..., lags:, :])
    return Var(lags, x, coefficients, y[..., lags:, :] - x @ coefficients)


def most_lags(months: int, series: int) -> int:
    """The longest order that leaves ten spare months after the same-month regression too."""
    return min(MOST_LAGS, (months - series - 10) // (series + 1))


def orders_by_bic(y: Floats) -> list[int]:
    """The orders that the data allow, best first, compared on the same months."""
    longest = most_lags(*y.shape)

    def bic(lags: int) -> float:
        model = fit_var(y[longest - lags :], lags)
        months = len(model.residuals)
        fit = np.linalg.slogdet(model.residuals.T @ model.residuals / months)[1]
        return float(fit + np.log(months) * model.coefficients.size / months)

    return sorted(range(1, longest + 1), key=bic)


def largest_root(model: Var) -> float:
    """Modulus of the companion matrix's largest eigenvalue: stable below 1."""
    top = model.coefficients[1:].T
    companion = np.vstack([top, np.eye(top.shape[1])[: -len(top)]])
    return float(np.abs(np.linalg.eigvals(companion)).max())


def asset_p_values(model: Var) -> Floats:
    """Two-sided, for each coefficient of the asset return's equation."""
    unscaled = np.diag(np.linalg.inv(model.regressors.T @ model.regressors))
    t = model.coefficients[:, -1] / np.sqrt(unscaled * model.covariance[-1, -1])
    p_values: Floats = 2 * special.stdtr(model.freedom, -np.abs(t))
    return p_values


def plain_responses(model: Var) -> Floats:
    """[month, series]: the asset return's response to a unit innovation in that series alone."""
    series = model.coefficients.shape[-1]
    responses = np.zeros((*model.coefficients.shape[:-2], HORIZON + 1, series))
    responses[..., 0, -1] = 1.0
    for month in range(1, HORIZON + 1):
        for lag in range(1, min(month, model.lags) + 1):
            block = model.coefficients[..., 1 + (lag - 1) * series : 1 + lag * series, :]
            responses[..., month, :] += (block @ responses[..., month - lag, :, None])[..., 0]
    return responses


def factor_responses(model: Var) -> Floats:
    """[month, factor]: the response to a unit factor move, with the bank's same-month move.

    That move is the regression of the bank's residual on the factors' residuals.
    """
    covariance, plain = model.covariance, plain_responses(model)
    same_month = np.linalg.solve(covariance[..., :-1, :-1], covariance[..., :-1, -1:])
    return plain[..., :-1] + plain[..., -1:] * same_month.mT


def bootstrap(model: Var, picks: Floats) -> Var:
    """Refits on histories rebuilt from resampled residuals, one for each row of `picks`.

    `picks` are uniform on [0, 1). Banks with the same months and order resample the same months.
    """
    months, series = model.residuals.shape
    rows = (picks[:, -months:] * months).astype(int)
    # Fitted residuals are smaller than the true ones, by the degrees of freedom used up.
    shocks = model.residuals[rows] * np.sqrt(months / model.freedom) + model.coefficients[0]
    y = np.empty((len(picks), model.lags + months, series))
    y[:, : model.lags] = model.regressors[0, 1:].reshape(model.lags, series)[::-1]
    for month in range(months):
        past = y[:, month : month + model.lags][:, ::-1].reshape(len(picks), -1)
        y[:, model.lags + month] = past @ model.coefficients[1:] + shocks[:, month]
    return fit_var(y, model.lags)
