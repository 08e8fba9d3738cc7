"""The watchlist's rule: a firm's own fragility, joined with its harm and its place in the network.

Fragility has fixed thresholds, so the list can be empty. Harm and centrality are ranks, and
someone always leads them, so they list nobody by themselves.
"""

import math

import numpy as np
import pandas as pd

from sysrisk.analyses.overview import settings as rule

# Rank column: (the figure that it ranks, whether the smallest comes first).
RANKED = {
    "srisk_rank": ("srisk", False),
    "centrality_rank": ("centrality", False),
    "distance_rank": ("distance_to_default", True),
}


def harm_column(firms: pd.DataFrame) -> str:
    """ΔCoVaR in money, unless that would leave a firm out."""
    measured = firms["delta_covar"].notna()
    in_money = measured.any() and firms["money_delta_covar"][measured].notna().all()
    return "money_delta_covar" if in_money else "delta_covar"


def ranks(table: pd.DataFrame, harm: str, within: pd.Series | None = None) -> pd.DataFrame:
    """1 is the riskiest, among the rows that share a value of `within`."""
    groups = np.zeros(len(table)) if within is None else within
    return pd.DataFrame(
        {
            name: table[column].groupby(groups).rank(method="min", ascending=ascending)
            for name, (column, ascending) in {"harm_rank": (harm, False), **RANKED}.items()
        }
    )


def classify(firms: pd.DataFrame) -> pd.DataFrame:
    """With ranks, signs, `status` and `disagreement`, and the most worrying firm first."""
    harm = harm_column(firms)
    firms = firms.join(ranks(firms, harm))
    signs = pd.DataFrame(
        {
            "near_default": firms["distance_to_default"] < rule.LEAST_DISTANCE,
            "highly_leveraged": firms["leverage"] > rule.MOST_LEVERAGE,
            "fallen": firms["fall"] >= rule.LARGEST_FALL,
            # The distance is mostly volatility, which must not count twice.
            "volatile": firms["distance_to_default"].isna()
            & (firms["volatility"] > rule.MOST_VOLATILITY),
        }
    )

    def leads(rank: str, column: str) -> pd.Series:
        cut = math.ceil(rule.LEADING_SHARE * firms[rank].count())
        return (firms[rank] <= cut) & (firms[column] > 0)

    def trails(rank: str) -> pd.Series:
        return firms[rank] > firms[rank].count() / 2

    by_covar, by_srisk = leads("harm_rank", harm), leads("srisk_rank", "srisk")
    harmful, central = by_covar | by_srisk, leads("centrality_rank", "centrality")
    count = signs.sum(axis=1)
    status = np.select(
        [count >= 2, (count == 1) & (harmful | central)], [rule.TROUBLE, rule.WATCH], ""
    )
    disputed = (by_covar & trails("srisk_rank")) | (by_srisk & trails("harm_rank"))
    disagreement = np.select(
        [
            (count == 0) & harmful & central,
            (count > 0) & ~harmful & ~central & firms["harm_rank"].notna(),
            (count > 0) & disputed,
        ],
        [rule.IMPORTANT, rule.PERIPHERAL, rule.SPLIT],
        "",
    )
    firms = firms.join(signs).assign(
        signs=count,
        harm_in_money=harm != "delta_covar",
        leads_harm=by_covar,
        leads_srisk=by_srisk,
        central=central,
        status=pd.Series(status, firms.index, str),
        disagreement=pd.Series(disagreement, firms.index, str),
    )
    order = firms.assign(unlisted=status == "", signs=-count, fall=-firms["fall"])
    keys = ["unlisted", "signs", "distance_to_default", "fall"]
    return firms.loc[order.sort_values(keys, kind="stable").index]
