"""The score's headline figures, date by date."""

from dataclasses import replace
from typing import Any

import pandas as pd

from sysrisk.analyses.network.graph import WindowWarnings, earlier_warnings, history_warnings
from sysrisk.analyses.network.kinds import ESTIMATED, history_dates
from sysrisk.analyses.network.market import MarketNetwork, window_reuse
from sysrisk.analyses.network.memory import require_memory
from sysrisk.analyses.score.compromise import NOUNS
from sysrisk.analyses.score.scorer import Scorer
from sysrisk.core import work
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.words import counted
from sysrisk.dataset.dataset import Dataset


def score_history(
    data: Dataset, scorer: Scorer, whole: bool, workers: int | None
) -> tuple[pd.DataFrame, list[Note]]:
    """A row for each window, or for the as-of date alone; and warnings."""

    def row_at(date: pd.Timestamp | None) -> tuple[dict[str, Any], WindowWarnings] | None:
        try:
            graph, system = scorer.at(date)
        except InputError:
            # It could be computed at the as-of date, so this date is just too early.
            return None
        row = {"date": graph.date, **system.figures()}
        return (row, graph.window_warnings) if len(graph.firms) >= 2 else None

    network, settings = scorer.network, scorer.settings
    earlier = history_dates(network)[:-1] if whole else []
    require_memory(data, network, workers, windows=len(earlier))
    reuse = window_reuse(network, replace(settings, step=None), besides=scorer.inputs)
    found = [row for row in work.spread("Scoring windows", row_at, earlier, workers, reuse) if row]
    last = {"date": scorer.graph.date, **scorer.system.figures()}, scorer.graph.window_warnings
    rows, window_warnings = zip(*found, last, strict=True)
    past = pd.DataFrame(rows)
    past = past.set_index(pd.DatetimeIndex(past.pop("date")))

    warnings = Notes(history_warnings(list(window_warnings)))
    if whole:
        on_returns = scorer.source == "var" and settings.kind not in ESTIMATED
        warnings += earlier_warnings(MarketNetwork(data, settings) if on_returns else network)
    if skipped := len(earlier) - len(found):
        warnings.add(
            Kind.DROPPED,
            f"In the history, {counted(skipped, 'date')} had fewer than 2 firms with both a "
            f"{NOUNS[scorer.source]} and a place in the network, and so no row.",
            in_history=True,
        )
    if past["divisor"].nunique() > 1:
        warnings.add(
            Kind.CAVEAT,
            "The largest link, by which all are divided, changes over time. To compare dates, use "
            "comparable_history, which puts them all on the last date's divisor.",
        )
    return past, warnings


def on_last_divisor(history: pd.DataFrame) -> pd.DataFrame:
    """The square of the normalised score is 1 plus a term that is linear in the links."""
    divisor, normalised = history["divisor"], history["normalised_score"]
    rescaled = (1 + (normalised**2 - 1) * divisor / divisor.iloc[-1]) ** 0.5
    factor = (rescaled / normalised).where(divisor != divisor.iloc[-1]).fillna(1.0)
    return history.assign(
        score=history["score"] * factor,
        normalised_score=normalised * factor,
        divisor=divisor.iloc[-1],
    )
