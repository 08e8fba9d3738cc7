"""Requests from the wrong place. The test client opens no socket: names are only headers."""

import re
import runpy

import pytest

from sysrisk.core import resources
from sysrisk.core.errors import InputError
from tests.signing import OWN_PAGE, Client, app_of, events, keep_limited

FOREIGN = [
    {"Host": "elsewhere.example"},
    {"Host": "localhost.elsewhere.example"},
    {"Origin": "http://elsewhere.example"},
    {"Origin": "http://localhost:8888"},
    {"Origin": "null"},
    {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "script"},
    {"Sec-Fetch-Site": "same-site", "Sec-Fetch-Dest": "iframe"},
]
FROM_AFAR = {"REMOTE_ADDR": "192.0.2.7"}


def wsgi_client():
    return runpy.run_path(str(resources.PACKAGE.parent / "app.py"))["server"].test_client()


def test_without_a_sign_in_the_wsgi_app_answers_only_its_own_machine(home):
    client = wsgi_client()
    for host in ("localhost", "127.0.0.1:8050", "[::1]:8050"):
        own = {"Host": host, "Origin": f"http://{host}"}
        assert client.get("/_dash-layout", headers=own).status_code == 200
    for headers in (*FOREIGN, {"Host": "192.0.2.1"}, {"X-Forwarded-For": "192.0.2.7"}):
        assert client.get("/_dash-layout", headers=headers).status_code == 403, headers
    refusal = client.get("/", environ_base=FROM_AFAR)
    assert refusal.status_code == 403
    assert "sysrisk user add" in refusal.json["error"]


def test_the_wsgi_app_does_not_start_for_a_public_address_without_a_sign_in(home, monkeypatch):
    monkeypatch.setenv("SYSRISK_URL", "https://risk.example.org/")
    with pytest.raises(InputError, match="no sign-in"):
        wsgi_client()


def test_with_accounts_the_wsgi_app_asks_everyone_to_sign_in(staffed, small, monkeypatch):
    keep_limited(small)
    monkeypatch.setenv("SYSRISK_DATA", "Sealed")
    assert wsgi_client().get("/").location == "/sign-in"
    assert wsgi_client().get("/sign-in", environ_base=FROM_AFAR).status_code == 200


def test_another_site_can_link_here_but_not_act(app):
    admin = Client(app, "admin")
    for headers in FOREIGN:
        answer = admin.http.post("/_data/act/discard", json={}, headers=OWN_PAGE | headers)
        assert answer.status_code == 403, headers
    link = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}
    assert admin.get("/banks", headers=link).status_code == 200
    # What an old browser would send for another site's form: the cookie, and no Origin.
    for path in ("/administration", "/sign-out", "/_data/act/discard", "/_dash-update-component"):
        for token in ("", Client(app).token()):
            form = {"do": "remove", "name": "viewer", "token": token}
            assert admin.http.post(path, data=form).status_code == 403
    assert admin.is_signed_in
    assert Client(app, "viewer").is_signed_in


def test_only_the_page_s_own_scripts_may_run(app):
    client = Client(app, "viewer")
    first, second = client.get("/banks"), client.get("/banks")
    policy = first.headers["Content-Security-Policy"]
    (nonce,) = re.findall(r"script-src 'self' 'nonce-([\w-]{20,})'$", policy)
    assert f'nonce="{nonce}"' in first.text
    assert nonce not in second.text
    assert "frame-ancestors 'none'" in policy
    assert first.headers["Cache-Control"] == "no-store"
    assert "no-store" not in client.get("/assets/_shell/icon.svg").headers["Cache-Control"]


@pytest.mark.parametrize(
    ("peer", "forwarded", "recorded"),
    [
        ("127.0.0.1", "198.51.100.1, 192.0.2.7", "192.0.2.7"),
        ("192.0.2.7", "198.51.100.1", "192.0.2.7"),
        ("127.0.0.1", "not an address", "127.0.0.1"),
    ],
)
def test_only_a_trusted_proxy_can_say_where_a_request_is_from(app, peer, forwarded, recorded):
    client = Client(app)
    client.http.environ_base |= {"REMOTE_ADDR": peer, "HTTP_X_FORWARDED_FOR": forwarded}
    client.sign_in("viewer")
    assert events()[-1]["from"] == recorded


@pytest.mark.parametrize(
    ("path", "name"), [("/", "__Host-sysrisk"), ("/risk/", "__Secure-sysrisk")]
)
def test_the_cookie_is_kept_from_scripts_other_sites_and_plain_http(staffed, small, path, name):
    app = app_of(small, url=f"https://risk.example.org{path}")
    answer = Client(app).get(f"{path}sign-in", headers={"Host": "risk.example.org"})
    value, *flags = answer.headers["Set-Cookie"].split("; ")
    assert value.startswith(f"{name}=")
    assert set(flags) == {"Secure", "HttpOnly", "SameSite=Lax", f"Path={path}"}
    assert "Strict-Transport-Security" in answer.headers
    assert Client(app).get("/health").text == "ok\n"
