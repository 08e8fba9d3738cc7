"""How long a user waits on `us`: for the command, the server, and every tab in Chromium.

    python benchmarks/waiting.py DATA_FOLDER [PAGE...]

It needs the test requirements and a browser. Each tab gets a new server and an empty cache.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path
from urllib.parse import urlsplit

from common import print_table, seconds, workbook
from playwright.sync_api import Page, sync_playwright

from sysrisk.web.page import all_pages
from tests.driving import Visitor, launch, serving

SYSRISK = [sys.executable, "-m", "sysrisk"]
REPEATS = 3
# From the change of address until the frame after the text, charts, grids and graph in sight are
# there; then until the cards below and any intervals have followed.
VISIT = """async (address) => {
  const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const all = (selector) => [...document.querySelectorAll(`main ${selector}`)]
    .filter((e) => e.offsetParent && e.getBoundingClientRect().top < innerHeight - 60);
  const before = document.querySelector(".page");
  const drawn = () =>
    document.querySelector(".page") !== before &&
    !document.querySelector(".starting, .working, .dash-graph--pending") &&
    (all(".failed").length || (
      all(".card.chart").every((card) => card.querySelector(".gtitle, .trace, .annotation")) &&
      all(".card.table").every((card) => card.querySelector(".ag-row, .ag-overlay-panel *")) &&
      all(".graph > div").every((graph) => graph._cyreg?.cy.nodes().length)));
  const start = performance.now();
  history.pushState(null, "", address);
  dispatchEvent(new PopStateEvent("popstate"));
  do await frame(); while (!drawn() && performance.now() - start < 15000);
  const shown = performance.now() - start;
  while (document.querySelector(".refining, .later")) await frame();
  await frame();
  const whole = performance.now() - start;
  const plots = [...document.querySelectorAll(".js-plotly-plot")];
  const perPixel = plots.flatMap((plot) => (plot._fullData ?? [])
    .filter((trace) => trace.type.startsWith("scatter") && trace.mode.includes("lines"))
    .map((trace) => trace._length / plot.clientWidth));
  return [shown, whole, Math.max(0, ...perPixel)];
}"""


def starting(data: Path) -> None:
    def ready() -> float:
        started = time.perf_counter()
        with serving([*SYSRISK, "serve", data]) as site:
            urllib.request.urlopen(f"{site}_dash-layout").read()
            return time.perf_counter() - started

    def helped() -> float:
        return seconds(lambda: subprocess.check_output([*SYSRISK, "--help"]))

    rows = []
    for name, run, target in (("`sysrisk --help`", helped, 0.5), ("Server ready", ready, 3)):
        _, *later = (run() for _ in range(REPEATS + 1))
        rows.append([name, f"{statistics.median(later):.2f} s", f"{target} s"])
    print_table(["After the first run", "Time", "Target"], rows)


def visits(page: Page, site: str, address: str) -> list[str]:
    page.goto(f"{site}nowhere")
    page.get_by_text("No such page").wait_for()
    # As long as it takes to look at the menu.
    page.wait_for_timeout(2000)
    shown, whole, per_pixel = page.evaluate(VISIT, site + address)
    again = []
    for _ in range(REPEATS):
        page.evaluate(VISIT, f"{site}nowhere")
        again.append(page.evaluate(VISIT, site + address)[0])
    cold = [f"{time / 1e3:.1f} s" for time in (shown, whole)]
    return [*cold, f"{statistics.median(again):.0f} ms", f"{per_pixel:.1f}"]


def main(folder: Path, paths: list[str]) -> None:
    # Users' Python keeps its bytecode.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    tabs = [(p, tab) for p in all_pages() if p.path in paths or not paths for tab in p.tabs]
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        os.environ["SYSRISK_HOME"], command = home, [*SYSRISK, "serve", workbook(folder)]
        subprocess.run([*SYSRISK, "warm", "demo", "--segments", "Insurers"], capture_output=True)
        starting(workbook(folder))
        browser, rows = launch(playwright, Path(home) / "profile"), []
        # One port throughout, so that the browser keeps the scripts as a returning user's does.
        with serving(command) as site, browser.new_page() as page:
            for address in ("covar", "network", "covar"):
                Visitor(page).open(site, address)
        for each, tab in tabs:
            os.environ["SYSRISK_HOME"] = tempfile.mkdtemp(dir=home)
            with serving(command, port=urlsplit(site).port), browser.new_page() as page:
                found = visits(page, site, f"{each.path}?view={tab.name}")
            rows.append([", ".join(filter(None, [each.title, tab.title])), *found])
            print(*rows[-1], sep=" | ", file=sys.stderr)
    header = ["Page", "Empty cache", "With all that follows", "Computed", "Points a pixel"]
    print_table(header, rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
