"""The demo's share prices: a market, four segments, a hub's contagion, and firms' own news."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sysrisk.core.arrays import Floats
from sysrisk.dataset.demo.plan import Plan

CALM_GROWTH = 0.12 / 252
SAME_DAY, NEXT_DAY = 0.38, 0.32  # of the hub's own return, to each creditor


@dataclass(frozen=True)
class Market:
    index: pd.Series
    prices: pd.DataFrame
    caps: pd.DataFrame
    turmoil: pd.Series  # 1 in calm times, and the multiple of usual volatility in a crisis


def clustered_noise(random: np.random.Generator, days: int, count: int) -> Floats:
    """GARCH(1,1) with Student-t shocks, of about unit variance."""
    noise: Floats = random.standard_t(4, (days, count)) / np.sqrt(2)
    # Uncapped, one freak draw would sink a sound firm and take over the story.
    noise = noise.clip(-6, 6)
    variance = np.ones(count)
    for day in range(days):
        noise[day] *= np.sqrt(variance)
        variance = 0.05 + 0.06 * noise[day] ** 2 + 0.89 * variance
    return noise


def simulate(plan: Plan, random: np.random.Generator) -> Market:
    dates, firms = plan.dates, plan.firms
    crises = [
        (crisis, (dates >= crisis["start"]) & (dates <= crisis["end"]))
        for crisis in plan.crises.to_dict("records")
    ]
    calm = ~np.any([during for _, during in crises], axis=0)
    peaks = np.ones(len(dates))
    for crisis, during in crises:
        # A first scare, a lull, and the worst about two thirds of the way through.
        shape = np.interp(
            np.linspace(0, 1, during.sum()), [0, 0.15, 0.35, 0.65, 1], [0.2, 0.7, 0.45, 1.4, 0.5]
        )
        peaks[during] += shape * (crisis["volatility"] - 1)
    turmoil = pd.Series(peaks, dates).ewm(halflife=12).mean()
    scale = turmoil.to_numpy()[:, None]

    market = 0.0072 * clustered_noise(random, len(dates), 1)[:, 0] * scale[:, 0]
    segment, names = pd.factorize(firms["segment"])
    shared = 0.0035 * clustered_noise(random, len(dates), len(names))[:, segment] * scale
    own = pd.DataFrame(
        0.0095 * clustered_noise(random, len(dates), len(firms)) * scale**0.6, dates, firms.index
    )
    own[plan.hub] *= 1.15 * scale[:, 0] ** 0.4
    own[[plan.weak, plan.failure]] *= 2.3
    # Each spell is pinned to its planned total, so that luck cannot undo the story.
    own -= own.mean()
    market[calm] += CALM_GROWTH - market[calm].mean()
    for crisis, during in crises:
        market[during] += crisis["fall"] / during.sum() - market[during].mean()
        for firm in (plan.hub, plan.weak):
            own.loc[during, firm] += crisis["hub_fall"] / during.sum() - own[firm][during].mean()
    for firm in (plan.hub, plan.weak):
        own.loc[calm, firm] += 0.3 / calm.sum() - own[firm][calm].mean()
    last_days = dates[dates <= plan.failure_date][-120:]
    own.loc[last_days, plan.failure] -= 0.003 + 0.5 * 0.72 ** np.arange(120)[::-1]

    shared[:, firms.index.isin([plan.giant, plan.hub])] = 0.0
    returns = own + np.outer(market, firms["beta"]) + shared - shared.mean(axis=0)
    contagion = SAME_DAY * own[plan.hub] + NEXT_DAY * own[plan.hub].shift(fill_value=0.0)
    returns[plan.creditors] = returns[plan.creditors].add(contagion, axis=0)
    returns[plan.giant] += 0.04 / 252

    growth = returns.cumsum().apply(np.exp)
    growth.loc[dates > plan.failure_date, plan.failure] = np.nan
    growth.loc[dates < plan.listing_date, plan.late] = np.nan
    growth /= growth.bfill().iloc[0]
    return Market(
        pd.Series(1000 * np.exp(market.cumsum()), dates).round(2),
        (growth * random.uniform(30, 160, len(firms))).round(3),
        (growth * firms["cap"]).round(1),
        turmoil,
    )
