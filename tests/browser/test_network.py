"""The Network page, on the real workbook."""

from xml.etree import ElementTree

import networkx as nx
import pandas as pd
import pytest
from playwright.sync_api import expect

import sysrisk
from tests.driving import CY

POSITIONS = "Object.fromEntries(cy.nodes('.firm').map(n => [n.data('firm'), n.renderedPosition()]))"
DRAWN = "cy.edges().map(e => [e.source().data('firm'), e.target().data('firm')])"
EVE = "network?end=2008-09-12"


@pytest.fixture(scope="module")
def eve(us):
    return us.select(end="2008-09-12")


@pytest.fixture(scope="module")
def edges(eve):
    return sysrisk.risk_network(eve, draws=100, history=False).edges


def pairs(edges):
    return sorted(edges[["source", "target"]].to_numpy().tolist())


def drawn(visitor, count):
    visitor.page.wait_for_function(f"{CY}?.edges().length === {count}")
    return sorted(visitor.graph(DRAWN))


def test_nodes_stay_in_place_and_lehman_leaves(visitor, us_site):
    page = visitor.open(us_site, EVE).page
    expect(page.locator("#network-panel")).to_contain_text("Arrow: from the source of risk")
    before = visitor.graph(POSITIONS)
    assert len(before) == 20
    for _ in range(3):
        page.get_by_role("slider").press("ArrowRight")
    visitor.says("on 31 Dec 2008")
    assert visitor.query == {"end": "2008-12-31"}
    expect(page.locator("#network-panel")).to_contain_text(
        "LEH is left out: its last price was on 2008-09-15"
    )
    del before["LEH"]
    assert visitor.graph(POSITIONS) == before
    visitor.choose("focus", "LEH")
    expect(page.locator("#strength-chart")).to_contain_text("LEH over time")
    assert visitor.traces("strength-chart")["Risk received"][0] > 0
    visitor.survives_leaving_and_reloading("network")
    assert visitor.graph(POSITIONS) == before


def test_the_player_runs_to_the_end_and_a_click_goes_to_a_date(visitor, us_site, us):
    page = visitor.open(us_site, "network?start=2018-01-01&end=2019-07-31&layout=force").page
    before = visitor.graph(POSITIONS)
    page.locator(".play").click()
    visitor.says("on 31 Dec 2019")
    expect(page.locator(".play")).to_have_attribute("aria-pressed", "false")
    expect(page.locator("#network-panel")).to_contain_text("100 bootstrap samples")
    assert "end" not in visitor.query
    assert visitor.graph(POSITIONS) == before
    visitor.click_date("strength-chart", "2018-08-31")
    visitor.says("on 31 Aug 2018")
    expect(visitor.field("shell-end")).to_have_value("2018-08-31")
    expected = sysrisk.risk_network(us.select(end="2018-08-31"), history=False).edges
    assert drawn(visitor, len(expected)) == pairs(expected)


def test_a_click_lights_up_whom_a_firm_hurts_and_who_hurts_it(visitor, us_site, eve):
    page = visitor.open(us_site, EVE).page
    visitor.choose("kind", "Granger")
    visitor.says("76 links")
    drawn(visitor, 76)
    at = visitor.graph(POSITIONS)["AIG"]
    page.locator("#network-graph").hover(position=at)
    expect(page.locator(".graph-card .tip")).to_contain_text("AIG")
    page.locator("#network-graph").click(position=at)
    edges = sysrisk.risk_network(eve, kind="granger", history=False).edges
    hurts, hurt_by = edges.query("source == 'AIG'"), edges.query("target == 'AIG'")
    expect(page.locator("#network-panel")).to_contain_text(f"Is hurt by {len(hurt_by)} firm")
    assert sorted(visitor.graph(DRAWN.replace("edges()", "edges('.hurts')"))) == pairs(hurts)
    assert sorted(visitor.graph(DRAWN.replace("edges()", "edges('.hurt-by')"))) == pairs(hurt_by)
    page.get_by_text("Show all").click()
    expect(page.locator("#network-panel")).to_contain_text("Arrow: from the source of risk")
    expect(visitor.field("focus")).to_have_value("All firms")
    assert visitor.graph("cy.elements('.faded').length") == 0


def test_filters_and_layouts_draw_the_right_links(visitor, us_site, edges):
    visitor.open(us_site, EVE)
    assert drawn(visitor, 127) == pairs(edges)
    sure = edges[edges["confidence"] >= 0.8]
    assert visitor.graph("cy.edges('.unsure').length") == len(edges) - len(sure)
    visitor.choose("strongest", "Strongest 10%")
    assert drawn(visitor, 13) == pairs(edges.nlargest(13, "weight"))
    visitor.choose("strongest", "All")
    visitor.choose("sure", "80% or more")
    assert drawn(visitor, len(sure)) == pairs(sure)
    visitor.choose("layout", "Collapsed")
    visitor.page.wait_for_function(f"{CY}.nodes('.firm').length === 4")
    visitor.choose("layout", "By segment")
    assert drawn(visitor, len(sure)) == pairs(sure)
    visitor.survives_leaving_and_reloading("network")


def test_the_graph_is_saved_in_four_forms(visitor, us_site, edges):
    page = visitor.open(us_site, EVE).page
    drawn(visitor, 127)
    images = {}
    for kind in ("PNG", "SVG"):
        with page.expect_download() as download:
            page.get_by_role("button", name=kind, exact=True).click()
        images[kind] = download.value.path().read_bytes()
    assert images["PNG"].startswith(b"\x89PNG")
    assert {"LEH", "12 Sep 2008"} <= set(ElementTree.fromstring(images["SVG"]).itertext())
    pd.testing.assert_frame_equal(pd.read_csv(visitor.download("Edge list")), edges)
    graph = nx.read_graphml(visitor.download("GraphML"))
    assert sorted(map(list, graph.edges)) == pairs(edges)


def test_the_other_tabs_show_pythons_figures(visitor, us_site, eve, edges):
    page = visitor.open(us_site, EVE).tab("Matrix").page
    visitor.choose("order", "Name")
    expect(page.locator("#matrix-chart .ytick").first).to_have_text("AIG")
    strongest = edges.loc[edges["weight"].idxmax()]
    expect(page.locator("#matrix-links [row-index='0']")).to_contain_text(strongest["target"])

    visitor.tab("Rankings").says("of all the risk on 12 Sep 2008")
    leaders = sysrisk.network_periods(eve).leaders.query("statistic == 'out_strength' & rank == 1")
    first_row = page.locator("#leaders-table tbody tr").first
    expect(first_row.locator(".leader")).to_have_text(list(leaders["firm"])[::-1])

    visitor.tab("History").says("Total strength peaked")
    visitor.choose("statistic", "Betweenness")
    expect(page.locator("#trends-firms")).to_contain_text("Betweenness")

    visitor.tab("Compare").says("From 28 Sep 2007 to 12 Sep 2008")
    visitor.type("changes-compare", "2006-12-29")
    counts = sysrisk.network_periods(eve, ends="2006-12-29").changes["change"].value_counts()
    visitor.says(f"gained {counts['gained']} links, lost {counts['lost']} and kept")
    expect(page.locator("#periods-chart")).to_contain_text("by QAP")

    visitor.tab("One firm").choose("focus", "LEH")
    visitor.says("LEH's VaR")
    series = sysrisk.risk_network(eve, history=False).series.query("firm == 'LEH'")
    expected = list(-100 * series["network_covar"])
    assert visitor.traces("firm-chart")["Network CoVaR"] == pytest.approx(expected)
    visitor.survives_leaving_and_reloading("network")
