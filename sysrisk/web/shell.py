"""The frame around every page: navigation, the shared selection, the title and downloads."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from sysrisk.core.errors import InputError
from sysrisk.core.words import counted, listing
from sysrisk.present.charts import style
from sysrisk.web import controls
from sysrisk.web.page import File, Page, Tab
from sysrisk.web.parts import Later
from sysrisk.web.view import View

ACCENTS = [
    "#eef3f8",
    "#d9e4ef",
    "#b4c9de",
    "#8babcb",
    "#6590b9",
    "#3f72a2",
    style.ACCENT,
    "#133e68",
    "#103457",
    "#0c2945",
]
THEME: Any = {
    "fontFamily": style.FONT,
    "primaryColor": "accent",
    "colors": {"accent": ACCENTS},
    "black": style.INK,
    "defaultRadius": "sm",
    # A closed list of a hundred firms is slow to keep drawn.
    "components": {"Combobox": {"defaultProps": {"keepMounted": False}}},
}


def shell(pages: list[Page], prefix: str) -> dmc.MantineProvider:
    links = []
    for page in pages:
        for title, tab in [(page.title, ""), *((t.title, t.name) for t in page.tabs if t.listed)]:
            marks = controls.data_attributes(page=page.path, **{"tab": tab} if tab else {})
            links.append(html.A(title, href=prefix + page.path, **marks))
    selection = [
        html.H2("Selection"),
        html.Div(id="selection-data"),
        html.Div(id="selection-summary"),
        html.A("Change firms", href=prefix + "banks", **controls.data_attributes(page="banks")),
        html.Div(id="selection-dates"),
    ]
    named: dict[str, Any] = {"aria-label": "Pages"}
    side = [
        html.Div("sysrisk", className="brand"),
        html.Nav(links, **named),
        html.Div(selection, className="selection"),
        html.Div(id="account"),
    ]
    frame = [
        html.A("Skip to the page", href="#page", className="skip"),
        html.Aside(side),
        html.Main(id="page", tabIndex=-1),
        dcc.Store(id="route"),
        dcc.Store(id="load"),
        dcc.Store(id="view"),
        dcc.Store(id="chosen"),
        dcc.Store(id="exchanged"),
        dcc.Download(id="download"),
    ]
    return dmc.MantineProvider(
        html.Div(frame, id="shell", **controls.data_attributes(prefix=prefix, home=pages[0].path)),
        theme=THEME,
        forceColorScheme="light",
    )


def data_choice(view: View, load: int) -> html.Div:
    options, name = view.library.options(), view.get("data") or ""
    if len(options) == 1 and not name:
        return html.Div(options[""], className="source")
    if name == view.library.served:
        name = ""
    choices = [
        html.Option(label, value=key, selected=key == name)
        for key, label in {**options, name: options.get(name, name)}.items()
    ]
    return html.Div(html.Select(choices, className="source", title="Data set"), key=str(load))


def date_choice(view: View, load: int) -> html.Div | None:
    try:
        dates = [
            controls.date(view, "start", "From", "shell"),
            controls.date(view, "end", "As of", "shell"),
        ]
    except InputError:
        return None
    return html.Div(dates, key=str(load))


def framed(page: Page, view: View, load: int) -> html.Div:
    shown = page.tab(view)
    tabs = [_tab_button(tab, tab is shown) for tab in page.tabs]
    header = [
        html.H1([page.title, html.Span(page.question)]),
        html.Div(tabs, className="views") if len(tabs) > 1 else None,
        html.Span(id="download-message", role="status"),
        html.Span("Simulated data", className="badge") if view.everything.simulated else None,
        *(_pin(view) if page.pinnable else ()),
        _download_menu(files) if (files := page.downloads(view)) else None,
    ]
    guide = html.Details(
        [html.Summary("How to read this"), Later(dcc.Markdown(page.guide))], className="card guide"
    )
    # The key makes React build a new page afresh, rather than reuse the last one's controls.
    return html.Div(
        [html.Header(header), shown.layout(view), guide],
        id=f"page-{page.path}",
        key=f"{page.path}-{shown.name}-{load}",
        className="page",
    )


def _pin(view: View) -> tuple[html.Span, html.Button]:
    marks = controls.data_attributes(source=view.data_name)
    hint = "Add this view to the meeting"
    button = html.Button("Pin", className="button pin", title=hint, **marks)
    return html.Span(id="pin-message", role="status"), button


def _download_menu(files: dict[str, File]) -> dmc.Menu:
    items = [dmc.MenuItem(file.label, id={"download": name}) for name, file in files.items()]
    button = dmc.Button("Download", variant="default", size="xs")
    return dmc.Menu([dmc.MenuTarget(button), dmc.MenuDropdown(items)], position="bottom-end")


def _tab_button(tab: Tab, chosen: bool) -> html.Button:
    marks: dict[str, Any] = {"data-view": tab.name, "aria-current": str(chosen).lower()}
    return html.Button(tab.title, className="chosen" * chosen, **marks)


def notice(title: str, text: str) -> html.Div:
    return html.Div([html.H1(title), html.P(text)], className="page")


def selection_summary(view: View) -> str:
    try:
        chosen, everyone = view.timeline.firms, view.everything.firms
    except InputError:
        return "Nothing can be selected"
    if len(chosen) == len(everyone):
        return f"All {counted(len(everyone), 'firm')}"
    summary = f"{len(chosen)} of {len(everyone)} firms"
    if 0 < len(chosen) <= 3:
        return f"{summary}: {listing(chosen.index)}"
    segments = chosen["segment"].unique()
    return (
        f"{summary}, in {listing(segments)}"
        if 0 < len(segments) < min(3, everyone["segment"].nunique())
        else summary
    )
