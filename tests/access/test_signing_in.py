import logging
import time

import pytest

from sysrisk.access import accounts, attempts, audit, starting
from sysrisk.access.roles import Role
from tests.signing import PASSWORD, Client, app_of, events

NEW = "quite another set of words"


@pytest.fixture
def wait(monkeypatch):
    """Moves the clocks on."""
    ahead, wall, steady = [0], time.time, time.monotonic
    monkeypatch.setattr(time, "time", lambda: wall() + sum(ahead))
    monkeypatch.setattr(time, "monotonic", lambda: steady() + sum(ahead))
    return ahead.append


def test_signing_in_leads_back_to_the_view_and_never_elsewhere(app):
    client, view = Client(app), "/stress?firms=A,B&shocks=MARKET=-15%25&segments=Large+banks"
    assert client.sign_in(" Viewer", page=client.get(view).location).location == view
    for wanted in ("//elsewhere.example", "/\\elsewhere.example", "http://a.example", "\t/a", ".."):
        place = client.get("/sign-in", query_string={"next": wanted}).location
        assert place[0] == "/"
        assert place[1:2] not in ("/", "\\", "\t", ".")


def test_a_wrong_name_and_a_wrong_password_get_the_same_words(app):
    client = Client(app)
    for name, password in (("viewer", NEW), (PASSWORD, PASSWORD), ("viewer", "")):
        assert "The name or the password is wrong" in client.sign_in(name, password).text
    assert not client.is_signed_in
    assert [event["who"] for event in events()[-3:]] == ["viewer", "(unknown)", "viewer"]


def test_guessing_is_slowed_more_and_more_but_not_for_the_owner_elsewhere(app, wait):
    guesser, owner = Client(app), Client(app)
    guesser.http.environ_base["REMOTE_ADDR"] = "192.0.2.7"
    assert [guesser.sign_in("viewer", NEW).status_code for _ in range(6)] == [400] * 5 + [429]
    assert owner.sign_in("viewer").status_code == 303
    wait(5)
    assert guesser.sign_in("viewer", NEW).status_code == 400
    assert guesser.sign_in("VIEWER").status_code == 429
    wait(10)
    assert guesser.sign_in("viewer").status_code == 303


def test_guesses_from_many_machines_or_at_many_names_are_slowed_too(monkeypatch):
    monkeypatch.setattr(time, "monotonic", lambda: 0.0)
    tried = attempts.Attempts()
    assert [tried.begin("viewer", str(n)) for n in range(21)] == [0] * 20 + [5]
    assert [tried.begin(str(n), "here") for n in range(51)] == [0] * 50 + [5]


def test_a_sign_in_ends_when_idle_and_after_twelve_hours(app, wait):
    busy, idle = Client(app, "viewer"), Client(app, "viewer")
    for turn in range(1, 14):
        wait(59 * 60)
        assert busy.is_signed_in == (turn < 13)
        if turn == 2:
            assert idle.get("/_dash-layout").status_code == 401


def test_a_sign_in_outlasts_a_restart_but_not_signing_out(app, small):
    first, again = Client(app, "viewer"), Client(app_of(small))
    again.http.set_cookie("sysrisk", first.http.get_cookie("sysrisk").value)
    assert again.is_signed_in
    first.http.post("/sign-out", data={"token": first.token("/account")})
    assert not first.is_signed_in
    assert not again.is_signed_in


def test_a_new_password_ends_the_other_sign_ins(app):
    here, there = Client(app, "viewer"), Client(app, "viewer")
    assert "is wrong" in here.submit("/account", present=NEW, password=NEW, again=NEW).text
    assert "twice" in here.submit("/account", present=PASSWORD, password=NEW, again="").text
    assert "is changed" in here.submit("/account", present=PASSWORD, password=NEW, again=NEW).text
    assert here.is_signed_in
    assert not there.is_signed_in
    assert there.sign_in("viewer").status_code == 400
    assert there.sign_in("viewer", NEW).status_code == 303


def test_an_administrator_s_changes_hold_at_once(app):
    admin, analyst, viewer = (Client(app, name) for name in ("admin", "analyst-a", "viewer"))

    def manage(do, name, **fields):
        return admin.submit("/administration", do=do, name=name, **fields)

    manage("role", "analyst-a", role="viewer")
    assert analyst.post("/_data/announce", []).status_code == 403
    manage("password", "analyst-a", password=NEW)
    assert not analyst.is_signed_in
    manage("remove", "viewer")
    assert "12 to" in manage("add", "viewer", role="analyst", password="").text
    manage("add", "viewer", role="analyst", password=PASSWORD)
    assert not viewer.is_signed_in
    assert accounts.named("viewer").role is Role.ANALYST
    assert "Only another administrator" in manage("remove", "Admin").text
    assert "<i>" not in manage("add", "<i>", role="viewer", password=NEW).text
    done = [(event["who"], event["event"]) for event in events()[-2:]]
    assert done == [("admin", "remove account"), ("admin", "add account")]


def test_no_file_holds_a_password_or_a_token(app, home):
    client = Client(app, "viewer")
    Client(app).sign_in(PASSWORD, NEW)
    with client.http.session_transaction() as session:
        secrets = (PASSWORD, NEW, session["token"])
    for path in filter(lambda path: path.is_file(), home.rglob("*")):
        assert not any(secret in f"{path} {path.read_text()}" for secret in secrets), path
    assert "argon2" not in audit.path().read_text()


def test_a_fault_is_logged_without_what_it_quotes(monkeypatch, capsys):
    monkeypatch.setattr(logging.root, "handlers", [])
    starting.keep_data_out_of_logs()
    value = "Bank 7"
    try:
        float(value)
    except ValueError:
        logging.getLogger("sysrisk").exception("A view failed")
    said = capsys.readouterr().err
    assert "ValueError" in said
    assert "test_signing_in.py" in said
    assert value not in said


def test_the_audit_log_loses_no_event_to_a_cut_line_or_an_unwritable_file(staffed, caplog):
    audit.path().write_text('{"format_version": 1, "ti')
    audit.record("sign in", "two\nlines")
    assert [event["who"] for event in audit.latest(5)] == ["two\nlines"]
    audit.path().unlink()
    audit.path().mkdir()
    audit.record("sign in", "viewer")
    assert '"who": "viewer"' in caplog.text
