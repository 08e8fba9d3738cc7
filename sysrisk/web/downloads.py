"""The one callback behind every download."""

from typing import Any

from dash import ALL, Dash, Input, Output, State, ctx, html, no_update
from dash.dcc.express import send_bytes
from dash.exceptions import PreventUpdate

from sysrisk.briefing.printing import PrintError
from sysrisk.core.errors import InputError
from sysrisk.web import sections
from sysrisk.web.jobs import Jobs
from sysrisk.web.library import Library
from sysrisk.web.page import Page
from sysrisk.web.view import View


def button(label: str, file: str) -> html.Button:
    """For one of the page's `files`, besides its place in the menu."""
    return html.Button(label, id={"download": file, "place": "body"}, className="button briefing")


def connect(app: Dash, library: Library, jobs: Jobs, pages: dict[str, Page]) -> None:
    @app.callback(
        Output("download", "data"),
        Output("download-message", "children"),
        Input({"download": ALL}, "n_clicks"),
        Input({"download": ALL, "place": "body"}, "n_clicks"),
        State("view", "data"),
        running=[(Output("download-message", "className"), "preparing", "")],
        prevent_initial_call=True,
    )
    def download(in_menu: list[Any], in_body: list[Any], address: Any) -> tuple[Any, str]:
        if not any([*in_menu, *in_body]):
            raise PreventUpdate
        page, table = pages[address["page"]], ctx.triggered_id["download"]
        (name, _, suffix), remark = table.partition("."), ""
        try:
            view = View(library, address["query"])
            simulated = view.everything.simulated
            if (file := page.downloads(view).get(table)) is None:
                raise InputError("This page has no such download.")
            content = file.content(view, jobs.result)
        except PrintError as error:
            content, suffix, remark = error.html, "html", str(error)
        except Exception as error:
            return no_update, sections.explain(error)
        stem = "-".join(filter(None, ["sysrisk", page.path, name, "simulated" * simulated]))
        return send_bytes(content, f"{stem}.{suffix or ('csv' if table else 'xlsx')}"), remark
