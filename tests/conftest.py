import os
from pathlib import Path

import pytest
from hypothesis import settings
from playwright.sync_api import sync_playwright

import sysrisk
from sysrisk.cli.compiling import load_kernels
from sysrisk.web.page import all_pages
from tests.driving import Visitor, find_browser, launch

SHARED = Path(__file__).resolve().parents[2] / "shared"
# Every analysis against its release, the mathematics, the common files, and each page once.
QUICK = [
    "release",
    "quantile",
    *(f"analyses/{s}" for s in ("contagion", "credit", "loans", "measures", "network", "score")),
    "analyses/covar/test_covar.py",
    *(f"dataset/test_{part}.py" for part in ("conventions", "loading")),
    "dataset/reading/test_layouts.py",
    "present",
    "web/test_every_page.py",
]
# A test's page closes before optimised JavaScript would repay its compiling.
SHORT_LIVED = "--js-flags=--no-turbofan --no-maglev --min-semi-space-size=64"

# The workers already fill the cores, and idle BLAS threads would spin on them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("quick")
# In a clone, `sysrisk.pages` can be imported only after this.
all_pages()


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session):
    """Compiles once, where each worker and each server would otherwise do so at the same time."""
    if session.config.getoption("numprocesses", 0) and not hasattr(session.config, "workerinput"):
        load_kernels()


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="a subset that takes under a minute")


def pytest_configure(config):
    if config.getoption("quick"):
        config.args = [str(Path(__file__).parent / path) for path in QUICK]


def pytest_collection_modifyitems(config, items):
    """Files that drive a browser are slow. They go first, so that the workers finish together."""
    if config.getoption("quick"):
        config.hook.pytest_deselected(items=[i for i in items if "shared" in i.fixturenames])
        items[:] = [item for item in items if "shared" not in item.fixturenames]
    slow = {item.path for item in items if "browser" in item.fixturenames}
    items.sort(key=lambda item: item.path not in slow)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Where the real data are at hand, CI is expected to run everything."""
    report = yield
    if report.skipped and os.environ.get("CI") and SHARED.is_dir():
        reason = f"In CI a skip is a failure: {report.longrepr[2]}"
        report.outcome, report.longrepr = "failed", reason
    return report


@pytest.fixture(scope="session", autouse=True)
def _own_home(tmp_path_factory):
    """No test sees or changes the store and cache of whoever runs it."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SYSRISK_HOME", str(tmp_path_factory.mktemp("home")))
        yield


@pytest.fixture
def home(tmp_path, monkeypatch):
    """An empty store and cache."""
    monkeypatch.setenv("SYSRISK_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture(scope="session")
def india(shared):
    return sysrisk.load(shared / "data" / "india")


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "data").is_dir():
        pytest.skip("needs the real data and reference results in ../shared")
    return SHARED


@pytest.fixture(scope="session")
def workbook(shared):
    return shared / "data" / "us" / "Example_Large.xlsx"


@pytest.fixture(scope="session")
def us(workbook):
    return sysrisk.load(workbook)


@pytest.fixture(scope="session")
def demo():
    return sysrisk.load("demo")


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    """With a profile on disk, so that the scripts are compiled once for all tabs."""
    if find_browser() is None:
        pytest.skip("needs Chromium, Chrome or Edge; SYSRISK_BROWSER can give its path")
    with sync_playwright() as playwright:
        yield launch(playwright, tmp_path_factory.mktemp("profile"), SHORT_LIVED)


@pytest.fixture
def visitor(browser):
    """A fresh tab. The test fails on any console error or any request to another host."""
    with browser.new_page() as page:
        visitor = Visitor(page)
        yield visitor
    assert visitor.problems == []
