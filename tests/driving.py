"""Starting the real server, and driving its pages as a user would."""

import re
import subprocess
from contextlib import contextmanager
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

from sysrisk.briefing.printing import find_browser

PAGES = {
    "banks": "Banks",
    "covar": "ΔCoVaR",
    "network": "Network",
    "score": "Risk score",
    "credit": "Default risk",
    "stress": "Stress test",
    "robustness": "Robustness",
    "drivers": "Drivers",
}
# A part of the demo, for tests that need no more. All of it takes five times as long.
FEW = "segments=Large+banks&start=2021-01-01"
# What a page's sentence holds, where it names no bank.
SAID = {"banks": "8 firms", "drivers": "95% interval"}
TITLES = {**PAGES, "overview": "Overview", "bank": "Bank", "data": "Data"}
# Long, because the first result on a new machine waits for the solver to compile.
PATIENCE_MS = 120_000
CY = "document.getElementById('network-graph')?._cyreg?.cy"
expect.set_options(timeout=30_000)


def launch(playwright, profile, *flags):
    """A browser that can reach this machine only."""
    walls = [
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        "--no-proxy-server",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-quic",
        "--disable-gpu",
    ]
    return playwright.chromium.launch_persistent_context(
        profile,
        executable_path=find_browser(),
        args=[*walls, *flags],
        viewport={"width": 1280, "height": 720},
    )


@contextmanager
def serving(command, cwd=None, port=0):
    """The address of `command serve ...` on a free loopback port."""
    with subprocess.Popen(
        [*command, "--port", str(port)], stdout=subprocess.PIPE, encoding="utf-8", cwd=cwd
    ) as server:
        try:
            line = server.stdout.readline()
            assert "http://127.0.0.1:" in line, f"the server did not start: {line}"
            yield re.search(r"http://\S+", line)[0]
        finally:
            server.terminate()


class Visitor:
    """One tab. `problems` collects console errors, failed responses and requests to other hosts."""

    def __init__(self, page):
        self.page, self.problems, self.home = page, [], None
        page.on("console", lambda m: m.type == "error" and self.problems.append(m.text))
        page.on("pageerror", lambda error: self.problems.append(str(error)))
        page.on("request", self._check)

    def _check(self, request):
        if not request.url.startswith((self.home, "data:", "blob:")):
            self.problems.append(f"asked another host: {request.url}")

    def open(self, home, address=""):
        self.home = home
        self.page.goto(home + address)
        return self.settle()

    @contextmanager
    def serving(self, command, **options):
        """A server for this test alone. The tab leaves first, or a late request would fail."""
        with serving(command, **options) as address:
            yield address
            self.page.goto("about:blank")

    def settle(self):
        self.page.wait_for_function(
            "document.querySelector('.section')"
            " && !document.querySelector('.starting, .working, .refining, .later, [data-ahead]')",
            timeout=PATIENCE_MS,
        )
        return self

    def go(self, path):
        self.page.locator("nav").get_by_role("link", name=TITLES[path], exact=True).click()
        expect(self.page.locator("h1")).to_contain_text(TITLES[path])
        return self.settle()

    def reload(self):
        self.page.reload()
        return self.settle()

    def survives_leaving_and_reloading(self, path):
        query, sentence = self.query, self.finding.inner_text()
        self.go("score" if path == "banks" else "banks").go(path)
        self.says(sentence)
        assert self.query == query
        self.reload().says(sentence)
        assert self.query == query

    def tab(self, title):
        self.page.locator("button[data-view]").get_by_text(title, exact=True).click()
        expect(self.page.locator(".views .chosen")).to_have_text(title)
        return self.settle()

    def download(self, item):
        self.page.get_by_role("button", name="Download", exact=True).click()
        with self.page.expect_download() as download:
            self.page.get_by_role("menuitem", name=item).click()
        return download.value.path()

    def click_date(self, chart, date):
        """Point at a date on a chart's time axis, and click."""
        x, y = self.page.evaluate(
            """([id, date]) => {
                const plot = document.querySelector(`#${id} .js-plotly-plot`);
                plot.scrollIntoView({block: "nearest"});
                const box = plot.querySelector(".nsewdrag").getBoundingClientRect();
                return [box.x + plot._fullLayout.xaxis.d2p(date), box.y + box.height / 2];
            }""",
            [chart, date],
        )
        self.page.mouse.move(x, y)
        self.page.wait_for_selector(f"#{chart} .hoverlayer text")
        self.page.mouse.click(x, y)

    def field(self, name):
        return self.page.locator(f"[data-field='{name}'] input:not([type=hidden])")

    def choose(self, name, option):
        self.field(name).click(force=True)
        self.page.get_by_role("option", name=option).click()

    def type(self, name, text):
        self.field(name).fill(text)
        self.field(name).press("Enter")

    def more(self):
        self.page.get_by_text("More settings").click()

    @property
    def query(self):
        return dict(parse_qsl(urlsplit(self.page.url).query, keep_blank_values=True))

    @property
    def finding(self):
        return self.page.locator(".page > .ready > .finding")

    @property
    def message(self):
        return self.page.locator(".page > .failed > .status")

    def says(self, text):
        expect(self.finding).to_contain_text(text)

    def traces(self, chart):
        """The named traces that Plotly has drawn, as {name: y values}."""
        self.page.wait_for_selector(f"#{chart} .trace")
        return self.page.evaluate(
            """id => Object.fromEntries(document.querySelector(`#${id} .js-plotly-plot`)._fullData
                .filter(trace => trace._input.name)
                .map(trace => [trace.name, Array.from(trace.y)]))""",
            chart,
        )

    def graph(self, expression):
        """Evaluate an expression in `cy`, the live Cytoscape graph."""
        self.page.wait_for_function(f"{CY}?.scratch('fitted') && {CY}.nodes().length")
        return self.page.evaluate(f"(cy => {expression})({CY})")
