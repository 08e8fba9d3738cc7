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

from common import print_table, seconds, workbook
from playwright.sync_api import Page, sync_playwright

from sysrisk.web.page import all_pages
from tests.driving import launch, serving

SYSRISK = [sys.executable, "-m", "sysrisk"]
REPEATS = 5
# From the change of address until the frame after the sentence, charts, grids and graph are there;
# then until any intervals have followed.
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
      all(".card.table").every((card) => card.querySelector(".ag-row, .ag-overlay-no-rows-center, table")) &&
      all(".graph > div").every((graph) => graph._cyreg?.cy.nodes().length)));
  const start = performance.now();
  history.pushState(null, "", address);
  dispatchEvent(new PopStateEvent("popstate"));
  do await frame(); while (!drawn() && performance.now() - start < 15000);
  const shown = performance.now() - start;
  while (document.querySelector(".refining, .later")) await frame();
  await frame();
  const whole = performance.now() - start;
  const perPixel = [...document.querySelectorAll(".js-plotly-plot")].flatMap((plot) => (plot._fullData ?? [])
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
    page.wait_for_timeout(1500)
    shown, whole, per_pixel = page.evaluate(VISIT, site + address)
    again = []
    for _ in range(REPEATS):
        page.evaluate(VISIT, f"{site}nowhere")
        page.wait_for_timeout(200)
        again.append(page.evaluate(VISIT, site + address)[0])
    intervals = f"{whole / 1e3:.1f} s" if whole > shown + 100 else ""
    computed = f"{statistics.median(again):.0f} ms"
    return [f"{shown / 1e3:.1f} s", intervals, computed, f"{per_pixel:.1f}"]


def main(folder: Path, paths: list[str]) -> None:
    # Users' Python keeps its bytecode.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        os.environ["SYSRISK_HOME"] = home
        subprocess.check_call(
            [sys.executable, "-c", "from sysrisk.cli import compiling as c; c.load_kernels()"]
        )
        starting(workbook(folder))
        browser, rows = launch(playwright, Path(home) / "profile"), []
        for each in (each for each in all_pages() if each.path in paths or not paths):
            for tab in each.tabs:
                os.environ["SYSRISK_HOME"] = tempfile.mkdtemp(dir=home)
                command = [*SYSRISK, "serve", workbook(folder)]
                with serving(command) as site, browser.new_page() as page:
                    found = visits(page, site, f"{each.path}?view={tab.name}")
                rows.append([", ".join(filter(None, [each.title, tab.title])), *found])
                print(*rows[-1], sep=" | ", file=sys.stderr)
    header = ["Page", "Empty cache", "With its intervals", "Computed", "Points a pixel, at most"]
    print_table(header, rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
