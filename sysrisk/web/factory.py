"""Building the Dash app."""

from typing import Any

import dash_cytoscape as cyto
from dash import ALL, Dash, Input, Output, State
from flask import Flask

from sysrisk.access.hosting import Hosting
from sysrisk.access.starting import keep_data_out_of_logs, needs_sign_in
from sysrisk.core import resources
from sysrisk.core.errors import InputError
from sysrisk.web import downloads, sections, shell
from sysrisk.web.access.guard import protect
from sysrisk.web.access.headers import NonceDash
from sysrisk.web.jobs import Jobs
from sysrisk.web.library import Library
from sysrisk.web.page import Page, all_pages
from sysrisk.web.view import View

CONTROLS = {"setting": ALL, "shape": ALL, "default": ALL, "slot": ALL}
INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>
<link rel="icon" href="ICON" type="image/svg+xml">{%css%}<script src="NATIVES"></script></head>
<body>{%app_entry%}<footer>{%config%}{%scripts%}{%renderer%}</footer></body>
</html>"""


def create_app(library: Library, jobs: Jobs | None = None, hosting: Hosting | None = None) -> Dash:
    jobs, hosting = jobs or Jobs(), hosting or Hosting.read()
    library.guarded = needs_sign_in(hosting)
    library.private_imports = library.guarded and hosting.private_imports
    if library.guarded:
        keep_data_out_of_logs()
    # That bundle also holds the SVG export.
    cyto.load_extra_layouts()
    app = NonceDash(
        "sysrisk",
        server=Flask("sysrisk", static_folder=None),  # type: ignore[arg-type]
        url_base_pathname=hosting.prefix,
        # Dash loads its folders in order of name, and the pages' scripts need those of `_shell`.
        assets_folder=str(resources.folder("assets")),
        assets_ignore="natives.js|signing.css",
        title="sysrisk",
        update_title=None,
        suppress_callback_exceptions=True,
        add_log_handler=False,
        enable_mcp=False,
    )
    index = INDEX.replace("ICON", app.get_asset_url("_shell/icon.svg"))
    app.index_string = index.replace("NATIVES", app.get_asset_url("_shell/natives.js"))
    pages = {page.path: page for page in all_pages()}
    app.layout = shell.shell(all_pages(), app.get_relative_path("/"))
    _connect_address(app, library, jobs, pages)
    downloads.connect(app, library, jobs, pages)
    for page in pages.values():
        for tab in page.tabs:
            for section in tab.sections:
                sections.connect(app, library, jobs, page, tab, section)
            tab.connect(app)
        for name, routes in page.routes.items():
            prefix = app.config.routes_pathname_prefix + name
            app.server.register_blueprint(routes(library, jobs), url_prefix=prefix)
    protect(app, hosting, library.guarded)
    return app


def _connect_address(app: Dash, library: Library, jobs: Jobs, pages: dict[str, Page]) -> None:
    app.clientside_callback(
        "() => sysrisk.start()",
        Output("route", "data"),
        Output("load", "data"),
        Output("view", "data"),
        Output("chosen", "data"),
        Input("shell", "id"),
    )
    # The controls are not outputs, or Dash would redraw them all at each change of the address.
    # Yet with no output at all, Dash would not call it when new controls appear.
    app.clientside_callback(
        "(values, view, context) => sysrisk.exchange(values, context)",
        Output("exchanged", "data"),
        Input(CONTROLS, "value"),
        Input("view", "data"),
        State({"context": ALL}, "data"),
    )
    # A calendar opens on today's month unless it is told otherwise.
    calendars = CONTROLS | {"shape": "date"}
    app.clientside_callback(
        "(dates) => dates", Output(calendars, "defaultDate"), Input(calendars, "value")
    )

    @app.callback(Output("page", "children"), Input("route", "data"), State("view", "data"))
    def open_page(route: Any, address: Any) -> Any:
        if route["page"] not in pages:
            return shell.notice("No such page", "Choose one on the left.")
        page, view = pages[route["page"]], View(library, address["query"])
        try:
            layout = shell.framed(page, view, route["load"])
        except InputError as error:
            return shell.notice("These data cannot be opened", str(error))
        sections.fill(layout, jobs, page, view)
        return layout

    @app.callback(
        Output("selection-data", "children"),
        Output("selection-dates", "children"),
        Input("load", "data"),
        State("view", "data"),
    )
    def open_data(load: int, address: Any) -> tuple[Any, Any]:
        view = View(library, address["query"])
        return shell.data_choice(view, load), shell.date_choice(view, load)

    @app.callback(Output("selection-summary", "children"), Input("chosen", "data"))
    def describe_selection(chosen: Any) -> str:
        return shell.selection_summary(View(library, chosen["query"]))
