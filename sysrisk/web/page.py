"""What a folder in `pages/` declares: its `page`, and a `tab` in each of its tabs' files."""

import importlib.util
import sys
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from dash import Dash
from flask import Blueprint

from sysrisk.core import resources
from sysrisk.present import export
from sysrisk.web.cards import Card
from sysrisk.web.jobs import Jobs
from sysrisk.web.library import Library
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

Compute = Callable[[Task], Any]
Source = Callable[[View, Compute], Any]


def computed(task: Callable[[View], Task]) -> Source:
    return lambda view, compute: compute(task(view))


@dataclass(frozen=True)
class File:
    label: str
    content: Callable[[View, Compute], bytes]


def csv_of(label: str, source: Source, table: str) -> File:
    def content(view: View, compute: Compute) -> bytes:
        result = source(view, compute)
        return export.csv_file(result.tables[table], result.simulated)

    return File(f"{label} (CSV)", content)


class Tab:
    """What a page shows at one time. `name` is its `view` in the address, and one that is `listed`
    has a link of its own in the navigation. `connect` adds any callbacks of its own.

    Download offers the result of its first section, or else of `source`: as a workbook, and each
    of `tables` under its label.
    """

    def __init__(
        self,
        content: Card[Any],
        name: str = "",
        title: str = "",
        *,
        source: Source | None = None,
        tables: dict[str, str] | None = None,
        connect: Callable[[Dash], None] = lambda _: None,
        listed: bool = False,
    ) -> None:
        self.name, self.title, self.listed, self.connect = name, title, listed, connect
        self.layout = content.frame
        names = {section.name for section in content.sections}
        for stray in (each for each in content.drawings if each.section not in names):
            raise KeyError(f"No section of this tab draws {stray.outputs}")
        self.sections = [
            replace(each, drawings=tuple(d for d in content.drawings if d.section == each.name))
            for each in content.sections
        ]
        self.files: dict[str, File] = {}
        if self.sections:
            result = source or computed(self.sections[0].refined or self.sections[0].task)
            whole = "All tables and settings (XLSX)"
            self.files[""] = File(whole, lambda *asked: export.workbook_of(result(*asked)))
            self.files |= {t: csv_of(label, result, t) for t, label in (tables or {}).items()}


def tabs_of(page: str, *files: str) -> tuple[Tab, ...]:
    """From these files, which lie beside the module named `page`."""
    return tuple(importlib.import_module(f"..{file}", page).tab for file in files)


@dataclass(frozen=True, kw_only=True)
class Page:
    """`files` are the downloads that every tab offers, by the end of their file names."""

    path: str
    title: str
    question: str
    order: int
    tabs: tuple[Tab, ...]
    guide: str
    files: dict[str, File] = field(default_factory=dict)
    # One that shows what is in the store may change while its address and result stay the same.
    reads_store: bool = False
    # Whether it can be one of a meeting's views.
    pinnable: bool = True
    # Addresses of its own, outside Dash, by the first part of their path.
    routes: dict[str, Callable[[Library, Jobs], Blueprint]] = field(default_factory=dict)

    def tab(self, view: View) -> Tab:
        return next((tab for tab in self.tabs if tab.name == view.get("view")), self.tabs[0])

    def downloads(self, view: View) -> dict[str, File]:
        return self.tab(view).files | self.files


@cache
def all_pages() -> list[Page]:
    folder = resources.folder("pages")
    # Loaded by path, since a clone keeps `pages/` outside the package.
    spec = importlib.util.spec_from_file_location("sysrisk.pages", folder / "__init__.py")
    assert spec is not None
    sys.modules.setdefault(spec.name, importlib.util.module_from_spec(spec))
    names = (f"{spec.name}.{path.parent.name}.page" for path in folder.glob("*/page.py"))
    return sorted((importlib.import_module(name).page for name in names), key=lambda p: p.order)
