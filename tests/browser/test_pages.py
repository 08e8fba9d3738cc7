"""The Banks page, on the real workbook."""

from playwright.sync_api import expect


def test_banks_narrows_by_segment_then_firm_then_date(visitor, us_site):
    page = visitor.open(us_site, "banks").page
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
    visitor.survives_leaving_and_reloading("banks")
    expect(page.get_by_label("GS", exact=True)).not_to_be_checked()
    visitor.go("network").says("The 5 firms")
    visitor.go("banks")
    page.locator("[data-pick=firms]", has_text="Select all").click()
    visitor.says("6 firms,")
