"""The public form of a function: typed options, help for each, and a frame accepted as data."""

import inspect
import textwrap
from collections.abc import Callable
from functools import update_wrapper
from inspect import Parameter
from typing import Any

import pandas as pd

from sysrisk.core.settings import WORKERS, Settings
from sysrisk.core.words import suggesting_options
from sysrisk.dataset.dataset import Dataset
from sysrisk.dataset.loading import as_dataset

# What an analysis may take besides its settings, since it changes no figure.
HOW = {"history": "With False, only the as-of date is computed.", "workers": WORKERS.help}
EXAMPLE_DATA = """>>> import sysrisk
>>> data = sysrisk.load("demo").select(segments="Large banks", end="2016-12-30")
"""


def published(function: Callable[..., Any]) -> Callable[..., Any]:
    """A parameter `settings` gives way to a keyword for each setting that its class declares."""
    own = inspect.signature(function)
    parameters = dict(own.parameters)
    kind = parameters.pop("settings").annotation if "settings" in parameters else Settings
    declared = kind.declared()
    if "data" in parameters:
        parameters["data"] = parameters["data"].replace(annotation=Dataset | pd.DataFrame)
    for name, setting in declared.items():
        accepted = setting.accepts() if setting.default is not None else setting.accepts() | None
        parameters[name] = Parameter(
            name, Parameter.KEYWORD_ONLY, default=setting.default, annotation=accepted
        )
    signature = own.replace(parameters=list(parameters.values()))

    def public(*placed: Any, **named: Any) -> Any:
        given = signature.bind(*placed, **named)
        options = {name: given.arguments.pop(name) for name in declared if name in named}
        settings = {"settings": kind(**options)} if declared else {}
        if "data" in given.arguments:
            given.arguments["data"] = as_dataset(given.arguments["data"])
        return function(*given.args, **given.kwargs, **settings)

    helps = {name: setting.help for name, setting in declared.items()}
    helps |= {name: text for name, text in HOW.items() if name in parameters}
    wrapper: Any = update_wrapper(public, function)
    wrapper.__module__, wrapper.__signature__ = "sysrisk", signature
    wrapper.__annotations__ = {name: each.annotation for name, each in parameters.items()}
    wrapper.__annotations__["return"] = own.return_annotation
    wrapper.__doc__ = _docstring(function, helps)
    return suggesting_options(public)


def _docstring(function: Callable[..., Any], helps: dict[str, str]) -> str:
    about, prompt, example = str(inspect.getdoc(function)).partition(">>>")
    options = "".join(
        f"{name}\n{textwrap.fill(text, 96, initial_indent='    ', subsequent_indent='    ')}\n"
        for name, text in helps.items()
    )
    heading = "Options\n-------\n" * bool(options)
    parts = [about, heading + options, f"Example\n-------\n{EXAMPLE_DATA}{prompt}{example}"]
    return "\n\n".join(part.strip() for part in parts if part)
