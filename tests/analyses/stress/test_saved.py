from pathlib import Path

import pytest

import sysrisk
from sysrisk.analyses.stress import saved
from sysrisk.analyses.stress.settings import StressSettings
from sysrisk.cli.main import main

FORMAT_1 = Path(__file__).with_name("stored") / "format-1.json"
pytestmark = pytest.mark.usefixtures("home")


def test_format_1_opens_and_shocks_override_it():
    settings = StressSettings(scenario=str(FORMAT_1), shocks="POLICY_RATE=1,OIL=5%").resolved()
    assert settings.shocks == ("MARKET=-15%", "POLICY_RATE=1", "OIL=5%")
    assert StressSettings(scenario=str(FORMAT_1)).resolved(files=False).shocks is None


def test_a_saved_scenario_returns_whole_and_is_never_overwritten():
    shocks = ("S&P, 500=-1.5%", "₹=2")
    saved.save("Рубль -10%", shocks)
    with pytest.raises(sysrisk.InputError, match="already a scenario"):
        saved.save("рубль -10%", ["X=1"])
    assert StressSettings(scenario="Рубль -10%").resolved().shocks == shocks
    saved.delete("Рубль -10%")
    assert saved.names() == []


@pytest.mark.parametrize("name", ["", "../x", "a/b", "Severe", "2008-10", "own", "x" * 60])
def test_a_name_that_is_a_path_or_a_preset_is_refused(name):
    with pytest.raises(sysrisk.InputError, match="cannot name a scenario"):
        saved.save(name, ["X=1"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{", "line 1: this is not JSON"),
        ('{"shocks": {}}', "begins with"),
        ('{"format_version": 2}', "newer sysrisk"),
        ('{"format_version": 1}', 'needs "shocks"'),
        ('{"format_version": 1, "shocks": {}, "shock": 1}', '"shock" is not part'),
        ('{"format_version": 1, "shocks": {"OIL": "much"}}', "OIL=much"),
    ],
)
def test_a_wrong_file_is_explained(tmp_path, text, message):
    (path := tmp_path / "mine.json").write_text(text)
    with pytest.raises(sysrisk.InputError, match=f"mine.json.*{message}"):
        saved.read_file(path)


def test_a_changed_file_is_not_answered_from_the_cache(tmp_path, capsys):
    path = tmp_path / "mine.json"
    for size in (10, 20):
        path.write_text(saved.file_text([f"MARKET=-{size}%"]))
        assert main(["stress", "demo", "--firms", "MERI", "--scenario", str(path)]) == 0
        assert f"MARKET \u2212{size}.0%" in capsys.readouterr().out
