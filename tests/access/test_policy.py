"""Every address and callback, as the app itself lists them, against every role."""

import re

import pytest
from dash import Input, Output
from sysrisk.pages.data.actions import ACTIONS

from sysrisk.access.roles import Role
from sysrisk.web.access import policy
from tests.signing import ACCOUNTS, OWN_PAGE, Client, app_of, events

# Stated here a second time, so that loosening the policy takes two edits.
PUBLIC = ("assets/", "_dash-component-suites/", "_favicon.ico", "health", "sign-in", "sign-out")


@pytest.fixture
def app(staffed, small, tmp_path):
    """With a provider too, so that it has every address. Nothing here contacts it."""
    (tmp_path / "secret").write_text("secret")
    provider = {"oidc_client_id": "sysrisk", "oidc_secret_file": str(tmp_path / "secret")}
    return app_of(small, url="http://localhost/", oidc_issuer="http://127.0.0.1:1", **provider)


def routes_of(app):
    for rule in app.server.url_map.iter_rules():
        for action in ACTIONS if "action" in rule.arguments else [""]:
            path = re.sub(r"<.*?>", "1", rule.rule.replace("<action>", action))
            for method in rule.methods - {"HEAD", "OPTIONS"}:
                yield policy.route_name(app, rule.rule, {"action": action}), method, path


def callbacks_of(app):
    names = {output: policy.callback_name(app, output) for output in app.callback_map}
    return {output: name for output, name in names.items() if name}


def test_every_address_and_callback_has_a_role(app):
    """If this fails, give the new one its role in sysrisk/web/access/policy.py."""
    assert {name for name, _, _ in routes_of(app)} <= set(policy.ROUTES)
    assert set(callbacks_of(app).values()) == set(policy.CALLBACKS)


def test_only_static_files_and_signing_in_are_open_to_all(app):
    stranger = Client(app)
    for name, method, path in routes_of(app):
        if not name.startswith(PUBLIC):
            answer = stranger.http.open(path, method=method, json={}, headers=OWN_PAGE)
            assert answer.status_code == 401 or answer.location.startswith("/sign-in"), name
    for output in callbacks_of(app):
        assert stranger.post("/_dash-update-component", {"output": output}).status_code == 401


def test_a_viewer_changes_nothing_and_only_an_administrator_deletes():
    for name, role in policy.ROUTES.items():
        if re.search("delete|rename|administration", name):
            assert role is Role.ADMINISTRATOR, name
        elif re.search("save|act/|upload|announce", name):
            assert role is Role.ANALYST, name


@pytest.mark.parametrize("who", ["viewer", "analyst-a", "admin"])
def test_each_role_gets_as_far_as_it_should(app, who):
    client = Client(app, who)
    token = client.token("/account")
    for name, method, path in routes_of(app):
        if not name.startswith((*PUBLIC, policy.CALLBACK)):
            answer = client.http.open(path, method=method, data={"token": token}, headers=OWN_PAGE)
            assert (answer.status_code == 403) == (ACCOUNTS[who] < policy.ROUTES[name]), name
    assert any(event["event"] == "refuse" for event in events()) == (who != "admin")


def test_what_has_no_role_is_refused_even_to_an_administrator(app):
    app.server.add_url_rule("/forgotten", "forgotten", lambda: "data")
    app.callback(Output("forgotten", "children"), Input("view", "data"))(lambda _: "data")
    admin = Client(app, "admin")
    assert admin.get("/forgotten").status_code == 403
    assert admin.call("forgotten.children").status_code == 403
    assert admin.call("selection-summary.children").status_code == 200
    packed = {"Content-Encoding": "gzip"}
    assert admin.http.post("/_dash-update-component", json={}, headers=packed).status_code == 415
