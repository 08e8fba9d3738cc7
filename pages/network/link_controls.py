"""The controls that choose a network, on the Network and Risk score pages."""

from functools import lru_cache, partial
from typing import Any

import pandas as pd

from sysrisk.analyses.network.graph import Network
from sysrisk.analyses.network.kinds import build_network
from sysrisk.analyses.network.settings import LinkSettings
from sysrisk.core.errors import InputError
from sysrisk.dataset.calendar import offered_frequencies
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.states import available_states
from sysrisk.web import controls
from sysrisk.web.view import View

_ESTIMATED = ("frequency", "window", "draws", "sure")
# The controls that only some kinds of network use. The style sheet lists them too.
USED_BY = {
    "tail": (*_ESTIMATED, "quantile", "penalty", "cap", "states", "tail_links"),
    "granger": (*_ESTIMATED, "level", "lags", "errors", "correction"),
    "spillover": (*_ESTIMATED, "lags", "forecast_steps"),
    "loans": ("maturity",),
}


@lru_cache(maxsize=16)
def prepared(timeline: Dataset, settings: LinkSettings) -> Network:
    """The same for every as-of date, so that a step through time need not prepare it again."""
    return build_network(timeline, settings)


def compared_date(view: View, settings: LinkSettings) -> str:
    """The address's, or else the month's end a year earlier, or the first there is."""
    if given := view.get("compare"):
        return given
    dates, as_of = prepared(view.timeline, settings).dates(), view.data.as_of
    if as_of is None or not len(dates := dates[dates < as_of.replace(day=1)]):
        raise InputError("There is no earlier month to compare with.")
    earlier = dates[dates <= as_of - pd.DateOffset(years=1) + pd.offsets.MonthEnd(0)]
    return f"{earlier[-1] if len(earlier) else dates[0]:%Y-%m-%d}"


def estimation(view: View) -> dict[str, Any]:
    """A control for each setting that makes a graph."""
    frequencies = offered_frequencies(view.everything.dates)
    setting = partial(controls.setting, view, LinkSettings)
    return {
        "frequency": setting("frequency", frequencies[0], frequencies),
        "window": setting("window", placeholder='252 days, or "all"'),
        "quantile": setting("quantile"),
        "penalty": setting("penalty", placeholder='0.0005 daily, "cv" or "gacv"'),
        "cap": setting("cap"),
        "states": setting("states", only=available_states(view.everything), placeholder="All"),
        "level": setting("level"),
        "lags": setting("lags", placeholder="Automatic"),
        **{
            name: setting(name)
            for name in ("errors", "correction", "forecast_steps", "maturity", "centrality")
        },
    }


def hidden_fields(
    settings: LinkSettings, also: tuple[str, ...] = (), but: tuple[str, ...] = ()
) -> str:
    """The settings that have no effect on this kind of network, for the style sheet to hide."""
    used = {*USED_BY.get(str(settings.kind), ()), *also} - {*but}
    return " ".join(sorted({name for names in USED_BY.values() for name in names} - used))


def describe(settings: LinkSettings) -> str:
    window = "the whole range of" if settings.window == "all" else f"the last {settings.window}"
    returns = f"{window} {settings.frequency} returns"
    test = "p" if settings.correction == "none" else "a false discovery rate"
    return {
        "tail": f"Tail-risk links at the {100 * settings.quantile:g}% quantile, from {returns}",
        "granger": f"Granger links with {test} below {settings.level:g}, from {returns}",
        "spillover": f"Shares of {settings.forecast_steps}-step forecast variance, from {returns}",
        "links": "The links given in the data",
        "exposures": "The exposures given in the data, from borrower to lender",
        "loans": "Loans shared in the quarter",
    }[str(settings.kind)]
