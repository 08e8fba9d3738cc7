"""From a move in the factors to each firm's and the system's default risk, month by month.

`assets/stress/stress-model.js` repeats this arithmetic, so that a slider needs no server.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sysrisk.analyses.credit import merton
from sysrisk.analyses.stress.model import StressModel
from sysrisk.analyses.stress.settings import ScenarioSettings
from sysrisk.core.arrays import Floats
from sysrisk.core.errors import InputError

BAND = (5, 95)
# Volatility rises by no more than this factor.
VOLATILITY_LIMIT = 10.0


def volatility_response(model: StressModel, settings: ScenarioSettings) -> Floats:
    """By month, the rise in ln sigma_A for a market fall of 1 in logs."""
    found = model.volatility_response
    if settings.volatility == "fixed":
        return np.zeros_like(found)
    if settings.volatility_rise is not None:
        return np.full_like(found, np.log1p(settings.volatility_rise) / -np.log(0.9))
    if np.isnan(found).any():
        raise InputError(
            "Too few months have balance sheets to tell how volatility responds. Hold it fixed, or "
            "set the rise in volatility."
        )
    return found


def stressed_distance(
    before: Floats | float, spread: Floats | float, shift: Floats, ratio: Floats
) -> Floats:
    """d₂ once ln A has moved by `shift`, and sigma_A·√T from `spread` to `ratio` times that."""
    return before / ratio + (shift + spread**2 * (1 - ratio**2) / 2) / (spread * ratio)


@dataclass(frozen=True)
class Paths:
    """`responses` are log asset returns, [..., firm, month], and `ratio` is asset volatility over
    its baseline, by month. Any leading axis runs over bootstrap draws."""

    model: StressModel
    responses: Floats
    ratio: Floats

    @classmethod
    def of(cls, model: StressModel, move: Floats, response: Floats, draws: bool = False) -> "Paths":
        """`move` is that of each factor, and last the market's log return. `response` is
        volatility's."""
        slopes = model.draws if draws else model.responses
        rise = response * max(-move[-1], 0.0)
        return cls(model, slopes @ move[:-1], np.exp(np.minimum(rise, np.log(VOLATILITY_LIMIT))))

    @classmethod
    def at_fixed_volatility(cls, model: StressModel, move: Floats) -> "Paths":
        return cls.of(model, move, np.zeros_like(model.volatility_response))

    def _baseline(self, name: str) -> Floats:
        return self.model.columns[name]

    @cached_property
    def _spread(self) -> Floats:
        spread: Floats = self._baseline("asset_volatility") * self.model.settings.horizon**0.5
        return spread

    @cached_property
    def shift(self) -> Floats:
        return self.responses.cumsum(axis=-1)

    @cached_property
    def assets(self) -> Floats:
        return self._baseline("assets") * np.exp(self.shift)

    @cached_property
    def distance(self) -> Floats:
        before = self._baseline("distance_to_default")
        return stressed_distance(before, self._spread, self.shift, self.ratio)

    @cached_property
    def expected_loss(self) -> Floats:
        return merton.expected_loss(self.assets, self._spread * self.ratio, self.distance)

    @cached_property
    def equity(self) -> Floats:
        """At the baseline's volatility: as an option, equity would gain from a rise in that."""
        distance = self._baseline("distance_to_default") + self.shift / self._spread
        return merton.equity_value(self.assets, self._spread, distance)

    def total(self, values: Floats) -> Floats:
        """Over the firms, without a subsidiary whose parent is among them."""
        totals: Floats = self.model.columns["counted"][:, 0] @ values
        return totals

    @cached_property
    def system_distance(self) -> Floats:
        """The aggregate bank's assets move as the firms' sum does."""
        aggregate = self.model.aggregate
        growth = self.total(self._baseline("assets") * np.expm1(self.shift))
        shift = np.log1p(growth / self.total(self._baseline("assets")))
        spread = aggregate["asset_volatility"] * self.model.settings.horizon**0.5
        return stressed_distance(aggregate["distance_to_default"], spread, shift, self.ratio)
