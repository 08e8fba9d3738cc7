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
    parser.addoption(
        "--quick", action="store_true", help="leave out the browser, real data and slow tests"
    )


def _is_slow(item):
    return bool({"browser", "shared"} & set(item.fixturenames) or item.get_closest_marker("slow"))


def pytest_collection_modifyitems(config, items):
    """Files that drive a browser go first, so that the workers finish together."""
    if config.getoption("quick"):
        config.hook.pytest_deselected(items=list(filter(_is_slow, items)))
        items[:] = [item for item in items if not _is_slow(item)]
    driving = {item.path for item in items if "browser" in item.fixturenames}
    items.sort(key=lambda item: item.path not in driving)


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
        yield launch(playwright, tmp_path_factory.mktemp("profile"))


@pytest.fixture
def visitor(browser):
    """A fresh tab. The test fails on any console error or any request to another host."""
    with browser.new_page() as page:
        visitor = Visitor(page)
        yield visitor
    assert visitor.problems == []
