"""The checks before every request, and the headers and the record after it."""

from urllib.parse import urlencode

from dash import Dash
from flask import Response, abort, g, jsonify, redirect, request
from werkzeug import Response as AnyResponse
from werkzeug.exceptions import HTTPException

from sysrisk.access import audit, caller
from sysrisk.access.caller import Caller
from sysrisk.access.hosting import Hosting
from sysrisk.access.roles import Role
from sysrisk.core import limits
from sysrisk.web.access import administration, origins, policy, recording, sidebar, signing
from sysrisk.web.access.cookie import Cookie, has_form_token
from sysrisk.web.access.headers import security_headers
from sysrisk.web.access.plain_pages import render_page

FORM_BYTES, REQUEST_BYTES = 64 * 1024, 16 * limits.MIB
FORMS = ("sign-in", "sign-out", "account", "administration")
TITLES = {403: "Not allowed", 404: "No such address"}


def protect(app: Dash, hosting: Hosting, sign_in: bool) -> None:
    """The last step in building the app."""
    server, cookie = app.server, None
    for place in {"/", hosting.prefix}:
        server.add_url_rule(f"{place}health", "health", _health)
    if sign_in:
        cookie = Cookie(server, hosting)
        server.register_blueprint(
            signing.routes(server, hosting, cookie), url_prefix=hosting.prefix
        )
        server.register_blueprint(administration.routes(hosting), url_prefix=hosting.prefix)
        sidebar.connect(app)
    guard = Guard(app, hosting, cookie)
    server.before_request(guard.before)
    server.after_request(guard.after)
    server.teardown_request(lambda _: caller.current.set(None))
    server.register_error_handler(HTTPException, guard.explain)


def _health() -> Response:
    return Response("ok\n", mimetype="text/plain")


class Guard:
    """With no `cookie` there is no sign-in, and only this machine is answered."""

    def __init__(self, app: Dash, hosting: Hosting, cookie: Cookie | None) -> None:
        self._app, self._hosting, self._cookie = app, hosting, cookie

    def _route(self) -> str | None:
        if request.url_rule is None:
            return None
        return policy.route_name(self._app, request.url_rule.rule, request.view_args or {})

    def before(self) -> AnyResponse | None:
        if self._cookie is None:
            origins.refuse_other_machines()
        origins.refuse_other_hosts(self._hosting)
        origins.refuse_other_pages(self._hosting)
        route = self._route()
        if route is None or route in policy.STATIC:
            return None
        asking = self._identify()
        caller.current.set(asking)
        g.requester = asking.name
        if asking.role is Role.ANYONE and policy.ROUTES.get(route) is not Role.ANYONE:
            return self._ask_to_sign_in(route)
        if request.method not in ("GET", "HEAD", "OPTIONS"):
            _check_body(route)
        if self._cookie is not None:
            self._require_role(route, asking)
        return None

    def _identify(self) -> Caller:
        address = origins.client_address(self._hosting)
        if self._cookie is None:
            return Caller(role=Role.ADMINISTRATOR, address=address)
        if account := self._cookie.account():
            return Caller(account.name, account.key, account.role, address)
        return Caller(address=address)

    def _ask_to_sign_in(self, route: str) -> AnyResponse:
        if route not in FORMS and (request.method != "GET" or route.startswith("_dash")):
            abort(401, "You are not signed in. Reload the page.")
        wanted = request.path.removeprefix(self._hosting.prefix)
        wanted += f"?{request.query_string.decode(errors='replace')}" * bool(request.query_string)
        query = f"?{urlencode({'next': wanted})}" * bool(wanted)
        return redirect(f"{self._hosting.prefix}sign-in{query}", 303)

    def _require_role(self, route: str, asking: Caller) -> None:
        needed = policy.ROUTES.get(route)
        if route == policy.CALLBACK and request.method == "POST":
            body = request.get_json()
            output = body.get("output") if isinstance(body, dict) else None
            needed = policy.CALLBACKS.get(policy.callback_name(self._app, output))
        if needed is None:
            abort(403, "No role is allowed to do this.")
        if asking.role < needed:
            audit.record("refuse", request=route)
            abort(403, f"This takes the role of {needed!s}, and yours is {asking.role!s}.")

    def after(self, response: Response) -> Response:
        route = self._route()
        response.headers.update(security_headers(self._hosting))
        if route not in policy.STATIC:
            response.headers["Cache-Control"] = "no-store"
        if route is not None:
            recording.record(route, response)
        return response

    def explain(self, error: HTTPException) -> tuple[Response | str, int]:
        status, text = error.code or 500, error.description or ""
        if status == 404 and not request.path.startswith(self._hosting.prefix):
            text = f"sysrisk is under {self._hosting.prefix}. A proxy must pass that path on whole."
        if "text/html" not in request.headers.get("Accept", ""):
            return jsonify(error=text), status
        title = TITLES.get(status, error.name.capitalize())
        return render_page("notice", self._hosting, title=title, text=text), status


def _check_body(route: str) -> None:
    # Dash would decompress it with no size limit, and then act on a body that was not checked.
    if "Content-Encoding" in request.headers:
        abort(415, "A request cannot be compressed.")
    if route in FORMS:
        request.max_content_length = FORM_BYTES
        if not has_form_token():
            abort(403, "This form is out of date, or cookies are blocked. Open the page again.")
        return
    if route != policy.UPLOAD:
        request.max_content_length = REQUEST_BYTES
    # A page from elsewhere can post a form here, but can neither add a header nor post JSON.
    if not (request.is_json if route == policy.CALLBACK else "X-Sysrisk" in request.headers):
        abort(403, "This did not come from sysrisk's own page.")
