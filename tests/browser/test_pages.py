"""Each page's controls, on the real workbook."""

import pandas as pd
import pytest
from playwright.sync_api import expect

import sysrisk
from sysrisk.report import sentences

POSITIONS = "Object.fromEntries(cy.nodes('.firm').map(n => [n.data('firm'), n.renderedPosition()]))"


def survives_leaving_and_reloading(visitor, path):
    query, sentence = visitor.query, visitor.finding.inner_text()
    visitor.go("score" if path == "banks" else "banks").go(path)
    for _ in range(2):
        visitor.says(sentence)
        assert visitor.query == query
        visitor.reload()


def test_banks_narrows_by_segment_then_firm_then_date(visitor, us_site):
    page = visitor.open(us_site).page
    visitor.says("20 firms in 4 segments")
    page.locator("[data-pick=segments]", has_text="Clear").click()
    expect(visitor.message).to_contain_text("No firm is selected")
    page.get_by_label("Investment Banks (6)").check()
    visitor.says("6 firms,")
    expect(page.get_by_label("AIG")).to_be_hidden()
    page.get_by_label("GS", exact=True).uncheck()
    visitor.says("5 firms,")
    visitor.type("banks-end", "2008-09-12")
    visitor.says("to 12 Sep 2008")
    expect(visitor.field("shell-end")).to_have_value("2008-09-12")
    assert visitor.query == {
        "segments": "Investment Banks",
        "firms": "BAC,C,JPM,LEH,MS",
        "end": "2008-09-12",
    }
    page.get_by_role("columnheader", name="Market cap").click()
    expect(page.locator("[row-index='0'] [col-id=firm]")).to_have_text("BAC")
    survives_leaving_and_reloading(visitor, "banks")
    expect(page.get_by_label("GS", exact=True)).not_to_be_checked()
    visitor.go("network").says("The 5 firms")
    visitor.go("banks")
    page.locator("[data-pick=firms]", has_text="Select all").click()
    visitor.says("6 firms,")


def test_covar_follows_its_controls_and_equals_python(visitor, us_site, us):
    page = visitor.open(us_site, "covar").page
    expect(page.locator("#covar-history")).to_contain_text("Subprime Mortgage")
    visitor.choose("direction", "Exposure")
    visitor.type("quantile", "0.99")
    visitor.choose("frequency", "Daily")
    visitor.choose("highlight", "LEH")
    page.keyboard.press("Escape")
    visitor.more()
    visitor.choose("states", "VIX")
    expected = sysrisk.delta_covar(
        us, direction="exposure", quantile=0.01, frequency="daily", states="VIX"
    )
    visitor.says(sentences.covar(expected, us.firms["name"]))
    survives_leaving_and_reloading(visitor, "covar")
    lehman = 100 * expected.series.query("firm == 'LEH'")["delta_covar"]
    assert visitor.traces("covar-history")["LEH"][: len(lehman)] == pytest.approx(lehman.tolist())


def test_network_nodes_stay_in_place_and_lehman_leaves(visitor, us_site):
    page = visitor.open(us_site, "network?end=2008-09-12").page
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
    survives_leaving_and_reloading(visitor, "network")
    assert visitor.graph(POSITIONS) == before


def test_a_click_lights_up_whom_a_firm_hurts_and_who_hurts_it(visitor, us_site, us):
    page = visitor.open(us_site, "network?end=2008-09-12").page
    visitor.choose("kind", "Granger")
    visitor.says("76 links")
    page.locator("#network-graph").click(position=visitor.graph(POSITIONS)["AIG"])
    edges = sysrisk.risk_network(us.select(end="2008-09-12"), kind="granger", history=False).edges
    hurts, hurt_by = (
        edges.query("source == 'AIG'")["target"],
        edges.query("target == 'AIG'")["source"],
    )
    expect(page.locator("#network-panel")).to_contain_text(f"Is hurt by {len(hurt_by)} firm")
    assert set(visitor.graph("cy.edges('.hurts').map(e => e.target().data('firm'))")) == set(hurts)
    assert set(visitor.graph("cy.edges('.hurt-by').map(e => e.source().data('firm'))")) == set(
        hurt_by
    )
    with page.expect_download() as download:
        page.get_by_text("Save image").click()
    assert download.value.path().read_bytes().startswith(b"\x89PNG")
    page.get_by_text("Show all").click()
    expect(page.locator("#network-panel")).to_contain_text("Legend")
    expect(visitor.field("focus")).to_have_value("All firms")
    assert visitor.graph("cy.elements('.faded').length") == 0


def test_score_shows_the_reference_and_follows_its_controls(visitor, us_site, us):
    page = visitor.open(us_site, "score?end=2008-09-12").page
    expect(page.locator(".tile .value")).to_have_text(["36.0", "1.65", "5.55"])
    expect(page.locator("#score-contributions")).to_contain_text("11.4")
    expect(page.locator("#score-past-finding")).to_contain_text("highest")
    visitor.choose("kind", "Tail risk")
    visitor.choose("compromise", "Value at risk")
    visitor.more()
    visitor.type("window", "120")
    expected = sysrisk.risk_score(
        us.select(end="2008-09-12"), kind="tail", compromise="var", window=120
    )
    visitor.says(sentences.score(expected, us.firms["name"]))
    expect(visitor.field("level")).to_be_hidden()
    survives_leaving_and_reloading(visitor, "score")
    page.get_by_role("button", name="Download", exact=True).click()
    with page.expect_download() as download:
        page.get_by_text("History (CSV)").click()
    assert (
        pd.read_csv(download.value.path())["score"].tolist() == expected.history["score"].tolist()
    )


def test_stress_sliders_drive_the_responses_and_paths(visitor, us_site, us):
    page = visitor.open(us_site, "stress?end=2007-06-29&highlight=JPM").page
    visitor.says("With SP500 −9.8%")
    visitor.choose("scenario", "Your own")
    visitor.says("With no shock nothing changes")
    for _ in range(15):
        page.get_by_role("slider", name="Shock to SP500").press("ArrowLeft")
    visitor.says("With SP500 −15.0%,")
    expect(page.locator("[data-variable=VIX] .move")).to_contain_text("follows: +")
    page.get_by_role("slider", name="Shock to VIX").press("End")
    visitor.says("SP500 −15.0% and VIX +20.0,")
    assert visitor.query["shocks"] == "SP500=-15%,VIX=20"
    survives_leaving_and_reloading(visitor, "stress")
    expect(page.get_by_role("slider", name="Shock to SP500")).to_have_attribute(
        "aria-valuenow", "-15"
    )
    expected = sysrisk.stress_test(us.select(end="2007-06-29"), shocks={"SP500": -0.15, "VIX": 20})
    responses, paths = (
        table.query("firm == 'JPM'") for table in (expected.responses, expected.paths)
    )
    assert visitor.traces("stress-responses")["JPM"][1:] == pytest.approx(
        list(100 * responses["response"])
    )
    assert visitor.traces("stress-paths")["JPM"][1:] == pytest.approx(
        list(paths["distance_to_default"])
    )
    visitor.choose("scenario", "Replay September 2002")
    visitor.says("In this scenario")
    assert "shocks" not in visitor.query
