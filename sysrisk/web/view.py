"""What an address asks for. The address is the only state that a page has."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar
from urllib.parse import parse_qsl

from sysrisk.core.errors import InputError
from sysrisk.core.notes import Kind, Note
from sysrisk.core.settings import Settings
from sysrisk.core.words import listing, split_names
from sysrisk.dataset.dataset import Dataset
from sysrisk.present.charts.style import Palette
from sysrisk.web.library import Library

Chosen = TypeVar("Chosen", bound=Settings)


@dataclass(frozen=True)
class View:
    library: Library
    query: str

    @cached_property
    def everything(self) -> Dataset:
        """The data set, before any selection."""
        return self.library.get(self.get("data"))

    @property
    def data_name(self) -> str:
        """As the sidebar shows it."""
        return self.library.options().get(self.get("data") or "") or self.everything.name

    @cached_property
    def _values(self) -> dict[str, str]:
        return dict(parse_qsl(self.query.removeprefix("?"), keep_blank_values=True))

    def get(self, name: str) -> str | None:
        return self._values.get(name) or None

    def names(self, name: str) -> tuple[str, ...] | None:
        """None when the address is silent, and empty when it says that none is chosen."""
        return split_names(self._values[name]) if name in self._values else None

    @cached_property
    def timeline(self) -> Dataset:
        """The selection without its as-of date."""
        return self.everything.select(
            segments=self.names("segments"), firms=self.names("firms"), start=self.get("start")
        )

    @cached_property
    def data(self) -> Dataset:
        return self.timeline.select(end=self.get("end"))

    @cached_property
    def palette(self) -> Palette:
        return Palette(self.everything.firms)

    def settings(self, kind: type[Chosen], /, **defaults: object) -> Chosen:
        given = {name: value for name in kind.declared() if (value := self.get(name)) is not None}
        return kind(**(defaults | given))

    def choice(self, name: str, options: Collection[str]) -> str:
        """One of `options`; the first where the address is silent."""
        value = self.get(name) or next(iter(options))
        if value not in options:
            raise InputError(f'{name}: "{value}" is not one of {listing(options, 12)}.')
        return value

    @property
    def focus(self) -> str | None:
        return self.get("focus") if self.get("focus") in self.timeline.firms.index else None

    def highlighted(self, present: Iterable[Any], otherwise: Iterable[Any]) -> list[str]:
        known = set(present)
        return [f for f in self.names("highlight") or () if f in known] or list(map(str, otherwise))

    def not_highlighted(self, shown: list[str]) -> list[Note]:
        missing = [firm for firm in self.names("highlight") or () if firm not in shown]
        text = f"Not highlighted, having no result in this selection: {listing(missing)}."
        return [Note(Kind.NO_EFFECT, text, missing)] if missing else []
