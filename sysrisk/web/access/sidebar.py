"""What the dashboard shows of the signed-in account."""

from typing import Any

from dash import Dash, Input, Output, html

from sysrisk.access import caller
from sysrisk.access.roles import Role
from sysrisk.web.access.cookie import form_token


def connect(app: Dash) -> None:
    @app.callback(Output("account", "children"), Input("account", "id"))
    def show_account(_: str) -> list[Any]:
        me, address = caller.of_request(), app.get_relative_path
        links: list[Any] = [html.Button("Sign out", name="token", value=form_token())]
        if me.role is Role.ADMINISTRATOR:
            links.insert(0, html.A("Administration", href=address("/administration")))
        return [
            html.A(me.name, href=address("/account"), title=f"{me.name}, {me.role!s}"),
            html.Form(links, action=address("/sign-out"), method="POST"),
        ]
