"""The user's rules for reading files, in a form that also fits next month's files."""

import codecs
import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, fields, replace
from fnmatch import fnmatchcase
from functools import cached_property
from pathlib import Path
from typing import Any

from sysrisk.core import stored
from sysrisk.core.errors import InputError
from sysrisk.core.words import suggest
from sysrisk.dataset.reading.dates import ORDERS
from sysrisk.dataset.reading.numbers import MARKS
from sysrisk.dataset.reading.vocabulary import COLUMN_WORDS, without_dates
from sysrisk.dataset.roles import BALANCE_FIELDS, FIRM_FIELDS, FRED_CODES, KINDS, ROLES, UNITS

FORMAT_VERSION = 1
IGNORE = "ignore"
# A column can be assigned to label the rows, as well as to hold values.
LABELS = tuple(dict.fromkeys([*COLUMN_WORDS, *FIRM_FIELDS]))
CHOICES = {
    "role": (*ROLES, *BALANCE_FIELDS, *LABELS, IGNORE),
    "kind": (*KINDS, *FRED_CODES),
    "unit": tuple(UNITS),
    "dates": ORDERS,
    "decimal": tuple(MARKS),
}


@dataclass(frozen=True)
class Rule:
    """With no `file` it holds for every file, and with no `column` for the whole of a file."""

    file: str = ""
    column: str = ""
    role: str = ""
    kind: str = ""
    unit: str = ""
    name: str = ""
    dates: str = ""
    decimal: str = ""
    encoding: str = ""

    def __post_init__(self) -> None:
        for item in fields(self):
            if not isinstance(value := getattr(self, item.name), str):
                raise InputError(f"The mapping's {item.name} must be text, not {value!r}.")
            if value and value not in CHOICES.get(item.name, (value,)):
                what = {"dates": "an order of dates", "decimal": "a decimal mark"}
                raise InputError(
                    f'"{value}" is not {what.get(item.name, f"a {item.name}")}. '
                    f"{suggest(value, CHOICES[item.name])}"
                )
        if not self.column and self.role in LABELS:
            raise InputError(f'"{self.role}" can be given to a column, but not to a whole file.')
        try:
            if self.encoding:
                codecs.lookup(self.encoding)
                "".encode(self.encoding)
        except (LookupError, ValueError):
            raise InputError(f'"{self.encoding}" is not an encoding, such as cp1252.') from None

    @property
    def said(self) -> dict[str, str]:
        return {k: v for k, v in asdict(self).items() if v and k not in ("file", "column")}

    def names_file(self, source: str) -> bool:
        """Whether the rule fits this file, ignoring its folder and dates. * is a wildcard."""
        book = source.partition(", sheet ")[0]
        names = [name for whole in (source, book) for name in (whole, whole.rpartition("/")[2])]
        if self.role == IGNORE and not self.column:
            # To ignore 2019's file is not to ignore 2020's.
            return any(name == self.file or fnmatchcase(name, self.file) for name in names)
        wanted = without_dates(self.file).replace("[", "[[]")
        return any(fnmatchcase(without_dates(name), wanted) for name in names)


@dataclass(frozen=True)
class Rules:
    """Of two rules on the same thing, the later wins."""

    rules: tuple[Rule, ...] = ()

    def __add__(self, other: "Rules") -> "Rules":
        merged: dict[tuple[str, str], Rule] = {}
        for rule in (*self.rules, *other.rules):
            earlier = merged.pop((rule.file, rule.column), rule)
            merged[rule.file, rule.column] = replace(earlier, **rule.said)
        return Rules(tuple(merged.values()))

    def changed(self, file: str, column: str, **said: str) -> "Rules":
        """With these entries set, or taken back where they are empty."""
        same = [rule for rule in self.rules if (rule.file, rule.column) == (file, column)]
        rule = replace(same[0] if same else Rule(file, column), **said)
        others = [other for other in self.rules if other not in same]
        return Rules((*others, rule) if rule.said else tuple(others))

    def of_file(self, source: str) -> "Rules":
        return Rules(tuple(r for r in self.rules if not r.file or r.names_file(source)))

    @cached_property
    def by_column(self) -> dict[str, Rule]:
        found: dict[str, Rule] = {}
        for rule in sorted(self.rules, key=lambda rule: bool(rule.file)):
            key = rule.column.casefold()
            found[key] = replace(found.get(key, rule), **rule.said)
        return found

    def on(self, *columns: str) -> Rule:
        """The rules on these columns as one, the last winning. "" stands for the whole file."""
        found = [self.by_column[c.casefold()] for c in columns if c.casefold() in self.by_column]
        said = {key: value for rule in found for key, value in rule.said.items()}
        return Rule(column=columns[-1] or "*", **said) if said else NOTHING

    def as_json(self) -> dict[str, Any]:
        rules = [{k: v for k, v in asdict(rule).items() if v} for rule in self.rules]
        return {"format_version": FORMAT_VERSION, "rules": rules}

    @classmethod
    def from_json(cls, content: Mapping[str, Any], source: str) -> "Rules":
        stored.check_version(content, FORMAT_VERSION, source)
        if not isinstance(rules := content.get("rules"), list):
            raise InputError(f'{source}: a mapping needs a list of "rules".')
        return cls.from_entries(rules, source)

    @classmethod
    def from_entries(cls, entries: Iterable[Any], source: str) -> "Rules":
        known, rules = [item.name for item in fields(Rule)], []
        for number, entry in enumerate(entries, start=1):
            try:
                if not isinstance(entry, Mapping):
                    raise InputError('a rule looks like {"column": "VIX", "role": "states"}.')
                for key in entry.keys() - known:
                    raise InputError(f'"{key}" is not part of a rule. {suggest(str(key), known)}')
                rules.append(Rule(**entry))
            except InputError as error:
                raise InputError(f"{source}, rule {number}: {error}") from None
        return cls(tuple(rules))

    @classmethod
    def read(cls, path: Path) -> "Rules":
        return cls.from_json(stored.read_json(path), path.name)

    def text(self) -> str:
        return json.dumps(self.as_json(), indent=2, ensure_ascii=False) + "\n"


NOTHING = Rule()
