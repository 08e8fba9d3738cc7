"""The Risk score page, on the real workbook."""

import pandas as pd
import pytest
from playwright.sync_api import expect

import sysrisk
from sysrisk.analyses.score import sentences
from sysrisk.present import formats

EVE = "score?end=2008-09-12"


@pytest.fixture(scope="module")
def eve(us):
    return us.select(end="2008-09-12")


def test_it_shows_the_reference_and_follows_its_controls(visitor, us_site, eve):
    page = visitor.open(us_site, EVE).page
    expect(page.locator(".tile .value")).to_have_text(["36.0", "1.65", "5.55"])
    expect(page.locator("#score-contributions")).to_contain_text("11.4")
    expect(page.locator("#score-past-finding")).to_contain_text("highest")
    visitor.choose("kind", "Tail risk")
    visitor.choose("compromise", "Value at risk")
    visitor.more()
    visitor.type("window", "120")
    expected = sysrisk.risk_score(eve, kind="tail", compromise="var", window=120)
    visitor.says(sentences.score(expected))
    expect(page.locator(".in-use")).to_contain_text("Tail-risk links")
    expect(visitor.field("level")).to_be_hidden()
    visitor.survives_leaving_and_reloading("score")
    history = pd.read_csv(visitor.download("History (CSV)"))
    assert history["score"].tolist() == expected.history["score"].tolist()


def test_what_ifs_are_made_three_ways_undone_and_kept(visitor, us_site, eve):
    page = visitor.open(us_site, f"{EVE}&view=what-if").page

    def shows(*edits):
        score = sysrisk.risk_score(eve, what_if=edits, history=False).system.at[0, "score"]
        expect(page.locator(".tile .value").first).to_have_text(formats.figures(score))
        assert visitor.query.get("what_if", "") == ",".join(edits)

    page.get_by_role("button", name="Remove FNMA").click()
    shows("remove FNMA")
    for field, option in (("form", "Merge two firms"), ("first", "BAC"), ("second", "MS")):
        page.locator(f"#edit-{field}").click()
        page.get_by_role("option", name=option, exact=True).click()
    page.get_by_role("button", name="Apply").click()
    shows("remove FNMA", "merge BAC MS")
    expect(page.locator("#whatif")).to_contain_text("A merger unites the links")
    page.locator("#whatif-table [row-id=AIG] [col-id=compromise]").click()
    page.locator("#whatif-table input:focus").fill("2.5")
    page.keyboard.press("Enter")
    shows("remove FNMA", "merge BAC MS", "score AIG 2.5")
    visitor.survives_leaving_and_reloading("score")
    page.get_by_role("button", name="Undo").click()
    shows("remove FNMA", "merge BAC MS")
    page.locator("#whatif-edits button").first.click()
    shows("merge BAC MS")
    page.get_by_role("button", name="Clear").click()
    shows()


def test_a_what_if_that_no_longer_applies_is_named(visitor, us_site):
    page = visitor.open(us_site, "score?end=2008-12-31&view=what-if&what_if=remove+LEH").page
    expect(page.locator("#whatif-edits")).to_contain_text("LEH is not among the firms")
    visitor.says("The score is 31.1")


def test_the_other_tabs_show_pythons_figures(visitor, us_site, eve):
    expected = sysrisk.risk_score(eve, compare="2007-12-31", history=False)
    visitor.open(us_site, EVE).tab("Structure")
    visitor.says(sentences.cross_risk(expected))
    visitor.tab("Change").says("From 28 Sep 2007")
    visitor.type("moved-compare", "2007-12-31")
    visitor.says(sentences.change(expected))
    visitor.tab("Simulations").says(sentences.simulations(sysrisk.score_simulations(eve)))
