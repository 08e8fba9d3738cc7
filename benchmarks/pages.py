"""How soon a what-if is on screen, and how fast the date player runs, in Chromium.

    python benchmarks/pages.py DATA_FOLDER

It needs the test requirements and a browser. The server runs as a user would start it, with an
empty cache. There is no peer to compare with, so a bare request to the same server is timed too.
"""

import os
import statistics
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from playwright.sync_api import sync_playwright

from tests.driving import Visitor, launch, serving

CLICKS = 40
# From the click until the frame after both the figures and the chart have changed.
WHAT_IF = """async (position) => {
  const chart = document.querySelector("#whatif-chart .js-plotly-plot");
  const sentence = () => document.getElementById("whatif-finding").textContent;
  const before = sentence();
  const plotted = new Promise((done) => chart.once("plotly_afterplot", done));
  const start = performance.now();
  document.querySelectorAll("#whatif-actions button")[position].click();
  await plotted;
  while (sentence() === before) await new Promise(requestAnimationFrame);
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  return performance.now() - start;
}"""
REQUEST = """async () => {
  const start = performance.now();
  await (await fetch("/assets/_shell/icon.svg", { cache: "no-store" })).text();
  return performance.now() - start;
}"""
PLAY = """async () => {
  const sentence = document.getElementById("network-finding");
  let frames = 0;
  document.querySelector(".play").click();
  await new Promise((done) => setTimeout(done, 2000));
  const watched = { characterData: true, childList: true, subtree: true };
  new MutationObserver(() => frames++).observe(sentence, watched);
  await new Promise((done) => setTimeout(done, 10000));
  document.querySelector(".play").click();
  return frames / 10;
}"""


def measure(visitor: Visitor, name: str, site: str) -> None:
    page = visitor.open(site, "score?view=what-if").page
    page.wait_for_selector("#whatif-chart .trace")
    times = []
    for click in range(CLICKS):
        page.wait_for_timeout(400)
        times.append(page.evaluate(WHAT_IF, click % 12))
        if click % 5 == 4:
            page.get_by_role("button", name="Clear").click()
            visitor.says("The single action")
    bare = statistics.median(page.evaluate(REQUEST) for _ in range(20))
    print(
        f"{name}: a what-if takes {statistics.median(times):.0f} ms at the median, "
        f"{statistics.quantiles(times, n=10)[-1]:.0f} at the 90th percentile and {max(times):.0f} "
        f"at most; a bare request takes {bare:.0f} ms"
    )
    visitor.open(site, "network").graph("true")
    print(f"{name}: the player shows {page.evaluate(PLAY):.1f} dates a second")


def main(folder: Path) -> None:
    sources = {"us": folder / "us" / "Example_Large.xlsx", "us100": folder / "us100"}
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        os.environ["SYSRISK_HOME"] = home
        browser = launch(playwright, Path(home) / "profile")
        for name, source in sources.items():
            with serving([sys.executable, "-m", "sysrisk", "serve", source]) as site:
                page = browser.new_page()
                measure(Visitor(page), name, site)
                page.close()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
