"""What a file in `pages/` declares, as its `page`."""

import importlib.util
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from dash import Dash

from sysrisk import resources
from sysrisk.web.jobs import Task
from sysrisk.web.view import View

Compute = Callable[[Task], Any]


@dataclass(frozen=True)
class Section:
    """A part of a page that one computation fills.

    `draw` turns the task's result into a value for each "id.property" in `outputs`.
    """

    name: str
    task: Callable[[View], Task]
    draw: Callable[[View, Any], dict[str, Any]]
    outputs: tuple[str, ...]


@dataclass(frozen=True)
class Keyed:
    """An output built and sent only when its key changes, so a control in use is left alone."""

    key: str
    build: Callable[[], Any]


@dataclass(frozen=True)
class Page:
    """`export` gives the result whose tables are downloaded; `tables` names them for the menu."""

    path: str
    title: str
    question: str
    order: int
    layout: Callable[[View], list[Any]]
    sections: tuple[Section, ...]
    tables: dict[str, str]
    export: Callable[[View, Compute], Any]
    guide: str
    connect: Callable[[Dash], None] = lambda _: None  # any callbacks of its own


@cache
def all_pages() -> list[Page]:
    """Loaded by path, since a clone keeps `pages/` outside the package."""
    pages = []
    for path in resources.folder("pages").glob("[!_]*.py"):
        spec = importlib.util.spec_from_file_location(f"sysrisk.pages.{path.stem}", path)
        assert spec is not None
        assert spec.loader is not None
        module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        pages.append(module.page)
    return sorted(pages, key=lambda page: page.order)
