"""What every page gets from the shared parts: the glossary, links, tables, and the keyboard."""

import re
import sys

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from playwright.sync_api import expect

import sysrisk
from sysrisk.analyses import glossary
from sysrisk.present import formats
from sysrisk.web.page import all_pages
from tests import samples
from tests.driving import FEW

SMALL = f"{FEW}&draws=0"
# To save time, a table's first rows stand for the rest. axe cannot judge the text of an SVG.
GRAVE = """async part => {
    const exclude = [".main-svg", ".ag-row:not([row-index='0'])", "tbody tr:nth-child(n + 3)"];
    const {violations} = await axe.run({include: [part], exclude}, {resultTypes: ["violations"]});
    return violations
        .filter(({impact}) => impact === "serious" || impact === "critical")
        .flatMap(({id, nodes}) => nodes.map(({html}) => `${id}: ${html.slice(0, 200)}`));
}"""
# Each chart and graph that shows anything, and whether its button is there yet.
ALL_HAVE_BUTTONS = """[...document.querySelectorAll(".js-plotly-plot, .graph")]
    .filter(drawing => drawing.matches(".graph") || drawing.data?.length)
    .every(drawing => drawing.closest(".card").querySelector(".as-table:not([hidden])"))"""
TOGGLE_ALL = "document.querySelectorAll('.as-table').forEach(button => button.click())"
CELLS = "tables => tables.map(t => [...t.rows].map(row => [...row.cells].map(c => c.textContent)))"


@pytest.fixture(scope="module")
def few(demo):
    return demo.select(segments=["Large banks"], start="2021-01-01")


def move_to(visitor, address):
    """Without loading the app again."""
    visitor.page.evaluate(
        """address => {
            document.querySelector(".page").classList.add("left");
            history.pushState(null, "", address);
            dispatchEvent(new PopStateEvent("popstate"));
        }""",
        address,
    )
    visitor.page.wait_for_selector(".page:not(.left)")
    visitor.page.wait_for_function(
        "!document.querySelector('.starting, .working, .refining, .later, [data-ahead]')",
        timeout=120_000,
    )


def tables_of(page, chart):
    card = page.locator(".card", has=page.locator(f"#{chart}")).last
    if card.locator(".as-table").get_attribute("aria-pressed") == "false":
        card.locator(".as-table").press("Enter")
    return card.locator(".figures table").evaluate_all(CELLS)


def test_axe_finds_nothing_serious_and_each_chart_has_a_table(visitor, demo_site):
    page = visitor.open(demo_site, f"covar?view=model&{SMALL}").page
    page.evaluate(AXE_SCRIPT)
    faults, tables = page.evaluate(GRAVE, "aside"), 0
    for address in (f"{p.path}?view={tab.name}" for p in all_pages() for tab in p.tabs):
        move_to(visitor, f"{address}&{SMALL}")
        page.wait_for_function(ALL_HAVE_BUTTONS)
        faults += [f"{address}: {fault}" for fault in page.evaluate(GRAVE, "#page")]
        page.evaluate(TOGGLE_ALL)
        for headings, *rows in page.locator(".figures table").evaluate_all(CELLS):
            tables += 1
            assert all(headings), address
            assert {len(row) for row in rows} == {len(headings)}, address
            assert not re.search(r"undefined|NaN|null|Click to|<span|<br", str([headings, rows]))
    assert faults == []
    assert tables > 60


def test_a_table_holds_the_charts_figures_and_follows_it(visitor, demo_site, few):
    page = visitor.open(demo_site, f"covar?{FEW}").page
    result, names = sysrisk.delta_covar(few), few.firms["name"]
    means = 100 * result.summary["delta_covar"].sort_values(ascending=False)
    [[_, *rows]] = tables_of(page, "covar-ranking")
    assert [row[:2] for row in rows] == [[names[f], formats.number(v)] for f, v in means.items()]
    ends = [[float(end) for end in row[2].split(" to ")] for row in rows]
    assert all(low < mean < high for (low, high), mean in zip(ends, means, strict=True))
    [[headings, *rows]] = tables_of(page, "covar-history")
    own = result.series[result.series["firm"] == means.index[0]][::-1][: len(rows)]
    assert headings[:3] == ["Date", names[means.index[0]], f"{names[means.index[0]]}, band"]
    assert [row[0] for row in rows] == [formats.day(date) for date in own["date"]]
    assert [float(row[1]) for row in rows] == [float(f"{100 * v:.3g}") for v in own["delta_covar"]]
    page.evaluate(AXE_SCRIPT)
    assert page.evaluate(GRAVE, ".behind") == []

    move_to(visitor, f"network?{FEW}")
    edges = sysrisk.risk_network(few).edges
    drawn = {tuple(row[:3]) for row in tables_of(page, "network-graph")[1][1:]}
    assert drawn == {
        (names[source], names[target], f"{formats.figures(10_000 * weight)} basis points")
        for source, target, weight in edges[["source", "target", "weight"]].to_numpy()
    }
    page.get_by_role("slider", name="As-of month").press("ArrowLeft")
    page.wait_for_url(re.compile("end="))
    earlier = sysrisk.risk_network(few.select(end=visitor.query["end"])).edges["weight"].max()
    widest = page.locator(".graph-card .figures table").last.locator("tbody tr").first
    expect(widest).to_contain_text(f"{formats.figures(10_000 * earlier)} basis points")

    move_to(visitor, f"stress?{FEW}")
    before = tables_of(page, "stress-ranking")[0][1]
    page.locator(".shock [type=range]").first.press("End")
    first = page.locator(".card:has(#stress-ranking) .figures tbody tr").first
    expect(first).not_to_have_text("".join(before))
    worst = page.evaluate("document.querySelector('#stress-ranking .js-plotly-plot').data[1].x[0]")
    expect(first.locator("td").nth(1)).to_have_text(formats.number(worst))


def test_terms_explain_themselves_and_the_keyboard_reaches_everything(visitor, demo_site, few):
    page = visitor.open(demo_site, f"credit?{FEW}").page
    press, meaning, focus = page.keyboard.press, page.get_by_role("tooltip"), page.locator(":focus")
    press("Tab")
    press("Enter")
    expect(page.locator("#page")).to_be_focused()
    page.locator(".gtitle [data-term='Distance to default']").first.hover()
    expect(meaning).to_contain_text(glossary()["Distance to default"])
    press("Escape")
    expect(meaning).to_be_hidden()
    term = page.locator("h2 [data-term], .finding [data-term], .gtitle [data-term]").first
    term.focus()
    expect(term).to_have_accessible_description(
        re.compile(re.escape(glossary()[term.get_attribute("data-term")]))
    )

    download = page.get_by_role("button", name="Download", exact=True)
    download.press("Enter")
    expect(download).to_have_attribute("aria-expanded", "true")
    expect(page.get_by_role("menu")).to_be_visible()
    press("ArrowDown")
    expect(focus).to_have_role("menuitem")
    press("Escape")
    expect(download).to_be_focused()
    more = page.get_by_text("More settings")
    more.press("Enter")
    press("Tab")
    expect(page.locator(".more-fields :focus")).to_be_visible()
    press("Escape")
    expect(more).to_be_focused()

    grid = page.locator(".card.table").first
    grid.get_by_role("columnheader", name="Distance to default").focus()
    expect(meaning).to_contain_text(glossary()["Distance to default"])
    press("ArrowDown")
    expect(focus).to_have_role("gridcell")
    press("Tab")
    expect(grid.locator(":focus")).to_have_count(0)
    grid.get_by_role("columnheader", name="Firm").focus()
    press("ArrowDown")
    firm = grid.locator(".ag-cell:focus").inner_text()
    press("Enter")
    page.wait_for_url(re.compile(rf"/bank\?.*focus={firm}$"))
    expect(page.locator("#page")).to_be_focused()

    page.go_back()
    page.locator("button[data-view=firm]").press("Enter")
    expect(page.locator(".views .chosen[data-view=firm]")).to_be_focused()


def test_a_name_stays_text_and_opens_its_bank_with_the_selection(visitor, tmp_path):
    names = ["<b>A&B</b>", "=2+3", 'C, "Inc." (x', "&lt;"]
    samples.write(tmp_path, prices=samples.prices(600, names))
    with visitor.serving([sys.executable, "-m", "sysrisk", "serve", tmp_path]) as site:
        page = visitor.open(site, "covar?start=2015-02-02&quantile=0.1").page
        page.evaluate("window.neverReloaded = true")
        assert {row[0] for row in tables_of(page, "covar-ranking")[0][1:]} == set(names)
        expect(page.locator(".figures b")).to_have_count(0)
        for place, firm in (
            (".figures tbody a", names[0]),
            ("#covar-ranking .ytick text", names[2]),
            (".ag-cell a", names[1]),
            (".page > .section > .finding a", None),
        ):
            link = page.locator(place, has_text=firm).first
            wanted = link.text_content()
            link.click()
            page.wait_for_url(re.compile(r"/bank\?"))
            assert wanted in names
            assert visitor.query == {"start": "2015-02-02", "focus": wanted}
            expect(page.locator("#covar")).to_have_count(0)
            page.go_back()
            visitor.says("adds most")
        assert page.evaluate("window.neverReloaded")
