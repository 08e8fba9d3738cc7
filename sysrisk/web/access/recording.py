"""Auditing responses by their content, so that a new download needs no audit code of its own."""

from flask import Response, request
from werkzeug.http import parse_options_header

from sysrisk.access import audit, caller
from sysrisk.web.access import policy


def record(route: str, response: Response) -> None:
    asking = caller.current.get()
    if asking is None or response.status_code not in (200, 206):
        return
    if file := _file_sent(route, response):
        audit.record("export", data=", ".join(sorted(asking.opened)), file=file)
    elif route in policy.EVENTS and response.is_json and "error" not in response.get_json():
        audit.record(policy.EVENTS[route], name=str(request.get_json().get("name", "")))


def _file_sent(route: str, response: Response) -> str:
    kind, about = parse_options_header(response.headers.get("Content-Disposition"))
    if kind == "attachment":
        return about.get("filename", "a file")
    # What `dcc.Download` is given.
    if route == policy.CALLBACK and response.is_json and b'"filename"' in response.get_data():
        for properties in response.get_json().get("response", {}).values():
            if isinstance(sent := properties.get("data"), dict) and "filename" in sent:
                return str(sent["filename"])
    return ""
