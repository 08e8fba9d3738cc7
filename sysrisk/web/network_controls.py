"""The controls that choose a network, on the Network and Risk score pages."""

from typing import Any

from sysrisk.dataset.calendar import offered_frequencies
from sysrisk.dataset.states import available_states
from sysrisk.network.settings import NetworkSettings
from sysrisk.web import controls
from sysrisk.web.view import View


def estimation(view: View) -> list[Any]:
    """A control for each setting of an estimated network."""
    frequencies = offered_frequencies(view.everything.dates)
    options: dict[str, dict[str, Any]] = {
        "frequency": {"default": frequencies[0], "only": frequencies},
        "window": {"placeholder": "252 daily, 104 weekly, 60 monthly"},
        "level": {},
        "quantile": {},
        "penalty": {"placeholder": "0.0005 on daily data"},
        "cap": {},
        "states": {"only": available_states(view.everything), "placeholder": "All"},
    }
    return [
        controls.setting(view, NetworkSettings, name, **given) for name, given in options.items()
    ]


def hidden_fields(
    settings: NetworkSettings, also: tuple[str, ...] = (), but: tuple[str, ...] = ()
) -> str:
    """The settings that have no effect on this kind of network, for the style sheet to hide."""
    used = {
        "tail": ("frequency", "window", "quantile", "penalty", "cap", "states", "tail_links"),
        "granger": ("frequency", "window", "level"),
    }.get(str(settings.kind), ())
    every = ("frequency", "window", "level", "quantile", "penalty", "cap", "states", "tail_links")
    return " ".join(name for name in every if name in but or name not in (*used, *also))


def describe(settings: NetworkSettings) -> str:
    window = "the whole range of" if settings.window == "all" else f"the last {settings.window}"
    returns = f"{window} {settings.frequency} returns"
    return {
        "tail": f"Tail-risk links at the {100 * settings.quantile:g}% quantile, from {returns}",
        "granger": f"Granger links with p below {settings.level:g}, from {returns}",
        "links": "The links given in the data",
        "exposures": "The exposures given in the data, from borrower to lender",
    }[str(settings.kind)]
