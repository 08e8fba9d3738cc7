"""What the routes that change the store have in common."""

from collections.abc import Callable, Mapping
from typing import Any

from flask import Response, abort, jsonify, request

from sysrisk.web.sections import explain


def answer(act: Callable[[], Mapping[str, Any] | None]) -> Response:
    """The result of `act` as JSON. An error is returned as JSON too, for the page to show."""
    try:
        return jsonify(act() or {})
    except OSError as error:
        return jsonify(error=f"The server could not keep the files ({error.strerror}).")
    except Exception as error:
        return jsonify(error=explain(error))


def refuse_other_sites() -> None:
    # A page from elsewhere can post a form here, but cannot add a header.
    if request.method == "POST" and "X-Sysrisk" not in request.headers:
        abort(403)
