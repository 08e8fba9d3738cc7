"""The simulated banking system, generated from `data/demo.toml`."""

import numpy as np
import pandas as pd

from sysrisk.dataset.demo import books, economy, market
from sysrisk.dataset.demo.plan import read_plan


def simulate() -> dict[str, pd.DataFrame]:
    """A frame for every role, shaped as a user would supply it."""
    plan = read_plan()
    # A stream each, so that changing one part leaves the others as they were.
    for_market, for_economy, for_books = np.random.default_rng(plan.seed).spawn(3)
    simulated = market.simulate(plan, for_market)
    register = plan.firms[["name", "segment"]].assign(flag="", exit_reason="")
    register.loc[plan.firms["cap"].nlargest(5).index, "flag"] = "Systemic"
    register.loc[plan.failure, "exit_reason"] = "failure"
    return {
        "prices": simulated.prices,
        "caps": simulated.caps,
        "index": simulated.index.to_frame("MARKET"),
        "firms": register,
        "crises": plan.crises[["name", "start", "end"]],
        **economy.simulate(simulated, for_economy),
        **books.simulate(plan, simulated, for_books),
    }
