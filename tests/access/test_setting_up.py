"""The commands for accounts, and the settings."""

import io
import shutil
from pathlib import Path

import pytest

import sysrisk
from sysrisk.access import accounts, readers
from sysrisk.access.hosting import Hosting
from sysrisk.access.roles import Role
from sysrisk.access.starting import needs_sign_in
from sysrisk.cli.main import main
from sysrisk.core.errors import InputError
from tests.signing import PASSWORD

SAMPLE = Path(__file__).parent / "stored" / "format-1"


@pytest.fixture
def run(capsys, monkeypatch):
    def run(command, typed=PASSWORD, status=0):
        monkeypatch.setattr("sys.stdin", io.StringIO(typed + "\n"))
        assert main(command.split()) == status
        return "".join(capsys.readouterr())

    return run


def test_accounts_are_managed_from_the_command_line(home, run, small):
    assert "no accounts" in run("user list")
    assert "asks everyone to sign in" in run("user add Analyst-A --role analyst")
    kept = accounts.with_password("analyst-a", PASSWORD).password_hash
    assert kept.startswith("$argon2id$v=19$m=65536,t=3,")
    run("user add viewer@example.org --oidc")
    run("user role viewer@example.org administrator")
    run("user password analyst-a", "caf\u00e9 and other words")
    assert accounts.with_password("analyst-a", "cafe\u0301 and other words")
    sysrisk.save(small, "Sealed")
    assert "every account" in run("limit Sealed")
    assert "open to analyst-a, administrators" in run("limit Sealed --to analyst-a")
    rows = [line.split() for line in run("user list").splitlines()]
    assert ["analyst-a", "analyst", "password", "Sealed"] in rows
    assert ["viewer@example.org", "administrator", "OpenID", "Connect"] in rows
    assert "every account" in run("limit Sealed --lift")
    run("user remove analyst-a")
    assert list(accounts.everyone()) == ["viewer@example.org"]


def test_mistakes_are_named_and_change_nothing(staffed, run, small):
    sysrisk.save(small, "Sealed")
    before = accounts.everyone()
    for command, typed, said in (
        ("user add new", "short", "12 to"),
        ("user add new", "newnewnew1234", "too easy"),
        ("user add VIEWER", PASSWORD, "already"),
        ("user add ../new", PASSWORD, "cannot name"),
        ("user remove veiwer", "", 'Did you mean "viewer"'),
        ("limit Sealed --to viewer,nobody", "", 'no account "nobody"'),
        ("limit Seald --to viewer", "", 'Did you mean "Sealed"'),
    ):
        assert said in run(command, typed, 2)
    assert accounts.everyone() == before
    assert "every account" in run("limit Sealed")


def test_other_machines_are_not_served_without_a_sign_in(home):
    assert not needs_sign_in(Hosting(host="::1", url="http://localhost:9000/"))
    for given in ({"host": "0.0.0.0"}, {"host": "risk"}, {"url": "https://risk.example.org/"}):
        with pytest.raises(InputError, match=r"no sign-in.*sysrisk user add"):
            needs_sign_in(Hosting(**given))


def test_the_first_administrator_comes_from_a_secret_once(home, tmp_path):
    secret = tmp_path / "secret"
    hosting = Hosting(host="0.0.0.0", admin_password_file=str(secret))
    with pytest.raises(InputError, match="SYSRISK_ADMIN_PASSWORD_FILE cannot be read"):
        needs_sign_in(hosting)
    secret.write_text(f"{PASSWORD}\r\n")
    assert needs_sign_in(hosting)
    secret.unlink()
    assert needs_sign_in(hosting)
    assert accounts.with_password("admin", PASSWORD).role is Role.ADMINISTRATOR


@pytest.mark.parametrize("text", ["", "{}", '{"format_version": 1}', '{"format_version": 2}'])
def test_a_damaged_list_of_accounts_does_not_turn_the_sign_in_off(staffed, home, text):
    (home / "access" / "accounts.json").write_text(text)
    with pytest.raises(InputError, match=r"accounts\.json"):
        needs_sign_in(Hosting())


def test_the_first_stored_format_still_opens(home):
    shutil.copytree(SAMPLE, home / "access")
    assert accounts.with_password("analyst-a", PASSWORD).role is Role.ANALYST
    assert readers.names(home / "access") == ["analyst-a"]


def test_the_environment_counts_before_the_file(home, monkeypatch):
    home.mkdir()
    settings = 'url = "HTTPS://Risk.Example.org:443/a/b"\nidle_minutes = 5\ndata = ["x", "y"]'
    (home / "settings.toml").write_text(settings)
    monkeypatch.setenv("SYSRISK_IDLE_MINUTES", "7")
    hosting = Hosting.read()
    assert (hosting.origin, hosting.prefix) == ("https://risk.example.org", "/a/b/")
    assert (hosting.idle_minutes, hosting.data) == (7, ("x", "y"))


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("idle_minute = 5", 'Did you mean "idle_minutes"'),
        ("idle_minutes = true", "idle_minutes.*whole number"),
        ('url = "risk.example.org"', "url.*not an address"),
        ('url = "https://risk.example.org/a/../b"', "not an address"),
        ("url = https", "not TOML.*line 1"),
        ('proxies = "nginx"', "not a list of addresses"),
        ('oidc_issuer = "http://id.example.org"', "not an https address"),
        ('oidc_issuer = "https://id.example.org"', "also needs SYSRISK_OIDC_CLIENT_ID"),
        ("format_version = 2", "newer sysrisk"),
    ],
)
def test_a_bad_setting_is_named(home, line, said):
    home.mkdir()
    (home / "settings.toml").write_text(line)
    with pytest.raises(InputError, match=said):
        Hosting.read()
