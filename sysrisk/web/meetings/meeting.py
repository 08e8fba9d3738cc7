"""What a meeting holds, and its file."""

import hashlib
import json
from dataclasses import asdict, dataclass
from typing import Any
from urllib.parse import parse_qsl, urlencode

from sysrisk.core import stored
from sysrisk.core.errors import InputError
from sysrisk.core.words import listing
from sysrisk.web.page import all_pages

FORMAT_VERSION = 1
MOST_VIEWS, LONGEST_CAPTION, LONGEST_QUERY = 100, 200, 20_000
# The meeting names the data set, and a draft lasts only as long as its server.
BARRED_PARAMETERS = ("data", "draft")


@dataclass(frozen=True)
class Pin:
    """One of the app's pages and a query, never an address, so that it cannot lead elsewhere."""

    page: str
    query: str
    caption: str


@dataclass(frozen=True)
class Meeting:
    """`data` is the data set's name as the sidebar shows it."""

    data: str
    views: tuple[Pin, ...]

    @property
    def text(self) -> str:
        content = {"format_version": FORMAT_VERSION, **asdict(self)}
        return json.dumps(content, indent=2, ensure_ascii=False) + "\n"

    @property
    def revision(self) -> str:
        return hashlib.sha256(self.text.encode()).hexdigest()


def from_file(content: Any, source: str) -> Meeting:
    stored.check_version(content, FORMAT_VERSION, source)
    if unknown := sorted(content.keys() - {"format_version", "data", "views"}):
        raise InputError(f'{source}: "{unknown[0]}" is not part of a meeting.')
    if not _is_text(content.get("data")):
        raise InputError(f'{source}: it needs "data", the name of its data set.')
    return Meeting(content["data"], pins(content.get("views"), source))


def pins(views: Any, source: str) -> tuple[Pin, ...]:
    if not isinstance(views, list) or not 0 < len(views) <= MOST_VIEWS:
        raise InputError(f'{source}: it needs a list of 1 to {MOST_VIEWS} "views".')
    return tuple(_pin(view, f"{source}, view {number}") for number, view in enumerate(views, 1))


def _pin(view: Any, place: str) -> Pin:
    fields = {"page", "query", "caption"}
    if not isinstance(view, dict) or view.keys() != fields or not all(map(_is_text, view.values())):
        raise InputError(f'{place}: it needs just "page", "query" and "caption", each as text.')
    pages = [page.path for page in all_pages() if page.pinnable]
    if view["page"] not in pages:
        raise InputError(f"{place}: its page is not one of {listing(pages, len(pages))}.")
    for name, longest in (("caption", LONGEST_CAPTION), ("query", LONGEST_QUERY)):
        if len(view[name]) > longest:
            raise InputError(f"{place}: its {name} is longer than {longest:,} characters.")
    values = parse_qsl(view["query"].removeprefix("?"), keep_blank_values=True)
    if unfit := [name for name, _ in values if name in BARRED_PARAMETERS]:
        raise InputError(f'{place}: its query cannot hold "{unfit[0]}".')
    return Pin(view["page"], urlencode(values, safe=",="), view["caption"])


def _is_text(value: Any) -> bool:
    """JSON can encode a lone surrogate, which cannot be saved as UTF-8."""
    return isinstance(value, str) and not any("\ud800" <= each <= "\udfff" for each in value)
