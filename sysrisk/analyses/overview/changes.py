"""What is new at each firm since the comparison date."""

from typing import Any

import pandas as pd

from sysrisk.analyses.overview.evidence import Evidence
from sysrisk.analyses.overview.noise import FIRM_BAR, Noise, verdict

COLUMNS = ["firm", "event", "figure", "before", "value", "noise_lower", "noise_upper", "date"]


def no_changes() -> pd.DataFrame:
    return _table([])


def firm_changes(
    now: Evidence, firms: pd.DataFrame, earlier: pd.DataFrame, history: pd.DataFrame, noise: Noise
) -> pd.DataFrame:
    """`event` is "stopped" (trading), "joined" or "left" (the watchlist), or "worse" or "better"
    for a figure that moved beyond its noise. Of one figure, the largest move comes first."""
    last_quotes, stopped = now.panel.last_quotes(now.date), now.panel.stopped(now.date)
    rows: list[dict[str, Any]] = [
        {"firm": firm, "event": "stopped", "date": last_quotes[firm]}
        for firm in earlier.index
        if firm in stopped and firm not in firms.index
    ]
    listed, was_listed = firms["status"] != "", firms["status_before"] != ""
    rows += [{"firm": firm, "event": "joined"} for firm in firms.index[listed & ~was_listed]]
    rows += [{"firm": firm, "event": "left"} for firm in firms.index[was_listed & ~listed]]
    own = "distance_to_default" if firms["distance_to_default"].notna().any() else "var"
    for figure in (own, "delta_covar"):
        past, moves = history.pivot(index="date", columns="firm", values=figure), []
        both = pd.concat({"before": earlier[figure], "value": firms[figure]}, axis=1).dropna()
        for firm, (before, value) in zip(both.index, both.to_numpy(), strict=True):
            lower, upper = noise.band(figure, past[firm], before, FIRM_BAR)
            if (event := verdict(figure, value, lower, upper)) in ("worse", "better"):
                found = {"firm": firm, "event": event, "figure": figure, "before": before}
                moves.append(found | {"value": value, "noise_lower": lower, "noise_upper": upper})
        rows += sorted(moves, key=lambda move: -abs(move["value"] - move["before"]))
    return _table(rows)


def _table(rows: list[dict[str, Any]]) -> pd.DataFrame:
    kinds = dict.fromkeys(COLUMNS[:3], str) | dict.fromkeys(COLUMNS[3:-1], float)
    table = pd.DataFrame([{"figure": ""} | row for row in rows], columns=COLUMNS)
    return table.astype(kinds | {"date": "datetime64[ns]"})
