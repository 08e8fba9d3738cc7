"""Finding Adrian and Brunnermeier's seven state variables in the data, by their usual names."""

import re

import pandas as pd

from sysrisk.analyses.covar.sample import Sample
from sysrisk.core.errors import InputError
from sysrisk.dataset.states import DERIVED, available_states, lagged_states, other_states
from sysrisk.dataset.windows import COVERAGE

MARKET = "market return"
# The patterns of each, best first, in lower case and without punctuation.
NAMES = {
    "change in the short rate": "t.?bill tb3ms|dtb3 3.?m.?tcm (short|policy).rate ^ffr$ fedfunds",
    "change in the yield slope": "yield.(spread|slope) term.spread ^t10y ^yield$ ^slope$",
    "liquidity spread": "^ted liquidity.spread funding.spread compapff",
    "change in the credit spread": "credit.spread ^credit$ baa10y baaffm",
    MARKET: "gspc ^sp500$ ^market(.return)?$",
    "real estate return": "resi.exc real.estate ^reit ^iyr$ house.price",
    "equity volatility": "vix vxo vstoxx ^(equity.|market.)?volatility$ ^system.volatility$",
}
LEAST = 5


def standard_states(sample: Sample, system: str | None) -> tuple[pd.DataFrame, dict[str, str]]:
    """Those found, lagged and on the sample's dates; and what each stands for."""
    data = sample.panel.data
    spelt = {
        name: re.sub(r"[\W_]+", " ", name.lower()).strip()
        for name in (*available_states(data), *other_states(data))
    }
    columns, roles = {}, {}
    for role, patterns in NAMES.items():
        found = [n for p in patterns.split() for n in spelt if re.search(p, spelt[n])]
        if role == MARKET:
            index = data.table("index")
            found = [*([] if index is None else index.columns[:1]), *found, DERIVED[0]]
        for name in found:
            if name not in roles and (values := _lagged(sample, name, system)) is not None:
                # Data hold spreads and rates as levels or as changes, and seldom say which.
                if role.startswith("change") and values.diff().std() < values.std():
                    name, values = f"change in {name}", values.diff()
                columns[name], roles[name] = values[sample.dates], role
                break
    return pd.DataFrame(columns, sample.dates), roles


def _lagged(sample: Sample, name: str, system: str | None) -> pd.Series | None:
    """None if it is too slow for the sample, or lacks many of its dates."""
    try:
        values = lagged_states(sample.panel, (name,), system)[name]
    except InputError:
        return None
    return values if values[sample.dates].notna().mean() >= COVERAGE else None
