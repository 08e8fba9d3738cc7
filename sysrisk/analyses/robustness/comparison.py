"""The methods' estimates side by side. `column` is ΔCoVaR in percent or in money."""

from dataclasses import asdict, fields
from itertools import combinations

import pandas as pd

from sysrisk.analyses.covar.sample import Sample
from sysrisk.analyses.robustness.screening import describe
from sysrisk.core.ranking import Agreement, agreement

WHOLE = "Whole range"
ALL, TOP = "all", 20
MEANS = ["var", "covar", "delta_covar", "money_delta_covar"]


def _ranks(table: pd.DataFrame, column: str, *groups: str) -> pd.Series:
    return table.groupby(list(groups))[column].rank(method="min", ascending=False)


def by_firm(series: pd.DataFrame, column: str) -> pd.DataFrame:
    groups = series.groupby(["method", "firm"], sort=False)
    table = groups[MEANS].mean().assign(std_over_time=groups[column].std()).reset_index()
    return table.assign(rank=_ranks(table, column, "method"))


def consensus(firms: pd.DataFrame, column: str, flags: pd.Series) -> pd.DataFrame:
    """By mean rank. `spread` is the range of the methods' means over their mean."""
    groups = firms.dropna(subset="rank").groupby("firm", sort=False)
    table = pd.DataFrame(groups["rank"].agg(mean_rank="mean", best_rank="min", worst_rank="max"))
    means = groups[column].agg(mean="mean", lowest="min", highest="max")
    spread = (means["highest"] - means["lowest"]) / means["mean"].abs()
    table = table.join(means).assign(spread=spread, flag=flags)
    table.insert(0, "rank", table["mean_rank"].rank(method="min"))
    return table.sort_values(["rank", "mean"], ascending=[True, False])


def rankings(
    series: pd.DataFrame, column: str, crises: pd.DataFrame | None, flags: pd.Series
) -> pd.DataFrame:
    """Means over the whole range, each crisis and each year, from the one fit."""
    dates = series["date"]
    periods = [(WHOLE, series)]
    for crisis in [] if crises is None else crises.to_dict("records"):
        periods.append((crisis["name"], series[dates.between(crisis["start"], crisis["end"])]))
    periods += [(str(year), rows) for year, rows in series.groupby(dates.dt.year)]
    tables = []
    for period, rows in periods:
        table = rows.groupby(["method", "firm"], sort=False)[column].mean().dropna().reset_index()
        table.insert(0, "period", period)
        tables.append(table.assign(rank=_ranks(table, column, "method")))
    table = pd.concat(tables, ignore_index=True).rename(columns={column: "mean"})
    return table.assign(flag=table["firm"].map(flags))


def sizes(sample: Sample) -> pd.Series:
    """Each firm's last market cap, largest first. Empty unless all have one."""
    last = sample.caps.ffill().iloc[-1].sort_values(ascending=False)
    return last if last.notna().all() else last[:0]


def agreements(firms: pd.DataFrame, column: str, order: pd.Index, seed: int) -> pd.DataFrame:
    """Between every two methods' rankings: of all firms, and of the first 20 in `order`."""
    means = firms.pivot(index="firm", columns="method", values=column)
    groups = {ALL: means, **({f"top {TOP}": means.loc[order[:TOP]]} if len(order) > TOP else {})}
    rows = [
        {"among": among, "method": a, "other": b}
        | asdict(agreement(table[a].to_numpy(), table[b].to_numpy(), seed))
        for among, table in groups.items()
        for a, b in combinations(firms["method"].unique(), 2)
    ]
    figures = [item.name for item in fields(Agreement)]
    return pd.DataFrame(rows, columns=["among", "method", "other", *figures])


def series_correlations(series: pd.DataFrame, column: str) -> pd.DataFrame:
    """Pearson's, for each firm and two methods. A series that is constant has none."""
    rows = []
    for firm, own in series.groupby("firm", sort=False):
        table = own.pivot(index="date", columns="method", values=column)
        table = table.loc[:, table.std() > 1e-12 * table.abs().max()]
        found, varying = table.corr(), [m for m in own["method"].unique() if m in table]
        rows += [(firm, a, b, found.at[a, b]) for a, b in combinations(varying, 2)]
    return pd.DataFrame(rows, columns=["firm", "method", "other", "pearson"])


def losses(sample: Sample) -> pd.DataFrame:
    """Statistics of the losses of all firms, the largest and smallest, and the system."""
    order = sizes(sample).index
    groups = {"All firms": sample.returns}
    if count := len(order) // 3:
        groups["Largest third"] = sample.returns[order[:count]]
        groups["Smallest third"] = sample.returns[order[-count:]]
    pooled = {name: pd.Series(table.to_numpy().ravel()) for name, table in groups.items()}
    pooled["System"] = sample.system.reset_index(drop=True)
    return describe(-pd.DataFrame(pooled)).rename_axis("group")
