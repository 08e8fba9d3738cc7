"""MES, SRISK and the other measures, at the as-of date and over time."""

from dataclasses import asdict, dataclass, replace

import pandas as pd

from sysrisk.analyses.measures import track
from sysrisk.analyses.measures.rolling import RollingMeasures, Snapshot
from sysrisk.analyses.measures.settings import RANKED, MeasureSettings
from sysrisk.core import limits, work
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.ranking import agreement
from sysrisk.core.result import Result
from sysrisk.core.words import counted, listing
from sysrisk.dataset import balance_sheets
from sysrisk.dataset.dataset import Dataset, has_role
from sysrisk.dataset.provenance import provenance
from sysrisk.quantile.regression import fallback_warnings

NO_SRISK = "SRISK, leverage and credit absorption"
# Each measure is set against ΔCoVaR in its own kind of unit.
IN_MONEY = ("srisk",)

WINDOW_BYTES, WINDOW_AND_FIRM_BYTES = 10_000, 300


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MeasuresResult(Result[MeasureSettings]):
    """`firms`, `system` and `agreement` are at the as-of date.

    A firm's `srisk` is negative for a surplus; the system's adds up the shortfalls only.
    `delta_covar` here is the contribution in the same window, with no state variable.
    """

    firms: pd.DataFrame
    system: pd.DataFrame
    agreement: pd.DataFrame
    track_record: pd.DataFrame
    track_firms: pd.DataFrame
    history: pd.DataFrame
    firm_history: pd.DataFrame


def risk_measures(
    data: Dataset, settings: MeasureSettings, *, history: bool = True, workers: int | None = None
) -> MeasuresResult:
    """MES, LRMES, SRISK, market leverage and the absorption ratios, and their track record.

    >>> sysrisk.risk_measures(data, crisis_size=0.3, history=False).firms["srisk"].idxmax()
    'MERI'
    """
    rolling = RollingMeasures(data, settings)
    dates = list(rolling.windows.ends(settings.step)[:-1]) if history else []
    limits.require_memory(
        f"A history of {counted(len(dates) + 1, 'window')} and {counted(len(data.firms), 'firm')}",
        (
            len(dates) * (WINDOW_BYTES + WINDOW_AND_FIRM_BYTES * len(data.firms)),
            ["a larger step", "a shorter range", "fewer firms"],
        ),
    )
    latest, panel = rolling.at(), rolling.panel

    def earlier(date: pd.Timestamp) -> Snapshot | None:
        try:
            return replace(rolling.at(date), left_out={})
        except InputError:
            return None

    reuse = work.Reuse(replace(settings, step=None, since=None), rolling.inputs)
    found = work.spread("Measuring windows", earlier, dates, workers, reuse)
    snapshots = [*filter(None, found), latest]
    totals = rolling.totals(snapshots)
    record, judged, unjudged = track.track_record(rolling)
    warnings = Notes([*_lacking(data, latest), *rolling.warnings, *unjudged])
    if skipped := len(dates) + 1 - len(snapshots):
        warnings.add(
            Kind.DROPPED, f"The history skips {counted(skipped, 'window')} with too few returns."
        )
    if len(rolling.returns(latest)) * settings.quantile < 5:
        warnings.add(
            Kind.ROUGH,
            "The window holds fewer than 5 tail observations, so MES and ΔCoVaR are rough.",
        )
    warnings += balance_sheets.unit_warnings(latest.firms["cap"], latest.firms["liabilities"])
    warnings += fallback_warnings(sum(snapshot.fallbacks for snapshot in snapshots))
    since = rolling.windows.at(min([snapshots[0].date, *record["measured"]])).dates[0]
    roles = ["caps", "assets", "equity", "liabilities", *["index"] * bool(settings.system)]
    by_date = {snapshot.date: snapshot.firms for snapshot in snapshots}
    return MeasuresResult(
        firms=latest.firms,
        system=totals.iloc[-1:].reset_index(drop=True),
        agreement=_agreement(latest.firms, settings.seed),
        track_record=record,
        track_firms=judged,
        history=totals,
        firm_history=pd.concat(by_date, names=["date"]).reset_index(),
        settings=replace(
            settings, frequency=panel.frequency.name, window=rolling.windows.size or "all"
        ),
        **provenance(data, latest.date, latest.left_out, warnings + panel.warnings(since, *roles)),
    )


def _agreement(firms: pd.DataFrame, seed: int) -> pd.DataFrame:
    rows = []
    for measure in (name for name in RANKED if "delta_covar" not in name):
        against = "money_delta_covar" if measure in IN_MONEY else "delta_covar"
        found = agreement(firms[measure].to_numpy(), firms[against].to_numpy(), seed)
        rows.append({"measure": measure, "against": against, **asdict(found)})
    return pd.DataFrame(rows)


def missing_inputs(data: Dataset) -> str:
    """What to add for SRISK, or nothing."""
    needs = {
        "caps": "market caps in caps.csv (a date and one column per firm)",
        "balance_sheets": "balance_sheets.csv (date, firm, assets, equity)",
    }
    missing = listing(how for role, how in needs.items() if not has_role(data, role))
    return missing and f"{NO_SRISK} need more data. Add {missing}."


def _lacking(data: Dataset, snapshot: Snapshot) -> list[Note]:
    if missing := missing_inputs(data):
        return [Note(Kind.MISSING_INPUT, missing)]
    return [
        Note(
            Kind.DROPPED,
            f"{NO_SRISK} leave out {listing(firms)}, with no {what} on {snapshot.date:%Y-%m-%d}.",
            firms,
            snapshot.date,
        )
        for column, what in (("cap", "market cap"), ("liabilities", "recent balance sheet public"))
        if len(firms := snapshot.firms.index[snapshot.firms[column].isna()])
    ]
