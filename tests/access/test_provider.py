"""OpenID Connect, against a provider that runs on loopback."""

from urllib.parse import parse_qs, urlsplit

import pytest
import requests
from oidc_provider_mock import run_server_in_thread

from sysrisk.access import accounts
from sysrisk.access.roles import Role
from tests.signing import Client, app_of, events

NAME = "viewer@example.org"
# The provider's own use of Authlib.
pytestmark = pytest.mark.filterwarnings("ignore:get_jwt_config")


@pytest.fixture(scope="module")
def issuer():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("no_proxy", "127.0.0.1")
        # The provider is built on Authlib too, and would insist on TLS.
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        with run_server_in_thread(require_client_registration=True, require_nonce=True) as server:
            yield f"http://127.0.0.1:{server.server_port}"


@pytest.fixture
def settings(staffed, issuer, tmp_path):
    accounts.add(NAME, Role.VIEWER, None)
    wanted = {"redirect_uris": ["http://localhost/sign-in/return"]}
    client = requests.post(f"{issuer}/oauth2/clients", json=wanted).json()
    (tmp_path / "secret").write_text(client["client_secret"] + "\n")
    return {
        "url": "http://localhost/",
        "oidc_issuer": issuer,
        "oidc_client_id": client["client_id"],
        "oidc_secret_file": str(tmp_path / "secret"),
    }


@pytest.fixture
def app(settings, small):
    return app_of(small, **settings)


def way_back(client, issuer, subject="1", change=lambda address: address, form=None, **claims):
    """Leaves for the provider and signs in there. Gives the address that it sends one back to."""
    requests.put(f"{issuer}/users/{subject}", json={"email": NAME} | claims).raise_for_status()
    there = change(client.get("/sign-in/provider?next=banks%3Fend%3D2020-01-08").location)
    answer = requests.post(there, data=form or {"sub": subject}, allow_redirects=False)
    return answer.headers["Location"]


def test_a_listed_user_signs_in_and_lands_on_the_view(app, issuer):
    client = Client(app)
    asked = parse_qs(urlsplit(client.get("/sign-in/provider").location).query)
    assert asked["code_challenge_method"] == ["S256"]
    back = way_back(client, issuer)
    assert client.get(back).location == "/banks?end=2020-01-08"
    assert NAME in client.get("/account").text
    assert client.get("/administration").status_code == 403
    assert (NAME, "provider") in [(e["who"], e.get("by")) for e in events()]
    assert client.get(back).status_code == 400
    assert Client(app).sign_in(NAME, "").status_code == 400


def test_only_the_person_that_the_account_is_for_gets_in(app, issuer):
    first = Client(app)
    first.get(way_back(first, issuer))
    for given, said in (
        ({"subject": "2"}, "has no access"),
        ({"email": "other@example.org"}, "has no access"),
        ({"email": "admin"}, "has no access"),
        ({"email_verified": False}, "not verified"),
        ({"form": {"action": "deny"}}, "did not confirm"),
        ({"change": lambda there: there.replace("nonce=", "nonce=x")}, "did not confirm"),
        ({"change": lambda there: there.replace("openid+", "")}, "did not confirm"),
    ):
        client = Client(app)
        assert said in client.get(way_back(client, issuer, **given)).text, given
        assert not client.is_signed_in


def test_an_answer_for_one_browser_does_not_sign_in_another(app, issuer):
    other = Client(app)
    other.get("/sign-in/provider")
    assert "did not confirm" in other.get(way_back(Client(app), issuer)).text


def test_another_claim_can_give_the_name(settings, small, issuer):
    accounts.add("viewer-b", Role.VIEWER, None)
    client = Client(app_of(small, **settings, oidc_name_claim="preferred_username"))
    assert "did not give" in client.get(way_back(client, issuer)).text
    client.get(way_back(client, issuer, preferred_username="Viewer-B"))
    assert "viewer-b" in client.get("/account").text


def test_a_wrong_secret_or_a_missing_provider_is_explained(settings, small, issuer, caplog):
    with open(settings["oidc_secret_file"], "w") as file:
        file.write("mistyped-secret")
    client = Client(app_of(small, **settings))
    assert "did not confirm" in client.get(way_back(client, issuer)).text
    assert "invalid_client" in caplog.text
    assert "mistyped-secret" not in caplog.text
    client = Client(app_of(small, **settings | {"oidc_issuer": f"{issuer}/gone"}))
    assert "cannot be reached" in client.get("/sign-in/provider").text
    assert client.sign_in("admin").status_code == 303
