"""Das's risk score at the as-of date, its parts, and its history."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from sysrisk.analyses.network.periods import as_of_earlier
from sysrisk.analyses.score import change
from sysrisk.analyses.score.edits import Edit
from sysrisk.analyses.score.history import on_last_divisor, score_history
from sysrisk.analyses.score.scorer import Scorer
from sysrisk.analyses.score.settings import ScoreSettings
from sysrisk.analyses.score.system import System
from sysrisk.analyses.score.whatif import best_actions, edited
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.result import Result
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.provenance import provenance

BASELINE = "baseline"


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ScoreResult(Result[ScoreSettings]):
    """The tables from `system` to `actions` are at the as-of date, after any what-ifs. `what_if`
    has the figures after each edit, and `what_if_firms` each contribution before and after all.

    The rest ignore what-ifs. Each row of `history` divides the links by the largest known then,
    and never changes; `comparable_history` divides them all alike. `change` and `change_firms`
    explain the move since the date given as `compare`.

    In `cross_risk`, the row's contribution moves with the column's compromise.
    """

    system: pd.DataFrame
    firms: pd.DataFrame
    cross_risk: pd.DataFrame
    segments: pd.DataFrame
    degrees: pd.DataFrame
    edges: pd.DataFrame
    actions: pd.DataFrame
    what_if: pd.DataFrame
    what_if_firms: pd.DataFrame
    history: pd.DataFrame
    comparable_history: pd.DataFrame
    change: pd.DataFrame
    change_firms: pd.DataFrame
    _baseline: System


def risk_score(
    data: Dataset, settings: ScoreSettings, *, history: bool = True, workers: int | None = None
) -> ScoreResult:
    """The score S = √(CᵀEC), and who makes it up.

    A what-if is written like "remove LEH", "score AIG 2.5" or "merge BAC MS".

    >>> result = sysrisk.risk_score(data, what_if="remove MERI", history=False)
    >>> result.what_if[["edit", "firms"]]
              edit  firms
    0     baseline      8
    1  remove MERI      7
    """
    scorer = Scorer(data, settings)
    tables = _edited_tables(scorer.system, settings.what_if or (), settings.centrality)
    moved, moved_firms, doubts = _change(data, scorer, settings.compare)
    past, warnings = score_history(data, scorer, history, workers)
    warnings = Notes([*scorer.warnings, *doubts, *warnings])
    if settings.what_if:
        warnings.add(
            Kind.CAVEAT, "The as-of figures are those after the what-ifs. The history is not."
        )
    return ScoreResult(
        **tables,
        history=past,
        comparable_history=on_last_divisor(past),
        change=moved,
        change_firms=moved_firms,
        _baseline=scorer.system,
        settings=replace(settings, **scorer.settings.options()),
        **provenance(data, scorer.graph.date, scorer.graph.left_out, warnings),
    )


def with_what_ifs(result: ScoreResult, edits: Iterable[str]) -> tuple[ScoreResult, dict[int, str]]:
    """Without refitting. An edit that cannot be made is skipped, with why under its position."""
    system, made, refused = result._baseline, [], {}
    for position, text in enumerate(edits):
        try:
            system = edited(system, Edit.read(text))
            made.append(text)
        except InputError as error:
            refused[position] = str(error)
        except ValueError as error:
            refused[position] = f'What if "{text}" {error}.'
    settings = replace(result.settings, what_if=tuple(made) or None)
    tables: dict[str, Any] = _edited_tables(result._baseline, made, settings.centrality)
    return replace(result, settings=settings, **tables), refused


def _edited_tables(baseline: System, edits: Iterable[str], form: str) -> dict[str, pd.DataFrame]:
    system, steps = baseline, [{"edit": BASELINE, **baseline.figures()}]
    for text in edits:
        system = edited(system, Edit.read(text))
        steps.append({"edit": text, **system.figures()})
    what_if = pd.DataFrame(steps).drop(columns="divisor")
    what_if.insert(2, "change", what_if["score"].diff())
    return {
        "system": pd.DataFrame([system.figures()]),
        "firms": system.by_firm(form),
        "cross_risk": system.cross_risk(),
        "segments": system.by_segment(),
        "degrees": system.degrees(),
        "edges": system.edges(),
        "actions": best_actions(system),
        "what_if": what_if,
        "what_if_firms": change.by_firm(baseline, system),
    }


def _change(
    data: Dataset, scorer: Scorer, compare: str | None
) -> tuple[pd.DataFrame, pd.DataFrame, list[Note]]:
    now = scorer.system
    if compare is None:
        columns = ["from", "to", "before", *change.CAUSES, "after"]
        return pd.DataFrame(columns=columns), change.by_firm(now, now).iloc[:0], []
    with as_of_earlier(data, compare, scorer.graph, scorer.settings) as earlier:
        then = Scorer(earlier, scorer.settings)
    dates = {"from": then.graph.date, "to": scorer.graph.date}
    warnings = Notes(
        Note(note.kind, f"On {then.graph.date:%Y-%m-%d}: {note}", note.firms, then.graph.date)
        for note in then.warnings
        if note not in scorer.warnings
    )
    if then.system.divisor != now.divisor:
        warnings.add(
            Kind.CAVEAT, "The earlier date's links are divided by the later date's divisor."
        )
    moved = pd.DataFrame([dates | change.causes(then.system, now)])
    return moved, change.by_firm(then.system, now), warnings
