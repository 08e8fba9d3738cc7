"""An installed copy works from an empty folder, with only its declared dependencies."""

import os
import shutil
import subprocess
import sys
import venv
from importlib import metadata
from pathlib import Path
from zipfile import ZipFile

import pytest
from packaging.requirements import Requirement

from tests.driving import FEW

ROOT = Path(__file__).resolve().parents[1]
# Some libraries are imported only when they are first needed, so every import statement is run.
IMPORT_ALL = """
import ast, pathlib, sysrisk
root = pathlib.Path(sysrisk.__file__).parents[1]
for path in root.glob("sysrisk/**/*.py"):
    if path.name != "cluster.py":
        package = ".".join(path.parent.relative_to(root).parts)
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                exec(ast.unparse(node), {"__package__": package})
"""


def pip(*arguments):
    subprocess.run([sys.executable, "-m", "pip", *arguments, "--quiet"], check=True)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    return built(ROOT, tmp_path_factory.mktemp("wheel"))


def built(source, folder):
    pip("wheel", "--no-deps", "--wheel-dir", folder, source)
    return next(folder.glob("sysrisk-*.whl"))


def test_an_install_from_git_gets_the_same_files(wheel, tmp_path):
    if not (shutil.which("git") and (ROOT / ".git").exists()):
        pytest.skip("needs git and a clone")
    with ZipFile(wheel) as local, ZipFile(built(f"git+{ROOT.as_uri()}", tmp_path)) as committed:
        assert set(committed.namelist()) == set(local.namelist())


def dependencies(declared):
    """All that these requirements draw in, as it is installed here."""
    found, wanted, seen = {}, [(Requirement(line), "") for line in declared], set()
    for requirement, extra in wanted:
        applies = not requirement.marker or requirement.marker.evaluate({"extra": extra})
        if applies and str(requirement) not in seen:
            seen.add(str(requirement))
            package = metadata.distribution(requirement.name)
            assert requirement.specifier.contains(package.version, prereleases=True)
            found[package.name] = package
            extras = ("", *requirement.extras)
            wanted += [(Requirement(line), e) for line in package.requires or () for e in extras]
    return found.values()


def installed(wheel, folder):
    """The dependencies are linked from this environment, since unpacking them takes a minute."""
    venv.create(folder)
    python = folder / ("Scripts" if os.name == "nt" else "bin") / "python"
    pip("--python", python, "install", "--no-deps", wheel)
    packages = next(folder.rglob("site-packages"))
    [own] = metadata.distributions(path=[str(packages)])
    for package in dependencies(own.requires):
        for top in {file.parts[0] for file in package.files} - {"..", "__pycache__"}:
            if not (packages / top).exists():
                (packages / top).symlink_to(package.locate_file(top))
    lend_machine_code(packages)
    return python


def lend_machine_code(packages):
    """Compiling it again would take half a minute. Numba matches it to its source by the time."""
    for code in ROOT.glob("sysrisk/**/__pycache__/*.nb[ic]"):
        source = code.parents[1] / f"{code.name.partition('.')[0]}.py"
        if source.exists():
            copy = packages / source.relative_to(ROOT)
            (copy.parent / "__pycache__").mkdir(exist_ok=True)
            shutil.copy(code, copy.parent / "__pycache__")
            shutil.copystat(source, copy)


def test_an_installed_copy_serves_and_analyses(wheel, visitor, tmp_path, monkeypatch):
    python = installed(wheel, tmp_path / "environment")
    assert subprocess.run([python, "-c", "import pytest"], capture_output=True).returncode
    monkeypatch.delenv("PYTHONPATH", raising=False)
    empty, command = tmp_path / "empty", python.with_name("sysrisk")
    empty.mkdir()
    arguments = [command, "covar", "demo", "--table", "summary"]
    table = subprocess.check_output(arguments, cwd=empty, encoding="utf-8").splitlines()
    assert table[0].startswith("firm,observations,beta")
    assert len(table) == 41
    subprocess.run([python, "-c", IMPORT_ALL], cwd=empty, check=True)
    with visitor.serving([command, "serve"], cwd=empty) as site:
        visitor.open(site, f"network?{FEW}").says("Bank")
        visitor.go("overview").says("risk in the system")
        assert b"Methods and limits" in visitor.download("Briefing (HTML)").read_bytes()
        assert visitor.page.evaluate("[...document.fonts].some(font => font.status === 'loaded')")
    assert list(empty.iterdir()) == []


def test_the_wsgi_entry_point_serves_the_shell(monkeypatch):
    monkeypatch.delenv("SYSRISK_DATA", raising=False)
    from app import server

    assert "Stress test" in server.test_client().get("/_dash-layout").text
    assert not server.debug
