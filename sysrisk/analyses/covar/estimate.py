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
class Stage:
    """The sample's rows that one fit learns from, and those that it is applied to."""

    learns: slice
    covers: slice


@dataclass(frozen=True)
class Case:
    """On every date of the sample. `affected` has a column for each of `targets`."""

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
        """Those on which the firm has a return. A view, since thousands of fits may keep theirs."""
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
class Fit:
    """`kept` are the positions of the state variables that add something on the rows learnt."""

    learnt: Integers
    covered: Integers
    kept: list[int]
    dropped: dict[str, str]
    equations: Equations


@dataclass(frozen=True)
class Estimate:
    """`risk` has a line for each of `rows`."""

    case: Case
    fits: list[Fit]

    @cached_property
    def rows(self) -> Integers:
        return np.concatenate([fit.covered for fit in self.fits])

    @cached_property
    def risk(self) -> Risk:
        parts = [self.case.risk(fit.equations, fit.covered, fit.kept) for fit in self.fits]
        return Risk(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(Risk)))


@dataclass(frozen=True)
class Lesson:
    """What a fit learns, wherever it is then applied."""

    kept: list[int]
    dropped: dict[str, str]
    equations: Equations


def learn(case: Case, stage: Stage, least: int) -> Lesson | None:
    """None without `least` returns that vary."""
    rows = case.rows(stage.learns)
    if len(rows) < least or not np.ptp(case.returns[rows]) > 0:
        return None
    kept, dropped = independent(case.states[rows], case.state_names)
    return Lesson(kept, dropped, case.fit(rows, kept, least))


def applied(case: Case, stages: list[Stage], lessons: Iterable[Lesson | None]) -> Estimate | None:
    """None if no stage has a lesson, and a date to apply it to."""
    fits = []
    for stage, lesson in zip(stages, lessons, strict=True):
        if lesson is not None:
            covered, fitted = case.rows(stage.covers), ~np.isnan(lesson.equations.covar[:, 0])
            covered = covered[~np.isnan(case.affected[covered][:, fitted]).all(axis=1)]
            if len(covered):
                learnt = case.rows(stage.learns)
                fits.append(Fit(learnt, covered, lesson.kept, lesson.dropped, lesson.equations))
    return Estimate(case, fits) if fits else None


def estimate(case: Case, stages: list[Stage], least: int) -> Estimate | None:
    return applied(case, stages, (learn(case, stage, least) for stage in stages))


def mean_of_known(values: Floats, axis: int) -> Floats:
    """NaN where none is known."""
    counts = (~np.isnan(values)).sum(axis=axis)
    means: Floats = np.nansum(values, axis=axis) / np.where(counts, counts, np.nan)
    return means


def whole(sample: Sample) -> list[Stage]:
    rows = slice(0, len(sample.dates))
    return [Stage(rows, rows)]


def point_in_time(
    dates: pd.DatetimeIndex, ends: pd.DatetimeIndex, window: int | None = None, first: int = 0
) -> list[Stage]:
    """A fit at each of `ends`, applied from the next date to the next end, and from row `first`."""
    stops = np.unique(dates.searchsorted(ends, "right")).tolist()
    return [
        Stage(slice(max(0, stop - (window or stop)), stop), slice(max(stop, first), following))
        for stop, following in zip(stops, [*stops[1:], len(dates)], strict=False)
        if following > max(stop, first)
    ]
