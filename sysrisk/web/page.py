"""What a file in `pages/` declares, as its `page`."""

import importlib.util
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from dash import Dash
from flask import Blueprint

from sysrisk.core import resources
from sysrisk.core.errors import InputError
from sysrisk.present.export import csv_file
from sysrisk.web.jobs import Jobs
from sysrisk.web.library import Library
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

Compute = Callable[[Task], Any]


@dataclass(frozen=True)
class Section:
    """A part of a page that one computation fills.

    `draw` turns the task's result into a value for each "id.property" in `outputs`. `refined` is a
    slower task with the same result and its intervals, which is drawn in turn when it is ready.
    """

    name: str
    task: Callable[[View], Task]
    draw: Callable[[View, Any], dict[str, Any]]
    outputs: tuple[str, ...]
    refined: Callable[[View], Task] | None = None


@dataclass(frozen=True)
class Keyed:
    """An output built and sent only when its key changes, so a control in use is left alone."""

    key: str
    build: Callable[[], Any]


@dataclass(frozen=True)
class Tab:
    """What a page shows at one time. `name` is its `view` in the address. One that is `listed`
    has a link of its own in the navigation."""

    layout: Callable[[View], list[Any]]
    sections: tuple[Section, ...]
    connect: Callable[[Dash], None] = lambda _: None  # any callbacks of its own
    name: str = ""
    title: str = ""
    listed: bool = False


@dataclass(frozen=True)
class File:
    """A download that does not come from the page's `export`."""

    label: str
    content: Callable[[View, Compute], bytes]


def csv_of(label: str, task: Callable[[View], Task], table: str) -> File:
    def content(view: View, compute: Compute) -> bytes:
        result = compute(task(view))
        return csv_file(result.tables[table], result.simulated)

    return File(f"{label} (CSV)", content)


def _no_export(view: View, compute: Compute) -> Any:
    raise InputError("This page has no tables to download.")


@dataclass(frozen=True, kw_only=True)
class Page:
    """`export` gives the result whose tables are downloaded; `tables` names them for the menu.
    `files` are further downloads, by the end of their file names."""

    path: str
    title: str
    question: str
    order: int
    tabs: tuple[Tab, ...]
    guide: str
    tables: dict[str, str] = field(default_factory=dict)
    export: Callable[[View, Compute], Any] = _no_export
    files: dict[str, File] = field(default_factory=dict)
    # Whether it shows what is in the store, so that one address and result may be drawn otherwise.
    reads_store: bool = False
    # Whether it can be one of a meeting's views.
    pinnable: bool = True
    # Addresses of its own, outside Dash, by the first part of their path.
    routes: dict[str, Callable[[Library, Jobs], Blueprint]] = field(default_factory=dict)

    @property
    def downloads(self) -> dict[str, str]:
        """The menu's labels, by table or file; "" is the workbook of all tables."""
        workbook = {} if self.export is _no_export else {"": "All tables and settings (XLSX)"}
        tables = {table: f"{label} (CSV)" for table, label in self.tables.items()}
        return workbook | tables | {name: file.label for name, file in self.files.items()}

    def tab(self, view: View) -> Tab:
        return next((tab for tab in self.tabs if tab.name == view.get("view")), self.tabs[0])


@cache
def all_pages() -> list[Page]:
    folder = resources.folder("pages")
    # Loaded by path, since a clone keeps `pages/` outside the package.
    spec = importlib.util.spec_from_file_location("sysrisk.pages", folder / "__init__.py")
    assert spec is not None
    sys.modules.setdefault(spec.name, importlib.util.module_from_spec(spec))
    names = (f"{spec.name}.{path.parent.name}.page" for path in folder.glob("*/page.py"))
    return sorted((importlib.import_module(name).page for name in names), key=lambda p: p.order)
