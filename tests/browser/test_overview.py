"""The Overview and Bank pages, and the briefing's button."""

import shlex

import pypdf
from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

EVE = "?end=2008-09-12"


def test_the_front_page_says_who_is_in_trouble_and_leads_to_the_evidence(visitor, us_site):
    page = visitor.open(us_site, EVE).page
    visitor.says("FNMA, FMCC, LEH and AIG are in trouble")
    expect(page.locator(".watchlist tr", has_text="LEH")).to_contain_text("leverage 244.8")
    page.get_by_role("link", name="Total SRISK rose from 321,503 to 608,165").click()
    expect(page.locator("h1")).to_contain_text("Robustness")
    visitor.says("608,165")
    page.go_back()
    page.locator(".watchlist").get_by_role("link", name="AIG").click()
    visitor.says("AIG is in trouble: distance to default 0.68")
    assert visitor.query == {"end": "2008-09-12", "focus": "AIG"}
    expect(page.locator("#bankstress-finding")).to_contain_text("from 0.68 to")
    visitor.settle()
    assert list(visitor.traces("bank-harm")) == [
        "Their range",
        "Median of Insurance Companies",
        "AIG",
    ]
    visitor.type("shell-end", "2005-06-30")
    visitor.says("AIG is not on the watchlist")
    visitor.go("overview").says("No firm is in trouble")


def test_the_briefing_is_of_the_selection_and_scenario_on_the_screen(visitor, demo_site):
    chosen = "firms=MERI,TALL,EVER&start=2013-06-01&end=2016-09-30"
    page = visitor.open(demo_site, f"overview?{chosen}").page
    with page.expect_download(timeout=120_000) as download:
        page.get_by_role("button", name="Briefing (PDF)").click()
    assert download.value.suggested_filename == "sysrisk-overview-briefing-simulated.pdf"
    first = pypdf.PdfReader(download.value.path()).pages[0].extract_text()
    assert "".join(visitor.finding.inner_text().split()) in "".join(first.split())

    visitor.open(demo_site, f"stress?{chosen}&scenario=own&shocks=MARKET=-15%25")
    with visitor.download("Briefing (XLSX)").open("rb") as file:
        book = CalamineWorkbook.from_filelike(file)
        about, summary = (book.get_sheet_by_name(n).to_python() for n in ("About", "Summary"))
    assert ["Stress test", visitor.finding.inner_text()] in summary
    command = shlex.split(dict(about)["To reproduce"])
    assert command[:3] == ["sysrisk", "report", "demo"]
    assert "MARKET=-15%" in command
