"""What a tab is made of. A card is declared once: its place, its frame and its drawing.

A drawing is a function of a `Screen`. The section that holds the card calls it with its result.
"""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, Generic, TypeVar

import pandas as pd
from dash import dcc, html

from sysrisk.core.figures import Figures
from sysrisk.core.notes import Note
from sysrisk.present.charts.style import Palette
from sysrisk.web import controls, grids, parts
from sysrisk.web.grids import Column, Listing
from sysrisk.web.tasks import Task
from sysrisk.web.view import View

Computed = TypeVar("Computed")
Drawn = TypeVar("Drawn")


@dataclass
class Screen(Generic[Computed]):
    """An address and its result. A tab subclasses it for whatever its cards share."""

    view: View
    result: Computed

    @property
    def palette(self) -> Palette:
        return self.view.palette

    @cached_property
    def firms(self) -> pd.DataFrame:
        return self.view.data.firms

    @property
    def names(self) -> pd.Series:
        return self.firms["name"]

    def by_firm(
        self, table: pd.DataFrame, figures: Figures, *columns: str | Column, narrow: bool = False
    ) -> Listing:
        """A table indexed by firm, after the names and segments where the data have them. One
        that is `narrow` has room for only one of the two."""
        firms = self.view.everything.firms
        labels = ["name"] * bool((firms["name"] != firms.index).any())
        labels += ["segment"] * (firms["segment"].nunique() > 1 and not (narrow and labels))
        return grids.listing(table.join(firms[labels]), figures, "firm", *labels, *columns)


@dataclass(frozen=True)
class Keyed:
    """An output built and sent only when its key changes, so a control in use is left alone."""

    key: str
    build: Callable[[], Any]


@dataclass(frozen=True)
class Drawing(Generic[Drawn]):
    """`draw` gives a value for each "id.property" in `outputs`."""

    outputs: tuple[str, ...]
    draw: Callable[[Drawn], Mapping[str, Any]]
    section: str = ""


@dataclass(frozen=True)
class Section:
    """A part of a page that one computation fills. `refined` is a slower task with the same result
    and its intervals, which is drawn in turn when it is ready."""

    name: str
    task: Callable[[View], Task]
    screen: Callable[[View, Any], Any]
    refined: Callable[[View], Task] | None
    drawings: tuple[Drawing[Any], ...] = ()

    @property
    def outputs(self) -> list[str]:
        return [output for drawing in self.drawings for output in drawing.outputs]

    def draw(self, view: View, result: Any) -> dict[str, Any]:
        screen = self.screen(view, result)
        return {k: v for drawing in self.drawings for k, v in drawing.draw(screen).items()}


@dataclass(frozen=True)
class Card(Generic[Drawn]):
    """`frame` is what stands on the page before there is a result."""

    frame: Callable[[View], Any]
    drawings: tuple[Drawing[Drawn], ...] = ()
    sections: tuple[Section, ...] = ()

    def drawn_by(self, section: str) -> "Card[Any]":
        """For a card that stands outside the section whose result it shows."""
        owned = (replace(each, section=each.section or section) for each in self.drawings)
        return replace(self, drawings=tuple(owned))

    def only_when(self, condition: Callable[[Drawn], bool]) -> "Card[Drawn]":
        """Draws only if `condition` holds; otherwise the card keeps its content."""

        def guarded(each: Drawing[Drawn]) -> Drawing[Drawn]:
            return replace(each, draw=lambda screen: each.draw(screen) if condition(screen) else {})

        return replace(self, drawings=tuple(map(guarded, self.drawings)))

    def drawing(self, output: str, draw: Callable[[Drawn], Any]) -> "Card[Drawn]":
        """With one more "id.property" to draw."""
        more = Drawing[Drawn]((output,), lambda screen: {output: draw(screen)})
        return replace(self, drawings=(*self.drawings, more))


# Besides a card: a function that makes a control for the address, or a fixed component.
Part = Card[Drawn] | Callable[[View], Any] | parts.Component | str | None


def group(wrap: Callable[..., Any], *children: Part[Drawn]) -> Card[Drawn]:
    def frame(view: View) -> Any:
        made = (child.frame if isinstance(child, Card) else child for child in children)
        return wrap(*(each(view) if callable(each) else each for each in made))

    cards = [child for child in children if isinstance(child, Card)]
    drawings = tuple(drawing for each in cards for drawing in each.drawings)
    return Card(frame, drawings, tuple(inner for each in cards for inner in each.sections))


def div(kind: str, *children: Part[Drawn], **props: Any) -> Card[Drawn]:
    return group(lambda *inner: html.Div(list(inner), className=kind or None, **props), *children)


def row(kind: str, *children: Part[Drawn]) -> Card[Drawn]:
    return div(f"row {kind}", *children)


def card(*children: Part[Drawn], kind: str = "") -> Card[Drawn]:
    return div(f"card {kind}", *children)


def box(
    name: str, draw: Callable[[Drawn], Any], kind: str = "", tag: Any = html.Div
) -> Card[Drawn]:
    """An element whose content is drawn."""
    empty = Card[Drawn](lambda _: tag(id=name, className=kind or None))
    return empty.drawing(f"{name}.children", draw)


def store(name: str, draw: Callable[[Drawn], Any]) -> Card[Drawn]:
    """Data for a script."""
    return Card[Drawn](lambda _: dcc.Store(id=name)).drawing(f"{name}.data", draw)


def chart(name: str, draw: Callable[[Drawn], Any], fills: bool = False) -> Card[Drawn]:
    return Card[Drawn](lambda _: parts.chart(name, fills)).drawing(f"{name}.figure", draw)


def _own_warnings(screen: Any) -> Iterable[Note]:
    warnings: Iterable[Note] = screen.result.warnings
    return warnings


def notes(section: str, draw: Callable[[Drawn], Iterable[Note]] = _own_warnings) -> Card[Drawn]:
    return box(f"{section}-notes", lambda screen: parts.notes(draw(screen)), "notes")


def grid(
    name: str,
    title: str | Callable[[Drawn], str],
    draw: Callable[[Drawn], Listing],
    height: int | Callable[[View], int | None] | None = None,
    **options: Any,
) -> Card[Drawn]:
    def drawn(screen: Drawn) -> dict[str, Any]:
        listing = draw(screen)
        # Columns are sent only when they change, since that resets sorting and ends an edit.
        columns = Keyed(json.dumps(listing.columns), lambda: listing.columns)
        return {f"{name}.columnDefs": columns, f"{name}.rowData": listing.rows}

    def frame(view: View) -> Any:
        return parts.Later(grids.grid(name, height(view) if callable(height) else height, options))

    heading = box(f"{name}-title", title, tag=html.H2) if callable(title) else html.H2(title)
    body = Card(frame, (Drawing((f"{name}.columnDefs", f"{name}.rowData"), drawn),))
    return card(heading, body, kind="table")


def toolbar(
    section: str,
    fields: Callable[[View], Mapping[str, Any]],
    *main: Part[Drawn],
    hide: Callable[[Drawn], str] | None = None,
) -> Card[Drawn]:
    """`main` has controls, and names of `fields`. The other fields are folded away. `hide` names
    those that have no effect on the result at hand."""
    items = group(lambda *made: made, *main)

    def frame(view: View) -> html.Div:
        rest = dict(fields(view))
        shown = [rest.pop(item) if isinstance(item, str) else item for item in items.frame(view)]
        return controls.toolbar(shown, list(rest.values()), section)

    bar = replace(items, frame=frame)
    return bar.drawing(f"{section}-toolbar.data-hide", hide) if hide else bar


def section(
    name: str,
    task: Callable[[View], Task],
    screen: Callable[[View, Any], Drawn],
    *cards: Part[Drawn],
    finding: Callable[[Drawn], str] | None = None,
    toolbar: Part[Drawn] = None,
    refined: Callable[[View], Task] | None = None,
) -> Card[Any]:
    """Its CSS class says whether what it shows is current. `finding` is the sentence above it. It
    is drawn first, so it is the place to raise an InputError for a result that cannot be shown."""
    sentence = box(f"{name}-finding", finding, "finding", html.P) if finding else None
    whole = group(partial(parts.section, name), sentence, toolbar, div("body", *cards))
    own = Section(name, task, screen, refined)
    return replace(whole.drawn_by(name), sections=(own, *whole.sections))
