import sys
from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests import samples
from tests.driving import PATIENCE_MS, serving


def test_an_open_page_carries_on_after_a_restart(visitor, tmp_path):
    samples.write(tmp_path, prices=samples.prices(600))
    serve = [sys.executable, "-m", "sysrisk", "serve", tmp_path]
    with serving(serve) as site:
        page = visitor.open(site, "banks").page
        visitor.says("4 firms")
        page.evaluate("window.sameTab = true")
    notice = page.locator("#server-away")
    visitor.type("shell-end", "2016-09-30")
    visitor.type("shell-end", "2016-06-30")
    expect(notice).to_contain_text("The server is not answering")
    with serving(serve, port=urlsplit(site).port):
        expect(notice).to_be_hidden(timeout=PATIENCE_MS)
        visitor.settle().says("to 30 Jun 2016")
        visitor.go("data")
        assert page.evaluate("window.sameTab")
    visitor.problems[:] = [text for text in visitor.problems if "net::ERR_CONNECTION" not in text]
