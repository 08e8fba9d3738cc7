"""An installed copy works from an empty folder, with only its declared dependencies."""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import pytest

from tests.driving import PAGES, serving

ROOT = Path(__file__).resolve().parents[1]


def pip(python, *arguments):
    subprocess.run([python, "-m", "pip", *arguments, "--quiet"], check=True)


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    folder = tmp_path_factory.mktemp("environment")
    venv.create(folder, with_pip=True)
    return folder / ("Scripts" if os.name == "nt" else "bin") / "python"


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_serves_and_analyses(source, python, visitor, tmp_path, monkeypatch):
    if source == "wheel":
        pip(sys.executable, "wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT)
        package = next(tmp_path.glob("sysrisk-*.whl"))
    elif shutil.which("git") and (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("needs git and a clone")
    pip(python, "uninstall", "--yes", "sysrisk")
    pip(python, "install", "--no-compile", "--constraint", ROOT / "requirements.txt", package)

    monkeypatch.delenv("PYTHONPATH", raising=False)
    empty, command = tmp_path / "empty", python.with_name("sysrisk")
    empty.mkdir()
    arguments = [command, "covar", "demo", "--table", "summary"]
    table = subprocess.check_output(arguments, cwd=empty, encoding="utf-8").splitlines()
    assert table[0].startswith("firm,observations,beta")
    assert len(table) == 41
    with serving([command, "serve"], cwd=empty) as site:
        visitor.open(site)
        for path in PAGES:
            visitor.go(path).says("firms" if path == "banks" else "Bank")
        assert visitor.page.evaluate("[...document.fonts].some(font => font.status === 'loaded')")
    assert list(empty.iterdir()) == []


def test_the_wsgi_entry_point_serves_the_shell(monkeypatch):
    monkeypatch.delenv("SYSRISK_DATA", raising=False)
    from app import server

    assert "Stress test" in server.test_client().get("/_dash-layout").text
    assert not server.debug
