"""How well each measure, taken before a crisis, ranked the firms' losses in it."""

from dataclasses import asdict, dataclass, fields

import numpy as np
import pandas as pd

from sysrisk.analyses.measures.rolling import RollingMeasures
from sysrisk.analyses.measures.settings import RANKED
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.ranking import LEAST_FIRMS, Agreement, agreement
from sysrisk.dataset.calendar import carry
from sysrisk.dataset.panel import Panel

CHOSEN = "Your period"
FIGURES = [item.name for item in fields(Agreement)]


@dataclass(frozen=True)
class Period:
    name: str
    measured: pd.Timestamp
    end: pd.Timestamp


def periods(rolling: RollingMeasures) -> list[Period]:
    """Each crisis in the range, from the day before it began, and cut at the as-of date."""
    data, last = rolling.panel.data, rolling.panel.dates[-1]
    crises, found = data.table("crises"), []
    for crisis in [] if crises is None else crises.sort_values("start").to_dict("records"):
        if crisis["start"] <= last and (data.start is None or crisis["end"] >= data.start):
            eve = crisis["start"] - pd.Timedelta(days=1)
            found.append(Period(crisis["name"], eve, min(crisis["end"], last)))
    if (since := rolling.settings.since) is not None:
        if pd.Timestamp(since) >= last:
            raise InputError(f"since: {since} is not before the as-of date, {last:%Y-%m-%d}.")
        found.append(Period(CHOSEN, pd.Timestamp(since), last))
    return found


def equity_losses(panel: Panel, start: pd.Timestamp, end: pd.Timestamp) -> pd.Series:
    """The share of its price that each firm lost. One that left by `end` counts at its last price,
    or as a total loss if it failed."""
    levels = panel.levels.loc[:end].ffill()
    losses = 1 - levels.iloc[-1] / levels.loc[:start].iloc[-1]
    last = pd.Series(panel.last_quotes(None), dtype="datetime64[ns]").reindex(losses.index)
    # A price that is only a few days late at the as-of date is no exit.
    gone = (last <= end) & (last < panel.data.dates[-1] - carry(panel.data.dates))
    failed = gone & (panel.data.firms["exit_reason"].str.strip().str.lower() == "failure")
    if not panel.has_prices and panel.simple:
        failed |= (panel.quotes.loc[start:end] <= -1).any()
    return losses.mask(failed, 1.0)


def track_record(rolling: RollingMeasures) -> tuple[pd.DataFrame, pd.DataFrame, list[Note]]:
    """A row for each period and measure; a row for each period and firm; and warnings."""
    rows, tables, warnings = [], [], Notes()
    for period in periods(rolling):
        try:
            snapshot = rolling.at(period.measured)
        except InputError:
            warnings.add(
                Kind.NO_RECORD,
                f"{period.name} has no track record: there is no full window up to "
                f"{period.measured:%Y-%m-%d}.",
                about=period.name,
            )
            continue
        losses = equity_losses(rolling.panel, snapshot.date, period.end)[snapshot.firms.index]
        measures = snapshot.firms[list(RANKED)]
        tables.append(measures.assign(period=period.name, loss=losses).reset_index())
        if len(losses) < LEAST_FIRMS:
            warnings.add(
                Kind.NO_RECORD,
                f"{period.name} has no track record: it needs {LEAST_FIRMS} firms.",
                about=period.name,
            )
        for name, values in measures.items():
            found = agreement(values.to_numpy(), losses.to_numpy(), rolling.settings.seed)
            if not np.isnan(found.spearman):
                rows.append((period.name, snapshot.date, period.end, name, *asdict(found).values()))
    columns = ["period", "firm", "loss", *RANKED]
    return (
        pd.DataFrame(rows, columns=["period", "measured", "end", "measure", *FIGURES]),
        pd.concat(tables, ignore_index=True)[columns] if tables else pd.DataFrame(columns=columns),
        warnings,
    )
