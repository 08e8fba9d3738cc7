"""Each firm's exposures, capital and debts, as known at the as-of date."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sysrisk.analyses.contagion.cascade import Books
from sysrisk.analyses.contagion.entropy import maximum_entropy
from sysrisk.analyses.contagion.settings import ContagionSettings
from sysrisk.analyses.network.given import GivenNetwork
from sysrisk.analyses.network.settings import LinkSettings
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note, Notes
from sysrisk.core.words import listing
from sysrisk.dataset import balance_sheets, calendar
from sysrisk.dataset.checks.warnings import data_warnings
from sysrisk.dataset.dataset import Dataset, has_role, with_all_firms, with_log_returns
from sysrisk.dataset.panel import Panel, require_firms
from sysrisk.dataset.provenance import absences_in_brief

TOTALS = ["interbank_assets", "interbank_liabilities"]
NO_EXPOSURES = (
    "Contagion needs interbank exposures. Add exposures.csv (lender, borrower, amount), or "
    "interbank_assets and interbank_liabilities to the balance sheets for an estimate."
)
NO_CAPITAL = (
    "Contagion needs each firm's capital. Add balance_sheets.csv (date, firm, equity), or market "
    "caps in caps.csv."
)
ESTIMATED = Note(
    Kind.ASSUMED,
    "The exposures are an estimate from interbank totals. It spreads them as evenly as it can, "
    "which usually understates how hard one lender is hit.",
)
NOUNS = {"book": "recent book equity", "market": "market cap"}


@dataclass(frozen=True)
class Ledger:
    firms: pd.Index
    books: Books
    settings: ContagionSettings
    left_out: dict[str, str]
    warnings: list[Note]


def read_ledger(data: Dataset, settings: ContagionSettings) -> Ledger:
    require_firms(data, 2, "Contagion")
    figures, gone = _figures(with_all_firms(with_log_returns(data, settings.returns)), settings)
    given = data.table("exposures") is not None
    matrix = settings.matrix or ("given" if given else "estimated")
    if matrix == "given":
        exposures, left_out, warnings = _given(data)
    else:
        exposures, left_out, warnings = _estimated(data, figures, gone)

    figures = figures.loc[exposures.index]
    source = settings.capital or ("book" if figures["book"].notna().any() else "market")
    if figures[source].isna().all() and has_role(data, "balance_sheets") and data.as_of is not None:
        raise InputError(
            f"No selected firm's capital is known on {data.as_of:%Y-%m-%d}: a balance sheet is "
            f"public {settings.reporting_lag} days after its date. Shorten the reporting lag, move "
            "the as-of date, or choose the other kind of capital."
        )
    if figures[source].isna().all():
        raise InputError(NO_CAPITAL)
    left_out |= dict.fromkeys(figures.index[figures[source].isna()], f"it has no {NOUNS[source]}")
    figures = figures.dropna(subset=source)
    if len(firms := figures.index) < 2:
        raise InputError(
            f"Contagion needs at least 2 firms. Left out: {absences_in_brief(left_out)}."
        )
    claims, borrowed = exposures.loc[firms, firms].to_numpy(), exposures.sum()[firms]
    if insolvent := list(firms[figures[source] <= 0]):
        warnings.add(
            Kind.CAVEAT,
            f"With no positive capital, any loss is a failure for {listing(insolvent)}.",
            insolvent,
        )
    if unknown := list(firms[~(figures["liabilities"] >= borrowed) & (borrowed > 0)]):
        warnings.add(
            Kind.ASSUMED,
            f"Total liabilities are missing, or less than interbank debts, for {listing(unknown)}. "
            "In clearing, lenders then bear the whole shortfall. Check the units.",
            unknown,
        )
    if source == "market":
        warnings += balance_sheets.unit_warnings(figures[source], figures["liabilities"])
    if grouped := listing(firms[data.firms["parent"][firms].isin(firms)]):
        warnings.add(
            Kind.CAVEAT,
            f"{grouped} and the parent count as separate firms, so their capital is counted twice "
            "if the parent's books are consolidated.",
        )
    if len(data.firms) < len(with_all_firms(data).firms):
        warnings.add(Kind.CAVEAT, "Losses spread only among the selected firms.")
    books = Books(
        claims,
        figures[source].clip(lower=0).to_numpy(),
        np.fmax(figures["liabilities"].to_numpy(), borrowed.to_numpy()),
        settings.recovery,
    )
    warnings += data_warnings(data, data.as_of, ["caps" if source == "market" else "equity"])
    return Ledger(
        firms, books, replace(settings, capital=source, matrix=matrix), left_out, warnings
    )


def _figures(everyone: Dataset, settings: ContagionSettings) -> tuple[pd.DataFrame, dict[str, str]]:
    """A row for every firm in the data, and those that have stopped trading."""
    statements, firms = balance_sheets.statements(everyone), everyone.firms.index
    statements["equity"] = statements["equity"].fillna(
        statements["assets"] - statements["liabilities"]
    )
    names = ["equity", "liabilities", *TOTALS]
    if everyone.as_of is None:
        figures = statements.sort_values("date").groupby("firm")[names].last()
    else:
        date, lag = pd.DatetimeIndex([everyone.as_of]), settings.reporting_lag
        known = {name: balance_sheets.published(statements, name, date, lag) for name in names}
        figures = pd.DataFrame({name: table.iloc[0] for name, table in known.items()})
    figures = figures.reindex(firms).rename(columns={"equity": "book"}).assign(market=np.nan)
    if not len(everyone.dates):
        return figures, {}
    panel = Panel.of(everyone, calendar.DAILY)
    if panel.caps is not None:
        figures["market"] = panel.caps.iloc[-1]
    return figures, panel.stopped(None)


def _given(data: Dataset) -> tuple[pd.DataFrame, dict[str, str], Notes]:
    network = GivenNetwork(data, LinkSettings(kind="exposures"))
    graph = network.at()
    firms = pd.Index(graph.firms, name="firm")
    warnings = Notes([*graph.warnings, *network.warnings(False)])
    return pd.DataFrame(graph.weights.T, firms, firms), dict(graph.left_out), warnings


def _estimated(
    data: Dataset, figures: pd.DataFrame, gone: dict[str, str]
) -> tuple[pd.DataFrame, dict[str, str], Notes]:
    """Among all firms in the data, so that a selection does not crowd their lending together."""
    totals = figures[TOTALS].drop(list(gone)).dropna()
    if len(totals) < 2 and data.end is not None:
        raise InputError(f"No exposures are known on or before {data.end:%Y-%m-%d}. {NO_EXPOSURES}")
    if len(totals) < 2:
        raise InputError(NO_EXPOSURES)
    if negative := listing(totals.index[(totals < 0).any(axis=1)]):
        raise InputError(f"The interbank totals of {negative} are negative.")
    whole = maximum_entropy(*totals.to_numpy().T)
    warnings = Notes([ESTIMATED])
    if (outside := 1 - whole[:-1, :-1].sum() / whole.sum() if whole.any() else 0) > 0.01:
        warnings.add(
            Kind.CAVEAT,
            f"{outside:.0%} of the interbank totals must be with firms outside the data.",
        )
    firms = data.firms.index.intersection(totals.index, sort=False)
    absent = data.firms.index.difference(firms)
    left_out = {firm: gone.get(firm, "it has no recent interbank totals") for firm in absent}
    matrix = pd.DataFrame(whole[:-1, :-1], totals.index, totals.index)
    return matrix.loc[firms, firms], left_out, warnings
