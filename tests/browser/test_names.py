"""Names stay text where the browser draws them: Plotly, Cytoscape and the stress test's canvas."""

from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests import odd_names
from tests.browser.conftest import SERVE
from tests.driving import serving
from tests.odd_names import FORMULA, TAGGED

RECORD_WRITING = """{
    const write = CanvasRenderingContext2D.prototype.fillText;
    window.written = new Set();
    CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
        written.add(text);
        write.call(this, text, ...place);
    };
}"""
BANK = f"{TAGGED} Bank"


@pytest.fixture
def site(demo, tmp_path):
    odd_names.write(tmp_path, demo)
    with serving([*SERVE, tmp_path]) as address:
        yield address


def test_names_stay_text(visitor, site):
    page = visitor.page
    page.add_init_script(RECORD_WRITING)
    visitor.open(site, "stress?" + urlencode({"highlight": TAGGED}))
    expect(page.locator("#stress-key")).to_contain_text(BANK)
    page.get_by_role("slider", name=f"Shock to {TAGGED} index").press("ArrowLeft")
    page.wait_for_function("name => written.has(name)", arg=BANK)
    page.get_by_role("searchbox", name="Find a variable").fill(FORMULA)
    page.get_by_role("slider", name=f"Shock to {FORMULA} oil").press("ArrowLeft")
    visitor.says(f"{FORMULA} oil")
    visitor.settle()
    expect(page.locator("#stress-ranking .ytick", has_text=BANK)).to_have_count(1)
    page.locator("#stress-paths .nsewdrag").hover(force=True)
    expect(page.locator("#stress-paths .hoverlayer")).to_contain_text(BANK)

    visitor.open(site, "network?kind=exposures")
    labels = visitor.graph("cy.nodes().map(node => node.style('label'))")
    assert {TAGGED, FORMULA, f"{TAGGED} segment"} <= set(labels)
    visitor.tab("Matrix")
    expect(page.locator("#matrix-chart .ytick", has_text=TAGGED)).to_have_count(1)
    page.locator("#matrix-flows .nsewdrag").scroll_into_view_if_needed()
    page.locator("#matrix-flows .nsewdrag").hover(force=True, position={"x": 20, "y": 20})
    expect(page.locator("#matrix-flows .hoverlayer")).to_contain_text(f"{TAGGED} segment →")
