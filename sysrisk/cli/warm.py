"""Filling the cache with what the pages will ask for."""

import argparse
import sys
import time
from collections.abc import Iterator
from urllib.parse import urlencode, urlsplit

from sysrisk import cache
from sysrisk.cache.files import most_bytes
from sysrisk.cli import sources
from sysrisk.cli.compiling import announce_compiling
from sysrisk.cli.serve import library_of
from sysrisk.core.errors import InputError
from sysrisk.core.words import counted, listing
from sysrisk.web.library import Library
from sysrisk.web.meetings import saved
from sysrisk.web.page import Page, Tab, all_pages
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

SELECTION = ("segments", "firms", "start", "end")


def warm(options: argparse.Namespace) -> None:
    if not most_bytes():
        raise InputError("SYSRISK_CACHE_MB is 0, so there is no cache to fill.")
    announce_compiling()
    done: set[Task] = set()
    failed = set()
    views = _views(library_of(options), options)
    with sources.cluster(options):
        for title, tab, view in views:
            started = time.perf_counter()
            try:
                with sources.progress():
                    for task in _tasks(tab, view):
                        if task not in done and task.label:
                            task.run()
                            done.add(task)
            except InputError as error:
                if str(error) not in failed:
                    sources.warn(f"{title} cannot be computed: {error}")
                failed.add(str(error))
            else:
                print(f"{title}: {time.perf_counter() - started:.1f} s", file=sys.stderr)
    held = sum(cache.holds(str(task.label), task.data, task.settings) for task in done)
    if held < len(done):
        sources.warn(
            f"{counted(len(done) - held, 'result')} could not be kept. Raise SYSRISK_CACHE_MB, and "
            "check that the cache's folder can be written."
        )
    print(f"The cache holds {counted(held, 'result')} for these views.")


def _views(library: Library, options: argparse.Namespace) -> list[tuple[str, Tab, View]]:
    """The meetings, and every tab with the selection and default settings; or just the links."""
    pages = {page.path: page for page in all_pages() if page.path != "data"}
    given = {name: value for name in SELECTION if (value := getattr(options, name))}
    if options.link and given:
        raise InputError(f"A link holds its own selection, so leave out --{next(iter(given))}.")
    if options.link:
        return [_linked(library, pages, link) for link in options.link]
    # A bad selection is one error, not a warning for each page.
    _ = View(library, urlencode(given)).data
    return [*_pinned(library, pages)] + [
        (
            f"{page.title}, {tab.title}" if tab.title else page.title,
            tab,
            View(library, urlencode(given | {"view": tab.name})),
        )
        for page in pages.values()
        for tab in page.tabs
        if tab.sections
    ]


def _pinned(library: Library, pages: dict[str, Page]) -> Iterator[tuple[str, Tab, View]]:
    meetings, faults = saved.readable_meetings(library)
    sources.warn(*faults)
    for each in meetings:
        for number, pin in enumerate(each.meeting.views, 1):
            if each.key == "" and pin.page in pages:
                view = View(library, pin.query)
                yield f"{each.name}, view {number}", pages[pin.page].tab(view), view


def _linked(library: Library, pages: dict[str, Page], link: str) -> tuple[str, Tab, View]:
    address = urlsplit(link)
    path = address.path.rstrip("/").rpartition("/")[2] or next(iter(pages))
    if path not in pages:
        raise InputError(f"--link {link} names no page. The pages are {listing(pages, 12)}.")
    view = View(library, address.query)
    return link, pages[path].tab(view), view


def _tasks(tab: Tab, view: View) -> Iterator[Task]:
    for section in tab.sections:
        yield section.task(view)
        if section.refined:
            yield section.refined(view)
