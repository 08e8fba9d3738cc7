"""One firm's ΔCoVaR, from one fit or from a fit at each step."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
import pandas as pd

from sysrisk.analyses.covar.model import Equations, Risk, fit_equations
from sysrisk.analyses.covar.sample import Sample
from sysrisk.analyses.covar.settings import CovarSettings
from sysrisk.core.arrays import Floats, Integers
from sysrisk.dataset.states import independent


@dataclass(frozen=True)
class Split:
    """The sample's rows that one fit is made on, and those that it predicts."""

    train: slice
    test: slice


@dataclass(frozen=True)
class Case:
    """One firm's regression data, on all dates. `affected` has a column for each of `targets`."""

    firm: str
    returns: Floats
    distressed: Floats
    affected: Floats
    targets: list[str]
    states: Floats
    state_names: list[str]
    settings: CovarSettings

    @classmethod
    def of(cls, sample: Sample, firm: str, settings: CovarSettings) -> "Case":
        own, system = sample.returns[[firm]], sample.system.to_frame("System")
        distressed, affected = (system, own) if settings.direction == "exposure" else (own, system)
        if settings.direction == "pairwise":
            affected = sample.returns.drop(columns=firm)
        return cls(
            firm,
            own.to_numpy()[:, 0],
            distressed.to_numpy()[:, 0],
            affected.to_numpy(),
            list(affected.columns),
            sample.state_values,
            list(sample.states.columns),
            settings,
        )

    def rows(self, span: slice) -> Integers:
        """The rows of `span` with a return. Not a copy, since thousands of fits keep theirs."""
        first, stop = self._present.searchsorted([span.start, span.stop])
        return self._present[first:stop]

    @cached_property
    def _present(self) -> Integers:
        return np.flatnonzero(~np.isnan(self.returns))

    def fit(self, rows: Integers, kept: list[int], least: int) -> Equations:
        return fit_equations(
            self.distressed[rows],
            self.affected[rows],
            self.states[rows][:, kept],
            self.settings.quantile,
            self.settings.baseline == "var",
            least,
        )

    def risk(self, equations: Equations, rows: Integers, kept: list[int]) -> Risk:
        """NaN for a target on the dates when it is absent."""
        risk, absent = equations.at(self.states[rows][:, kept]), np.isnan(self.affected[rows])
        masked = (np.where(absent, np.nan, v) for v in (risk.covar, risk.delta_covar, risk.beta))
        return Risk(risk.var, risk.median_var, *masked)


@dataclass(frozen=True)
class Parameters:
    """`kept` are the positions of the state variables used; `dropped` says why others are not."""

    kept: list[int]
    dropped: dict[str, str]
    equations: Equations


@dataclass(frozen=True)
class Fit(Parameters):
    """With the firm's rows that it was fitted on, and those that it predicts."""

    train_rows: Integers
    test_rows: Integers


@dataclass(frozen=True)
class Estimate:
    """`risk` has a row for each of `rows`."""

    case: Case
    fits: list[Fit]

    @cached_property
    def rows(self) -> Integers:
        return np.concatenate([fit.test_rows for fit in self.fits])

    @cached_property
    def risk(self) -> Risk:
        parts = [self.case.risk(fit.equations, fit.test_rows, fit.kept) for fit in self.fits]
        return Risk(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(Risk)))


def fit_parameters(case: Case, split: Split, least: int) -> Parameters | None:
    """None without `least` returns that vary."""
    rows = case.rows(split.train)
    if len(rows) < least or not np.ptp(case.returns[rows]) > 0:
        return None
    kept, dropped = independent(case.states[rows], case.state_names)
    return Parameters(kept, dropped, case.fit(rows, kept, least))


def predict(
    case: Case, splits: list[Split], by_split: Iterable[Parameters | None]
) -> Estimate | None:
    """None if no split has both parameters and a date to predict."""
    fits = []
    for split, found in zip(splits, by_split, strict=True):
        if found is not None:
            rows, fitted = case.rows(split.test), ~np.isnan(found.equations.covar[:, 0])
            rows = rows[~np.isnan(case.affected[rows][:, fitted]).all(axis=1)]
            if len(rows):
                fits.append(Fit(**vars(found), train_rows=case.rows(split.train), test_rows=rows))
    return Estimate(case, fits) if fits else None


def estimate(case: Case, splits: list[Split], least: int) -> Estimate | None:
    return predict(case, splits, (fit_parameters(case, split, least) for split in splits))


def mean_of_known(values: Floats, axis: int) -> Floats:
    """NaN where none is known."""
    counts = (~np.isnan(values)).sum(axis=axis)
    means: Floats = np.nansum(values, axis=axis) / np.where(counts, counts, np.nan)
    return means


def in_sample(sample: Sample) -> list[Split]:
    rows = slice(0, len(sample.dates))
    return [Split(rows, rows)]


def point_in_time(
    dates: pd.DatetimeIndex, ends: pd.DatetimeIndex, window: int | None = None, first: int = 0
) -> list[Split]:
    """A fit at each of `ends`, applied from the next date to the next end, and from row `first`."""
    stops = np.unique(dates.searchsorted(ends, "right")).tolist()
    return [
        Split(slice(max(0, stop - (window or stop)), stop), slice(max(stop, first), following))
        for stop, following in zip(stops, [*stops[1:], len(dates)], strict=False)
        if following > max(stop, first)
    ]
