"""What holds on every page."""

import sys

import pandas as pd
import pytest
from playwright.sync_api import expect

from tests import samples
from tests.driving import FEW, PAGES, SAID


def test_every_page_of_the_demo_has_a_result_marked_as_simulated(visitor, demo_site):
    page = visitor.open(demo_site, f"banks?{FEW}").page
    for path in PAGES:
        visitor.go(path).says(SAID.get(path, "Bank"))
        expect(page.locator(".badge")).to_have_text("Simulated data")
        for chart in page.locator(".chart").all():
            expect(chart).to_contain_text("simulated data")
        assert page.evaluate("document.documentElement.scrollWidth") <= 1280
    about = pd.read_excel(visitor.download("All tables and settings"), engine="calamine")
    assert "simulated" in set(about["item"])


def test_a_message_takes_the_place_of_a_result_that_cannot_be_had(visitor, demo_site):
    body = visitor.open(demo_site, "covar?firms=MERI").page.locator(".page > .section > .body")
    expect(visitor.message).to_contain_text("firms, and only MERI")
    expect(body).to_be_hidden()
    visitor.go("banks").says("1 firm")


def test_the_sidebar_can_be_skipped_and_fits_the_screen(visitor, demo_site):
    page = visitor.open(demo_site, f"banks?{FEW}").page
    page.keyboard.press("Tab")
    expect(page.get_by_role("link", name="Skip to the page")).to_be_in_viewport()
    page.keyboard.press("Enter")
    expect(page.get_by_role("main")).to_be_focused()
    assert "#" not in page.url
    expect(page.get_by_role("navigation", name="Pages")).to_be_visible()
    expect(page.locator("#selection-summary")).to_contain_text("in Large banks")
    expect(visitor.field("shell-end")).to_be_visible()
    page.locator("#account").evaluate("line => line.append('analyst-a')")
    assert page.locator("aside").evaluate("side => side.scrollHeight") <= 720


def test_back_and_forward_restore_controls_and_results(visitor, demo_site):
    page = visitor.open(demo_site, f"covar?{FEW}").page
    visitor.choose("direction", "Exposure")
    visitor.says("most exposed")
    visitor.go("score")
    page.go_back()
    visitor.says("most exposed")
    page.go_back()
    visitor.says("adds most")
    expect(visitor.field("direction")).to_have_value("Contribution")
    page.go_forward()
    expect(visitor.field("direction")).to_have_value("Exposure")


def test_a_bad_setting_is_explained_and_can_be_reset(visitor, demo_site):
    visitor.open(demo_site, "network?window=3&end=2020-06-30")
    expect(visitor.message).to_contain_text('window: "3" is not a whole number')
    visitor.page.locator(".page > .section > .status .reset").click()
    visitor.says("on 30 Jun 2020")
    visitor.settle()
    assert visitor.graph("cy.width() > 500 && cy.zoom() > 0.8")


def test_long_work_shows_progress_can_be_cancelled_and_never_lands_late(visitor, demo_site):
    page = visitor.open(demo_site, "score").page
    history = page.locator("#score-past")
    # Its history refits every firm's volatility at every date.
    visitor.choose("compromise", "Default probability")
    expect(history).to_contain_text("Scoring windows: ")
    history.get_by_text("Cancel").click()
    expect(history.locator(".status")).to_contain_text("Cancelled")
    history.get_by_text("Run again").click()
    expect(history).to_contain_text("Scoring windows")
    visitor.choose("compromise", "CDS spreads")
    expect(page.locator("#score-inputs")).to_contain_text("CDS")
    visitor.settle()
    page.wait_for_timeout(1500)
    expect(history).to_have_class("section ready")
    last = visitor.traces("score-history")["Risk score"][-1]
    assert float(page.locator(".tile .value").first.inner_text()) == pytest.approx(last, rel=0.01)


def test_prices_alone_with_awkward_names(visitor, tmp_path):
    names = ["<b>A&B</b>", 'C, "Inc."', "D=1"]
    samples.write(tmp_path, prices=samples.prices(600, names))
    with visitor.serving([sys.executable, "-m", "sysrisk", "serve", tmp_path]) as site:
        page = visitor.open(site, "banks").page
        page.get_by_label("D=1").uncheck()
        visitor.says("2 firms")
        visitor.reload().go("covar")
        expect(page.locator("#covar-ranking .ytick")).to_have_count(2)
        assert set(page.locator("#covar-ranking .ytick").all_text_contents()) == set(names[:2])
        visitor.go("network").says("The 2 firms")
        visitor.go("score").says("The risk score is")
        expect(visitor.go("stress").message).to_contain_text("Add caps.csv")


def test_links_and_scores_alone_give_a_network_and_a_score(visitor, tmp_path):
    samples.write(tmp_path, links="source,target,weight\nA,B,1\n", scores="firm,score\nA,1\nB,2\n")
    with visitor.serving([sys.executable, "-m", "sysrisk", "serve", tmp_path]) as site:
        visitor.open(site, "banks").says("2 firms, with no share prices")
        visitor.go("network").says("1 link")
        visitor.go("score").says("The risk score is 2.65.")
        expect(visitor.go("covar").message).to_contain_text("Add prices.csv")


def test_a_date_applies_only_when_whole_and_a_wrong_one_is_refused(visitor, demo_site):
    page = visitor.open(demo_site, "banks").page
    box = visitor.field("shell-end")
    box.press_sequentially("2016-09-30", delay=150)
    assert visitor.query == {}
    box.press("Enter")
    visitor.says("to 30 Sep 2016")
    for typed in ("2016-13-01", "03/09/2016"):
        visitor.type("shell-end", typed)
        expect(visitor.message).to_contain_text(f'"{typed}" is not a date')
    page.go_back()
    page.go_back()
    expect(box).to_have_value("2016-09-30")
    calendar = page.locator("[data-field=shell-end] .calendar")
    calendar.click()
    page.get_by_role("button", name="12 September 2016").click()
    visitor.says("to 12 Sep 2016")
    expect(page.get_by_text("Use the last date")).to_be_hidden()
    calendar.click()
    page.get_by_text("Use the last date").click()
    visitor.says("to 31 Dec 2024")


def test_an_unticked_firm_stays_unticked_when_a_segment_is_added(visitor, demo_site):
    page = visitor.open(demo_site, "banks?segments=Insurers").page
    page.get_by_label("Everholm Mutual").uncheck()
    visitor.says("7 firms")
    page.get_by_label("Large banks").check()
    visitor.says("15 firms")


def test_a_choice_can_be_handed_back_to_the_data(visitor, demo_site):
    page = visitor.open(demo_site, "score?kind=granger&start=2024-01-01").page
    visitor.more()
    visitor.choose("frequency", "Weekly")
    expect(page.locator("#score-inputs")).to_contain_text("104 weekly")
    expect(visitor.field("window")).to_be_visible()
    visitor.choose("kind", "Automatic")
    expect(page.locator("#score-inputs")).to_contain_text("The links given")
    assert visitor.query == {"frequency": "weekly", "start": "2024-01-01"}
    assert not page.evaluate("document.querySelector('.more').open")


def test_a_scenario_that_no_longer_fits_leaves_the_sliders(visitor, demo_site):
    address = "stress?segments=Insurers&end=2020-06-30&scenario=2024-11&shocks=GOLD=1"
    page = visitor.open(demo_site, address).page
    visitor.says("No shock is applied")
    page.get_by_role("slider", name="Shock to MARKET").press("ArrowLeft")
    visitor.says("With MARKET −1.0%")
