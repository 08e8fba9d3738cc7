"""The role that each address and callback needs. With a sign-in, one that is not here is refused.

Which data sets a caller may read is another matter, and `Library` decides it.
"""

from collections.abc import Mapping
from typing import Any

from dash import Dash

from sysrisk.access.roles import Role

CALLBACK = "_dash-update-component"
UPLOAD = "_data/upload/<batch>/<int:number>"
ACTION = "_data/act/<action>"
# These hold no data, and are the same for everyone.
STATIC = (
    "assets/<path:filename>",
    "_dash-component-suites/<string:package_name>/<path:fingerprinted_path>",
    "_favicon.ico",
)
_ROUTES = {
    Role.ANYONE: (*STATIC, "health", "sign-in", "sign-in/provider", "sign-in/return", "sign-out"),
    Role.VIEWER: (
        *("", "<path:path>", "_dash-layout", "_dash-dependencies", "_reload-hash", CALLBACK),
        *("_data/templates.zip", "_data/export.zip", "_data/mapping.json"),
        "account",
    ),
    Role.ANALYST: (
        *("_data/announce", UPLOAD, "_data/act/files", "_data/act/remove", "_data/act/rule"),
        *("_data/act/spread", "_data/act/accept", "_data/act/label", "_data/act/known-labels"),
        *("_data/act/save", "_data/act/discard"),
        *("_scenarios/save", "_meetings/save"),
    ),
    Role.ADMINISTRATOR: (
        *("_data/act/rename", "_data/act/delete"),
        *("_scenarios/delete", "_meetings/delete"),
        "administration",
    ),
}
ROUTES = {route: role for role, routes in _ROUTES.items() for route in routes}
# By module in `sysrisk.web`, and function.
CALLBACKS = {
    "access.sidebar.show_account": Role.VIEWER,
    "downloads.download": Role.VIEWER,
    "factory.describe_selection": Role.VIEWER,
    "factory.open_data": Role.VIEWER,
    "factory.open_page": Role.VIEWER,
    "sections.update": Role.VIEWER,
}
# The audit log's word for each of these. The store and the accounts record their own changes.
EVENTS = {
    "_scenarios/save": "save scenario",
    "_scenarios/delete": "delete scenario",
    "_meetings/save": "save meeting",
    "_meetings/delete": "delete meeting",
}


def route_name(app: Dash, rule: str, values: Mapping[str, Any]) -> str:
    name = rule.removeprefix(app.config.routes_pathname_prefix).removeprefix("/")
    return name.replace("<action>", values["action"]) if name == ACTION else name


def callback_name(app: Dash, output: object) -> str:
    """The name of the callback that fills this output; "" if none on the server does."""
    entry = app.callback_map.get(output, {}) if isinstance(output, str) else {}
    if (function := entry.get("callback")) is None:
        return ""
    return f"{function.__module__}.{function.__name__}".removeprefix("sysrisk.web.")
