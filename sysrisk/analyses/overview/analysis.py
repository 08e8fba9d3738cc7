"""How bad it is, what changed, and whom to watch."""

from collections import defaultdict
from dataclasses import dataclass, replace

import pandas as pd

from sysrisk.analyses.overview import watchlist
from sysrisk.analyses.overview.changes import firm_changes, no_changes
from sysrisk.analyses.overview.evidence import Evidence, columns_of
from sysrisk.analyses.overview.headlines import headlines
from sysrisk.analyses.overview.noise import Noise
from sysrisk.analyses.overview.settings import OverviewSettings
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, without
from sysrisk.core.result import Result
from sysrisk.core.words import listing
from sysrisk.dataset import calendar
from sysrisk.dataset.dataset import Dataset, has_role
from sysrisk.dataset.panel import require_firms
from sysrisk.dataset.provenance import absences_of, own_warnings, provenance


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class OverviewResult(Result[OverviewSettings]):
    """`headlines` has the system's figures. `percentile` is the share of earlier months that were
    calmer, and a value from `noise_lower` to `noise_upper` is no news. `before` is what this
    analysis would have said on the comparison date.

    `firms` has every firm's figures, ranks and signs of fragility; `watchlist` is its listed rows.
    `edges` is the tail network, and `gaps` says what more data would add.
    """

    headlines: pd.DataFrame
    watchlist: pd.DataFrame
    changes: pd.DataFrame
    firms: pd.DataFrame
    history: pd.DataFrame
    firm_history: pd.DataFrame
    edges: pd.DataFrame
    gaps: pd.DataFrame


def risk_overview(
    data: Dataset, settings: OverviewSettings, *, workers: int | None = None
) -> OverviewResult:
    """Headline figures against their history, what changed beyond the noise, and a watchlist.

    Prices alone are enough.

    >>> sysrisk.risk_overview(data, compare="2015-12-31").headlines.index.tolist()
    ['delta_covar', 'total_strength', 'srisk', 'distance_to_default']
    """
    require_firms(data, 1, "The overview")
    if not any(has_role(data, role) for role in ("prices", "returns")):
        raise InputError(
            "The overview needs share prices. Add prices.csv or returns.csv to the data. Links and "
            "scores alone are enough for the network and the risk score."
        )
    now = Evidence.of(data, settings, True, workers)
    # An empty watchlist would pass for an all-clear.
    if not now.system():
        raise InputError(now.gaps[0])
    earlier, warnings = _earlier(data, settings.compare, now.date)
    then = None if earlier is None else Evidence.of(earlier, settings, False, workers)
    frequency = calendar.choose_frequency(data.dates, settings.frequency, calendar.DAILY)
    window = int(settings.window or frequency.window)
    noise = None if then is None else Noise(then.date, now.date, 12 * window / frequency.per_year)

    firms, past = watchlist.classify(now.firms()), now.firm_history()
    before = firms[:0] if then is None else watchlist.classify(then.firms())
    firms["status_before"] = before["status"].reindex(firms.index, fill_value="")
    firms["new"] = (firms["status"] != "") & (firms["status_before"] == "") & (then is not None)
    figures, history = headlines(now, then, noise)
    compare = None if then is None else f"{then.date:%Y-%m-%d}"
    return OverviewResult(
        headlines=figures,
        watchlist=firms[firms["status"] != ""],
        changes=no_changes() if noise is None else firm_changes(now, firms, before, past, noise),
        firms=firms,
        history=history,
        firm_history=past.join(watchlist.ranks(past, watchlist.harm_column(firms), past["date"])),
        edges=columns_of(now.network, "edges", ["source", "target", "weight"]),
        gaps=pd.DataFrame({"gap": now.gaps}, dtype=str),
        settings=replace(settings, compare=compare, frequency=frequency.name, window=window),
        **provenance(data, now.date, _absent(now, firms), [*warnings, *_warnings(now, firms)]),
    )


def _earlier(
    data: Dataset, compare: str | None, as_of: pd.Timestamp
) -> tuple[Dataset | None, list[Note]]:
    """The data as they stood on the comparison date, which may lie before the range."""
    date = pd.Timestamp(compare) if compare else as_of - pd.DateOffset(years=1)
    if date >= as_of:
        raise InputError(
            f"The comparison date, {compare}, is not before the as-of date, {as_of:%Y-%m-%d}."
        )
    if date >= data.dates[0]:
        return replace(data, start=None).select(end=date), []
    if compare:
        raise InputError(
            f"The comparison date, {compare}, is before the first price, {data.dates[0]:%Y-%m-%d}."
        )
    advice = "There is less than a year of prices. Choose a comparison date to see changes."
    return None, [Note(Kind.SKIPPED, advice)]


def _absent(now: Evidence, firms: pd.DataFrame) -> dict[str, str]:
    reasons = now.panel.absences(now.date)
    return {firm: why for firm, why in reasons.items() if firm not in firms.index}


def _warnings(now: Evidence, firms: pd.DataFrame) -> list[Note]:
    """Those of the analyses behind it, without what concerns tables that it does not show."""
    found: list[Note] = []
    lacking: dict[tuple[str, str], list[str]] = defaultdict(list)
    for name, result in (
        ("ΔCoVaR", now.measures),
        ("centrality", now.network),
        ("distance to default", now.credit),
    ):
        if result is not None:
            found += own_warnings(result)
            for firm, why in absences_of(result).items():
                if firm in firms.index:
                    lacking[firm, why].append(name)
    found += now.panel.warnings(now.date - pd.DateOffset(years=1))
    # The analyses cover different spans, so one finding comes in several wordings. Keep one.
    distinct: dict[tuple[Kind, str], Note] = {}
    for note in without(found, Kind.HINDSIGHT, Kind.MISSING_INPUT, Kind.NO_RECORD, Kind.UNTRUSTED):
        distinct.setdefault((note.kind, note.about or note), note)
    partial = defaultdict(list)
    for (firm, why), names in lacking.items():
        partial[f"Judged without {listing(names)}, since {why}"].append(firm)
    return [
        *distinct.values(),
        *(Note(Kind.DROPPED, f"{why}: {listing(some)}.", some) for why, some in partial.items()),
    ]
