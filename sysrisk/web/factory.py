"""Building the Dash app."""

from typing import Any

import dash_cytoscape as cyto
from dash import ALL, Dash, Input, Output, State, ctx, no_update
from dash.dcc.express import send_bytes
from dash.exceptions import PreventUpdate

from sysrisk import resources
from sysrisk.errors import InputError
from sysrisk.report import export
from sysrisk.web import sections, shell
from sysrisk.web.importing.routes import routes as data_routes
from sysrisk.web.jobs import Jobs
from sysrisk.web.library import Library
from sysrisk.web.page import Page, all_pages
from sysrisk.web.stress_tabs.routes import routes as scenario_routes
from sysrisk.web.view import View

CONTROLS = {"setting": ALL, "shape": ALL, "default": ALL, "slot": ALL}
INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>
<link rel="icon" href="ICON" type="image/svg+xml">{%css%}<script src="NATIVES"></script></head>
<body>{%app_entry%}<footer>{%config%}{%scripts%}{%renderer%}</footer></body>
</html>"""


def create_app(library: Library, jobs: Jobs | None = None) -> Dash:
    jobs = jobs or Jobs()
    # That bundle also holds the SVG export.
    cyto.load_extra_layouts()
    app = Dash(
        "sysrisk",
        assets_folder=str(resources.folder("assets")),
        assets_ignore="natives.js",
        title="sysrisk",
        update_title=None,
        suppress_callback_exceptions=True,
        add_log_handler=False,
        enable_mcp=False,
    )
    index = INDEX.replace("ICON", app.get_asset_url("icon.svg"))
    app.index_string = index.replace("NATIVES", app.get_asset_url("natives.js"))
    pages = {page.path: page for page in all_pages()}
    app.layout = shell.shell(all_pages(), app.get_relative_path("/"))
    _connect_address(app, library, jobs, pages)
    _connect_downloads(app, library, jobs, pages)
    for page in pages.values():
        for tab in page.tabs:
            for section in tab.sections:
                sections.connect(app, library, jobs, page, tab, section)
            tab.connect(app)
    for name, routes in (("_data", data_routes), ("_scenarios", scenario_routes)):
        prefix = app.config.routes_pathname_prefix + name
        app.server.register_blueprint(routes(library, jobs), url_prefix=prefix)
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


def _connect_downloads(app: Dash, library: Library, jobs: Jobs, pages: dict[str, Page]) -> None:
    @app.callback(
        Output("download", "data"),
        Output("download-message", "children"),
        Input({"download": ALL}, "n_clicks"),
        State("view", "data"),
        running=[(Output("download-message", "className"), "preparing", "")],
        prevent_initial_call=True,
    )
    def download(clicks: list[int | None], address: Any) -> tuple[Any, str]:
        if not any(clicks):
            raise PreventUpdate
        page, table = pages[address["page"]], ctx.triggered_id["download"]
        try:
            view = View(library, address["query"])
            simulated = view.everything.simulated
            if table in page.files:
                content = page.files[table].content(view, jobs.result)
            elif table:
                content = export.csv_file(page.export(view, jobs.result).tables[table], simulated)
            else:
                content = export.workbook_of(page.export(view, jobs.result))
        except Exception as error:
            return no_update, sections.explain(error)
        name, _, suffix = table.partition(".")
        stem = "-".join(filter(None, ["sysrisk", page.path, name, "simulated" * simulated]))
        return send_bytes(content, f"{stem}.{suffix or ('csv' if table else 'xlsx')}"), ""
