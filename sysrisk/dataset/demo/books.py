"""The demo's balance sheets, credit measures, links and loans, which follow its share prices."""

import numpy as np
import pandas as pd

from sysrisk.dataset.demo.market import Market
from sysrisk.dataset.demo.plan import Plan
from sysrisk.dataset.ratings import SCALE


def simulate(plan: Plan, market: Market, random: np.random.Generator) -> dict[str, pd.DataFrame]:
    listed = market.caps.notna()
    book = market.caps.ewm(halflife=500).mean().where(listed)
    liabilities = book * (plan.firms["leverage"] - 1)
    volatility = market.prices.apply(np.log).diff().pow(2).ewm(halflife=60).mean().pow(0.5)
    volatility = volatility.where(volatility.expanding().count() > 20, 0.013).where(listed)
    # Spreads widen with market leverage and with volatility, as they do in Merton's model.
    cds = 12 + 5.2 * liabilities / market.caps * (volatility / 0.014).clip(upper=3) ** 1.1

    def quarterly(daily: pd.DataFrame) -> pd.DataFrame:
        return daily.resample("QE").last(skipna=False)

    strain = quarterly(cds.ewm(halflife=40).mean().where(listed)).apply(np.log)
    notches = (3.2 * strain - 7.5).round().clip(1, 19)
    ratings = notches.map(lambda notch: SCALE[int(notch) - 1], na_action="ignore")
    assets = quarterly(book + liabilities)
    exposures = _exposures(plan, assets, quarterly(market.turmoil.to_frame()).iloc[:, 0], random)
    sheets = _balance_sheets(assets, quarterly(book), strain, exposures)
    # A link is the share of the lender's equity that the borrower's failure would take.
    equity = exposures.merge(sheets, left_on=["date", "lender"], right_on=["date", "firm"])[
        "equity"
    ]
    links = exposures.rename(columns={"borrower": "source", "lender": "target", "amount": "weight"})
    return {
        "cds": cds.round(1),
        "ratings": ratings,
        "scores": (1.3 * strain - 3.2).clip(1, 5).round(1),
        "balance_sheets": sheets,
        "exposures": exposures,
        "links": links.assign(weight=(links["weight"] / equity).clip(upper=1).round(3)),
        "loans": _loans(plan, market, random),
    }


def _exposures(
    plan: Plan, assets: pd.DataFrame, turmoil: pd.Series, random: np.random.Generator
) -> pd.DataFrame:
    """Creditors lend heavily to the hub. All but the giant also lend a little to two peers."""
    shares = {(lender, plan.hub): random.uniform(0.03, 0.05) for lender in plan.creditors}
    ordinary = plan.firms.drop([plan.giant, plan.hub])
    for lender in ordinary.index:
        peers = ordinary.drop(lender)
        odds = peers["cap"] ** 0.5 * np.where(
            peers["segment"] == ordinary.at[lender, "segment"], 4, 1
        )
        for borrower in random.choice(peers.index, 2, replace=False, p=odds / odds.sum()):
            shares[lender, borrower] = random.uniform(0.004, 0.016)
    for borrower in (plan.failure, plan.weak):
        shares[plan.hub, borrower] = 0.012
    parts = []
    for (lender, borrower), share in shares.items():
        drift = np.exp(random.normal(0, 0.04, len(assets)).cumsum())
        amount = (share * drift * turmoil**0.3 * assets[lender]).where(assets[borrower].notna())
        parts.append(
            pd.DataFrame({"lender": lender, "borrower": borrower, "amount": amount.round()})
        )
    return pd.concat(parts).dropna().reset_index()


def _balance_sheets(
    assets: pd.DataFrame, equity: pd.DataFrame, strain: pd.DataFrame, exposures: pd.DataFrame
) -> pd.DataFrame:
    def interbank(side: str) -> pd.DataFrame:
        totals = exposures.pivot_table("amount", "date", side, aggfunc="sum")
        return totals.reindex_like(assets).fillna(0.0)

    debt = assets - equity
    fields = {
        "assets": assets,
        "equity": equity,
        "short_term_debt": 0.8 * debt,
        "long_term_debt": 0.2 * debt,
        "bad_loans": assets * 0.0012 * (0.6 * strain).apply(np.exp),
        "interest_income": 0.009 * assets,
        "non_interest_income": 0.0004 * assets * equity.apply(np.log),
        "interbank_assets": interbank("lender"),
        "interbank_liabilities": interbank("borrower"),
    }
    long = {name: frame.rename_axis(columns="firm").stack() for name, frame in fields.items()}
    return pd.DataFrame(long).dropna().round().reset_index()


def _loans(plan: Plan, market: Market, random: np.random.Generator) -> pd.DataFrame:
    """Syndicated loans, which the hub joins and leads most often."""
    odds = plan.firms["cap"].pow(0.5).where(plan.firms["segment"] != "Insurers", 0.0)
    odds[plan.hub] *= 4
    listed, rows = market.caps.notna().to_numpy(), []
    for number, day in enumerate(np.sort(random.integers(len(plan.dates), size=400)), start=1):
        start, chances = plan.dates[day], odds.to_numpy() * listed[day]
        end = start + pd.Timedelta(days=365 * int(random.integers(2, 7)))
        lenders = random.choice(odds.index, random.integers(2, 7), False, chances / chances.sum())
        rows += [
            (f"F{number:03}", lender, start, end, "participant" if place else "lead", amount)
            for place, lender in enumerate(lenders)
            for amount in [float(random.integers(2, 30) * 10)]
        ]
    return pd.DataFrame(rows, columns=["facility", "lender", "start", "end", "role", "amount"])
