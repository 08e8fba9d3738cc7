"""A scenario's losses, or a named failure, passed on through exposures."""

from collections import deque
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from sysrisk.analyses.contagion import cascade
from sysrisk.analyses.contagion.books import Ledger, read_ledger
from sysrisk.analyses.contagion.settings import RULES, ContagionSettings
from sysrisk.analyses.stress.analysis import standard_moves
from sysrisk.analyses.stress.model import StressModel, fit_model
from sysrisk.analyses.stress.paths import Paths
from sysrisk.analyses.stress.settings import ModelSettings
from sysrisk.core.arrays import Booleans, Floats
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Notes, without
from sysrisk.core.result import Result
from sysrisk.core.words import listing, suggest
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.provenance import provenance

LAST_ROUND = 8
# Once this share of the added losses is reached, later rounds are reported as one.
NEARLY_ALL = 0.995


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ContagionResult(Result[ContagionSettings]):
    """All but `exposures` have rows for both rules. A loss is capital lost, so it stops at all of
    a firm's capital; `flows`, from borrower to lender, do not.

    Round 1 is the shock itself, and the last round holds all later ones. `impact` is what each
    firm's failure alone would cost the others, and `share` that over all capital.
    """

    summary: pd.DataFrame
    firms: pd.DataFrame
    rounds: pd.DataFrame
    flows: pd.DataFrame
    impact: pd.DataFrame
    exposures: pd.DataFrame


def interbank_contagion(data: Dataset, settings: ContagionSettings) -> ContagionResult:
    """How losses spread through interbank exposures, by Eisenberg-Noe clearing and DebtRank.

    >>> result = sysrisk.interbank_contagion(data, fails="MERI", recovery=0.4)
    >>> result.summary[["rule", "added_failures"]]
                rule  added_failures
    0       debtrank               0
    1  eisenberg-noe               0
    """
    settings = settings.resolved()
    ledger = read_ledger(data, settings)
    model = fit_model(data, ModelSettings.taken_from(settings)) if settings.has_scenario else None
    return propagate(data, ledger, model)


def propagate(data: Dataset, ledger: Ledger, model: StressModel | None) -> ContagionResult:
    books, firms, warnings = ledger.books, ledger.firms, Notes(ledger.warnings)
    failed, shares = _named(ledger), np.zeros(len(firms))
    if model is not None:
        shares = _scenario_losses(ledger, model, warnings)
    elif not failed.any():
        warnings.add(
            Kind.CAVEAT, "No firm fails and there is no scenario, so only the impact has losses."
        )
    first = np.maximum(shares, failed) * books.capital
    # A firm with no capital has no share of it to lose, and falls with the first loss.
    first[(books.capital == 0) & (failed | (shares > 0))] = np.finfo(float).tiny

    runs = {rule: _run(ledger, rule, first, failed) for rule in RULES}
    tables: dict[str, Any] = {
        name: pd.concat({rule: run[name] for rule, run in runs.items()}, names=["rule"])
        .reset_index(level="rule")
        .reset_index(drop=True)
        for name in next(iter(runs.values()))
    }
    lenders, borrowers = np.nonzero(books.exposures)
    amounts = books.exposures[lenders, borrowers]
    return ContagionResult(
        **tables,
        exposures=pd.DataFrame(
            {"lender": firms[lenders], "borrower": firms[borrowers], "amount": amounts}
        ),
        settings=ledger.settings,
        **provenance(data, data.as_of, ledger.left_out, warnings),
    )


def _named(ledger: Ledger) -> Booleans:
    for firm in ledger.settings.fails or ():
        if firm not in ledger.firms:
            reason = ledger.left_out.get(firm)
            why = f"It is left out: {reason}." if reason else suggest(firm, ledger.firms)
            raise InputError(f'There is no firm "{firm}" to fail. {why}')
    return ledger.firms.isin(ledger.settings.fails or ())


def _scenario_losses(ledger: Ledger, model: StressModel, warnings: Notes) -> Floats:
    """The fall in each firm's assets over its market cap, in the system's worst month."""
    paths = Paths.at_fixed_volatility(model, standard_moves(model, ledger.settings)[1])
    month = paths.total(paths.assets).argmin()
    baseline = model.baseline
    shares = -np.expm1(paths.shift[:, month]) * baseline["assets"] / baseline["equity"]
    if unstressed := list(ledger.firms.difference(baseline.index)):
        warnings.add(
            Kind.DROPPED,
            f"The stress test has no first-round loss for {listing(unstressed)}.",
            unstressed,
        )
    warnings += without(model.provenance["warnings"], Kind.LEFT_OUT)
    known: Floats = shares.reindex(ledger.firms, fill_value=0.0).clip(lower=0).to_numpy()
    return known


def _run(ledger: Ledger, rule: str, first: Floats, failed: Booleans) -> dict[str, pd.DataFrame]:
    books, firms = ledger.books, ledger.firms
    steps = cascade.rounds(books, rule, first, failed)
    kept = [step for _, step in zip(range(LAST_ROUND), steps, strict=False)]
    for step in steps:
        kept[-1] = step
    losses, written = (np.array(side) for side in zip(*kept, strict=True))
    shares = books.share_lost(losses)
    lost, down = shares * books.capital, shares >= 1
    added = (lost - lost[0]).sum(axis=1)
    settled = (added >= NEARLY_ALL * added[-1]) & (down.sum(axis=1) == down[-1].sum())
    shown = [*range(int(settled.argmax())), -1]
    count = len(shown)
    lost, down, shares, written = lost[shown], down[shown], shares[shown], written[shown]

    flows = np.diff(written, axis=0)[:, None, :] * books.exposures
    earlier, lenders, borrowers = np.nonzero(flows)
    by_firm = {
        "firm": firms,
        "capital": books.capital,
        "first_round": lost[0],
        "added": lost[-1] - lost[0],
        "share_lost": shares[-1],
        "fails_in_round": np.where(down[-1], down.argmax(axis=0) + 1, np.nan),
    }
    summary = {
        "capital": books.capital.sum(),
        "first_round": lost[0].sum(),
        "added": added[-1],
        "first_failures": down[0].sum(),
        "added_failures": down[-1].sum() - down[0].sum(),
        "rounds": count,
    }
    return {
        "summary": pd.DataFrame([summary]),
        "firms": pd.DataFrame(by_firm),
        "rounds": pd.DataFrame(
            {
                "round": np.arange(1, count + 1).repeat(len(firms)),
                "firm": np.tile(firms, count),
                "loss": np.diff(lost, axis=0, prepend=0.0).ravel(),
                "share_lost": shares.ravel(),
            }
        ),
        "flows": pd.DataFrame(
            {
                "round": earlier + 2,
                "source": firms[borrowers],
                "target": firms[lenders],
                "loss": flows[earlier, lenders, borrowers],
            }
        ),
        "impact": _impact(ledger, rule),
    }


def _impact(ledger: Ledger, rule: str) -> pd.DataFrame:
    books = ledger.books
    alone = np.eye(len(ledger.firms), dtype=bool)
    losses, _ = deque(cascade.rounds(books, rule, alone * books.capital, alone), maxlen=1).pop()
    shares = books.share_lost(losses) * ~alone
    added = shares @ books.capital
    return pd.DataFrame(
        {
            "firm": ledger.firms,
            "added": added,
            "share": added / (books.capital.sum() or np.nan),
            "added_failures": (shares >= 1).sum(axis=1),
        }
    )
