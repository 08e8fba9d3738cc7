"""Settings, declared once for Python, the command line, the address and the cache key.

Nothing heavy is imported here, so that `sysrisk --help` answers at once.
"""

import datetime as dt
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar, Literal, Self

from sysrisk.core.errors import InputError
from sysrisk.core.words import listing, shortened, split_names

# Every pair of them is compared.
MOST_DAYS = 250


@dataclass(frozen=True, kw_only=True)
class Setting:
    """A default, a label and help. `parse` takes a Python value or its text."""

    label: str
    help: str
    default: Any = None
    # For one whose flag is given once for each value: that flag, and a word for the value.
    repeated_as: ClassVar[tuple[str, str] | None] = None

    def accepts(self) -> Any:
        """The type that Python's callers see."""
        return str

    def parse(self, value: Any) -> Any:
        raise NotImplementedError

    def field(self) -> Any:
        return field(default=self.default, metadata={"setting": self})


@dataclass(frozen=True, kw_only=True)
class Choice(Setting):
    options: Mapping[str, str]  # value: label

    def accepts(self) -> Any:
        return Literal[*self.options]

    def parse(self, value: Any) -> str:
        text = str(value).strip().lower().replace("_", "-")
        if text not in self.options:
            raise ValueError(f"is not one of {listing(self.options)}")
        return text


@dataclass(frozen=True, kw_only=True)
class Number(Setting):
    low: float
    high: float
    whole: bool = False
    words: tuple[str, ...] = ()  # accepted in place of a number

    def accepts(self) -> Any:
        number: Any = int if self.whole else float
        return number | Literal[*self.words] if self.words else number

    def parse(self, value: Any) -> Any:
        if isinstance(value, str) and value.strip().lower() in self.words:
            return value.strip().lower()
        try:
            number = float(value)
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        if not self.low <= number <= self.high or (self.whole and number % 1):
            kind = "a whole number" if self.whole else "a number"
            other = "".join(f', or "{word}"' for word in self.words)
            raise ValueError(f"is not {kind} from {self.low:g} to {self.high:g}{other}")
        return int(number) if self.whole else number


@dataclass(frozen=True, kw_only=True)
class Quantile(Number):
    def parse(self, value: Any) -> float:
        """A confidence level such as 0.95 means the tail probability 0.05."""
        number: float = super().parse(value)
        if number == 0.5:
            raise ValueError("is the median, which is no tail")
        return round(1 - number, 12) if number > 0.5 else number


@dataclass(frozen=True, kw_only=True)
class Name(Setting):
    def parse(self, value: Any) -> str:
        return str(value).strip()


@dataclass(frozen=True, kw_only=True)
class Names(Setting):
    def accepts(self) -> Any:
        return str | Iterable[str]

    def parse(self, value: Any) -> tuple[str, ...]:
        if isinstance(value, str):
            value = () if value.strip().lower() == "none" else split_names(value)
        return tuple(dict.fromkeys(map(str, value)))


@dataclass(frozen=True, kw_only=True)
class Day(Setting):
    """Held as ISO text."""

    def accepts(self) -> Any:
        return str | dt.date

    def parse(self, value: Any) -> str:
        return _iso(value)


@dataclass(frozen=True, kw_only=True)
class Days(Setting):
    def accepts(self) -> Any:
        return str | dt.date | Iterable[str | dt.date]

    def parse(self, value: Any) -> tuple[str, ...]:
        days = split_names(value) if isinstance(value, str) else value
        days = sorted(set(map(_iso, [days] if isinstance(days, dt.date) else days)))
        if len(days) > MOST_DAYS:
            raise ValueError(f"has {len(days):,} dates. Give up to {MOST_DAYS}")
        return tuple(days)


def _iso(value: Any) -> str:
    try:
        day = value if isinstance(value, dt.date) else dt.date.fromisoformat(str(value).strip())
        if 1800 <= day.year <= 2200:
            return f"{day:%Y-%m-%d}"
    except ValueError:
        pass
    raise ValueError("is not a date written like 2008-09-12")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Base of every analysis's settings: checked and normalised when made, frozen after."""

    def __post_init__(self) -> None:
        for name, setting in self.declared().items():
            value = getattr(self, name)
            try:
                parsed = setting.default if value is None else setting.parse(value)
            except InputError:
                raise
            except (TypeError, ValueError) as error:
                called = name if setting.label.lower() == name else f"{setting.label} ({name})"
                given = ", ".join(map(str, value)) if isinstance(value, list | tuple) else value
                reason = "is neither text nor a list" if isinstance(error, TypeError) else error
                raise InputError(f'{called}: "{shortened(given)}" {reason}.') from None
            object.__setattr__(self, name, parsed)

    @classmethod
    def declared(cls) -> dict[str, Setting]:
        return {item.name: item.metadata["setting"] for item in fields(cls)}

    @classmethod
    def taken_from(cls, other: "Settings") -> Self:
        """With whichever of its settings `other` has too."""
        return cls(**{k: v for k, v in other.options().items() if k in cls.declared()})

    def resolved(self) -> Self:
        """With whatever they name outside themselves read in, so that they can key a cache."""
        return self

    def options(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.declared()}


def as_text(value: Any) -> str:
    """The text that `Setting.parse` reads back as `value`."""
    if value is None:
        return ""
    if isinstance(value, tuple):
        quoted = ('"' + v.replace('"', '""') + '"' if set(v) & set(',"') else v for v in value)
        return ",".join(quoted) or "none"
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


FREQUENCY = Choice(
    label="Frequency",
    help="Length of one return. Default: weekly for ΔCoVaR and daily for networks, or the "
    "data's own if that is coarser.",
    options={"daily": "Daily", "weekly": "Weekly", "monthly": "Monthly"},
)
QUANTILE = Quantile(
    label="Tail probability",
    help="How rare distress is. 0.95 and 0.99 mean 0.05 and 0.01.",
    default=0.05,
    low=0.001,
    high=0.999,
)
STATES = Names(
    label="State variables",
    help='Market conditions, lagged one period; "none" for no conditioning. Default: all in the '
    "data, or else the system's return and volatility.",
)
SYSTEM = Name(
    label="System",
    help="A column of the index table to stand for the system. Default: the selected firms, "
    "weighted by the previous period's market cap.",
)
RETURNS = Choice(
    label="Returns",
    help="Log or simple returns. A returns file is taken to be of this kind.",
    default="log",
    options={"log": "Log", "simple": "Simple"},
)
WINDOW = Number(
    label="Window",
    help='Returns in each window, or "all" for the whole range. Default: 252 daily, 104 weekly, '
    "60 monthly.",
    low=20,
    high=100_000,
    whole=True,
    words=("all",),
)
STEP = Number(
    label="Step",
    help="Periods between the windows of a history; months, for given links. Default: one at each "
    "month's end.",
    low=1,
    high=100_000,
    whole=True,
)
SEED = Number(
    label="Seed", help="Of the random draws.", default=0, low=0, high=2**32 - 1, whole=True
)
WORKERS = Number(
    label="Workers", help="Threads to use. Default: every core.", low=1, high=1024, whole=True
)
