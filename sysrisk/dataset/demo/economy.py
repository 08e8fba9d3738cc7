"""The demo's state variables and macro table, which follow its market."""

import numpy as np
import pandas as pd

from sysrisk.dataset.demo.market import Market


def simulate(market: Market, random: np.random.Generator) -> dict[str, pd.DataFrame]:
    returns = market.index.apply(np.log).diff().fillna(0.0)

    def wander(size: float, halflife: float) -> pd.Series:
        path = pd.Series(random.normal(size=len(returns)), returns.index)
        path.iloc[0] = 0.0
        path = path.ewm(halflife=halflife, adjust=False).mean()
        return size * path / path.std()

    squares = returns**2
    squares.iloc[0] = 0.007**2
    volatility = 100 * (252 * squares.ewm(halflife=12, adjust=False).mean()) ** 0.5
    slump = -100 * returns.ewm(halflife=40, adjust=False).mean()
    stress = market.turmoil - 1
    policy = (3.2 - 3.0 * stress.ewm(halflife=200).mean() + wander(0.45, 300)).clip(lower=0.1)
    states = pd.DataFrame(
        {
            "VOLATILITY": 4 + 0.85 * volatility + 18 * slump.clip(lower=0) + wander(0.8, 5),
            "CREDIT_SPREAD": 1.7 + 0.8 * stress + 2.2 * slump + wander(0.12, 40),
            "FUNDING_SPREAD": 0.3 + 0.45 * stress + 0.5 * slump + wander(0.04, 15),
            "YIELD_SLOPE": 2.6 - 0.5 * policy + wander(0.2, 80),
        }
    ).round(3)

    def monthly(daily: pd.Series) -> pd.Series:
        return daily.resample("ME").last()

    moves = returns.resample("ME").sum()

    def noise(size: float) -> pd.Series:
        return pd.Series(random.normal(0, size, len(moves)), moves.index)

    cycle = (moves - moves.mean()).ewm(halflife=2).mean() * 0.6 + noise(0.008)
    world = noise(0.03)
    macro = pd.DataFrame(
        {
            "CREDIT_SPREAD": monthly(states["CREDIT_SPREAD"]),
            "HOUSE_PRICES": 100 * (0.003 + 0.5 * cycle + noise(0.004)).cumsum().apply(np.exp),
            "PRODUCTION": 100 * (0.001 + 0.45 * cycle + noise(0.005)).cumsum().apply(np.exp),
            "UNEMPLOYMENT": 6.5 + (noise(0.07) - 7 * (cycle - cycle.mean())).cumsum(),
            "POLICY_RATE": monthly(policy),
            "OIL": 70 * (0.35 * moves + 1.6 * world + noise(0.03)).cumsum().apply(np.exp),
            "CURRENCY": 100 * (0.1 * moves + 0.45 * world + noise(0.009)).cumsum().apply(np.exp),
        }
    ).round(3)
    changes = ("CREDIT_SPREAD", "UNEMPLOYMENT", "POLICY_RATE")
    kinds = pd.DataFrame(
        {name: "change" if name in changes else "price" for name in macro}, ["kind"]
    )
    return {"states": states, "macro": pd.concat([kinds, macro]).rename_axis("date")}
