"""Small pieces of the sentences shown to users."""

import csv
import difflib
import inspect
import re
from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, TypeVar, cast

from sysrisk.core.errors import InputError, WrongArgument

Function = TypeVar("Function", bound=Callable[..., Any])


def listing(names: Iterable[object], most: int = 8) -> str:
    """'A, B and C', shortened to 'A, B and 12 more' past `most`."""
    items = [str(name) for name in names]
    if len(items) > most + 1:
        items = [*items[:most], f"{len(items) - most} more"]
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} and {items[-1]}"


def shortened(value: object, most: int = 200) -> str:
    """For quoting what was given, which may be of any length."""
    text = str(value)
    return text if len(text) <= most else f"{text[:most]}…"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def time_left(seconds: float) -> str:
    """Rounded, since an estimate is no better than that."""
    if seconds < 55:
        return f"about {counted(max(5, 5 * round(seconds / 5)), 'second')} left"
    if seconds < 5400:
        return f"about {counted(round(seconds / 60), 'minute')} left"
    return f"about {seconds / 3600:.1f} hours left"


def suggest(wrong: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, or else lists them."""
    by_case = {name.casefold(): name for name in known}
    if close := difflib.get_close_matches(wrong.casefold(), by_case, n=1, cutoff=0.7):
        return f'Did you mean "{by_case[close[0]]}"?'
    return f"Known: {listing(by_case.values(), 12)}." if by_case else "There are none."


def suggesting_options(function: Function) -> Function:
    """A misspelt keyword is answered with the nearest right one."""
    known = inspect.signature(function).parameters
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in known.values()):
        return function

    @wraps(function)
    def checked(*placed: Any, **named: Any) -> Any:
        for name in (name for name in named if name not in known):
            others = suggest(name, (each for each in known if each != "self"))
            raise WrongArgument(f'"{name}" is not a setting of {function.__name__}. {others}')
        return function(*placed, **named)

    return cast(Function, checked)


def split_names(text: str) -> tuple[str, ...]:
    """A comma-separated list; a name that holds a comma goes in double quotes."""
    try:
        rows = list(csv.reader(text.splitlines(), skipinitialspace=True))
    except csv.Error:
        raise InputError(f'"{shortened(text)}" holds a name that is far too long.') from None
    return tuple(name.strip() for row in rows for name in row if name.strip())


def without_flags(message: str) -> str:
    """For a page, which has controls where the command line has options."""
    return re.sub(r' \(--[a-z][^)]*\)|, as in --column "[^"]*"', "", message)
