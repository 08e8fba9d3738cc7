"""The returns, system and state variables that ΔCoVaR is fitted on, aligned by date."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from sysrisk.analyses.covar.settings import LEAST_OBSERVATIONS, SampleSettings
from sysrisk.core.arrays import Floats
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.words import counted, listing
from sysrisk.dataset import calendar
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.panel import Panel, require_firms
from sysrisk.dataset.states import DERIVED, lagged_states

MOST_ALONE = 0.05


@dataclass(frozen=True)
class Sample:
    """Every date has the system and all `states`. `returns` is NaN where a firm is absent."""

    panel: Panel
    returns: pd.DataFrame
    caps: pd.DataFrame
    system: pd.Series
    states: pd.DataFrame
    left_out: dict[str, str]
    warnings: list[Note]

    @property
    def dates(self) -> pd.DatetimeIndex:
        return pd.DatetimeIndex(self.returns.index)

    @cached_property
    def state_values(self) -> Floats:
        """One array for all firms, so that it is sent to a cluster only once."""
        return self.states.to_numpy()

    def on(self, dates: pd.Index) -> "Sample":
        """On some of its dates, with the firms that have enough returns on them."""
        returns, left_out = self.returns.loc[dates], dict(self.left_out)
        for firm, count in returns.count().items():
            if count < LEAST_OBSERVATIONS:
                left_out[str(firm)] = (
                    f"it has {counted(count, 'return')} on the dates used, and needs "
                    f"{LEAST_OBSERVATIONS}"
                )
            elif returns[firm].nunique() == 1:
                left_out[str(firm)] = "its return never varies"
        firms = [firm for firm in returns if firm not in left_out]
        if not firms:
            raise InputError(
                f"No selected firm has {LEAST_OBSERVATIONS} {self.panel.frequency.name} returns "
                "that vary. Widen the range or select other firms."
            )
        return replace(
            self,
            returns=returns[firms],
            caps=self.caps.loc[dates, firms],
            system=self.system[dates],
            states=self.states.loc[dates],
            left_out=left_out,
        )


def sample_of(data: Dataset, settings: SampleSettings, by: str = "firm") -> Sample:
    require_firms(data, 1 if settings.system else 2, "ΔCoVaR against the selected firms")
    panel = Panel.of(data, calendar.WEEKLY, settings.frequency, settings.returns)
    system, warnings = panel.system(settings.system)
    system = system[panel.in_range].dropna()
    if len(system) < LEAST_OBSERVATIONS:
        raise InputError(
            f"The range is too short: ΔCoVaR needs {LEAST_OBSERVATIONS} {panel.frequency.name} "
            f"returns, and it has {len(system)}. Widen the range."
        )
    states = lagged_states(panel, settings.states, settings.system).loc[system.index]
    states = _complete_states(states, settings.states is None, warnings)
    returns = panel.returns
    caps = (returns * np.nan if panel.caps is None else panel.caps).where(returns.notna())
    if by == "segment":
        returns, caps = _segments(panel, caps, warnings)
    if settings.system is None:
        warnings += _alone(returns.loc[states.index].notna(), by)
    roles = ["caps", "states", *["index"] * bool(settings.system)]
    # The system's volatility reaches back about a month.
    reach = pd.Timedelta(days=35 * (DERIVED[1] in states))
    warnings += panel.warnings(states.index[0] - reach, *roles)
    return Sample(panel, returns, caps, system, states, {}, warnings).on(states.index)


def _alone(trading: pd.DataFrame, by: str) -> list[Note]:
    """On a date with one firm, the system's return is that firm's."""
    if len(present := trading.columns[trading.any()]) == 1:
        if by == "segment":
            raise InputError(
                f"ΔCoVaR by segment needs two segments, and all these firms are in {present[0]}. "
                "Select more, or give segments in firms.csv."
            )
        raise InputError(f"Only {present[0]} has prices in the range, so it would be the system.")
    counts = trading[trading.sum(axis=1) == 1].sum()
    return [
        Note(
            Kind.CAVEAT,
            f"{firm} is the whole system on {count:,} of {len(trading):,} dates, which overstates "
            "its ΔCoVaR. Narrow the range, select more firms, or take an index as the system.",
            [firm],
        )
        for firm, count in counts[counts > MOST_ALONE * len(trading)].items()
    ]


def _segments(
    panel: Panel, caps: pd.DataFrame, warnings: Notes
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each segment as a system of its own, and its total market cap."""
    returns, totals = {}, {}
    for segment, firms in panel.data.firms.groupby("segment", sort=False):
        own = replace(panel, data=panel.data.select(firms=list(firms.index)))
        returns[segment], notes = own.system()
        totals[segment] = caps[firms.index].sum(axis=1, min_count=1)
        if notes and panel.caps is not None:
            warnings.add(
                Kind.ASSUMED, f"Market caps are missing for some of {segment}, or on some dates."
            )
    return pd.DataFrame(returns), pd.DataFrame(totals)


def _complete_states(states: pd.DataFrame, optional: bool, warnings: Notes) -> pd.DataFrame:
    """The dates on which every state variable is known."""
    if optional:
        # One that starts late would cost every firm most of its sample.
        least = max(min(LEAST_OBSERVATIONS, len(states) // 2), max(states.count(), default=0) / 2)
        for name in states.columns[states.count() < least]:
            warnings.add(
                Kind.DROPPED,
                f"State variable {name} is dropped: it has too few values in the range.",
            )
            states = states.drop(columns=name)
    complete = states[states.notna().all(axis=1)]
    lacking = listing(states.columns[states.isna().any()])
    if len(complete) < LEAST_OBSERVATIONS:
        raise InputError(
            f"The range is too short: ΔCoVaR needs {LEAST_OBSERVATIONS} returns, and only "
            f"{len(complete)} have the states {lacking}. Widen the range or leave those out."
        )
    # The first return never has lagged states, so one lost date needs no warning.
    if (lost := len(states) - len(complete)) > 1:
        warnings.add(
            Kind.DROPPED, f"{lost} of {len(states)} dates are not used, for lack of {lacking}."
        )
    return complete
