import datetime as dt
import shlex

import pandas as pd
import pypdf
import pytest
from python_calamine import CalamineWorkbook

import sysrisk
from sysrisk.briefing import writing
from sysrisk.briefing.settings import BriefingSettings
from sysrisk.cli.main import main
from sysrisk.present import export, formats
from tests import samples

NAMES = ["<b>A&B</b>", "=2+3", "Сбербанк ₹", "</script><i>x"]
FEW = ["--firms", "MERI,TALL,EVER", "--start", "2013-06-01", "--end", "2016-09-30"]


def sheets(path):
    book = CalamineWorkbook.from_path(path)
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


@pytest.fixture(scope="module")
def odd():
    """Every firm is on the watchlist, so that each name stands in sentences, tables and charts."""
    returns = samples.returns(330, NAMES)
    returns.iloc[-40:] = 5 * returns.iloc[-40:] - 0.05
    firms = pd.DataFrame({"firm": NAMES, "segment": ["<u>S</u>", "<u>S</u>", "=1+1", "=1+1"]})
    data = sysrisk.load(returns=returns, firms=firms)
    return writing.compose(data, ["<files>"], BriefingSettings())


def test_its_command_gives_the_same_tables_and_they_are_the_analyses(tmp_path, monkeypatch, demo):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SYSRISK_CACHE_MB", "0")
    (tmp_path / "fall.json").write_text('{"format_version": 1, "shocks": {"MARKET": "-15%"}}')
    options = ["--scenario", "fall.json", "--shock", "OIL=20%", "--rate=-0.01", "--draws", "20"]
    assert main(["report", "demo", *FEW, *options, "--out", "first.xlsx"]) == 0
    first = sheets("first.xlsx")
    (tmp_path / "fall.json").unlink()
    assert main(shlex.split(dict(first["About"])["To reproduce"])[1:]) == 0
    assert sheets("briefing.xlsx") == first

    data = demo.select(firms=FEW[1], start=FEW[3], end=FEW[5])
    stress = sysrisk.stress_test(data, shocks=["MARKET=-15%", "OIL=20%"], rate=-0.01, draws=20)
    written = pd.read_excel(
        "first.xlsx", "Stress by firm", header=2, index_col=0, engine="calamine"
    )
    assert written["At its worst"].to_dict() == pytest.approx(
        stress.summary["worst_distance"].to_dict()
    )
    date, *figures = first["History"][-1]
    assert date == dt.date(2016, 9, 30)
    assert figures == pytest.approx(
        list(sysrisk.risk_overview(data, rate=-0.01).headlines["value"])
    )
    for name, (title, about, headings, *_) in first.items():
        assert title[0].startswith(name)
        assert "Simulated data" in about[0]
        assert not [heading for heading in headings if "_" in heading or heading.islower()], name


def test_the_hash_follows_what_was_known_on_the_date_and_nothing_later():
    def digest(prices):
        data = sysrisk.load(prices=prices).select(end=table.index[70])
        return writing.compose(data, [], BriefingSettings(window=60)).data_hash

    table = samples.prices(80)
    altered = table.copy()
    altered.iloc[5, 1] *= 1 + 1e-12
    assert digest(table) == digest(table[:75]) != digest(altered)


def test_the_html_stands_alone_draws_its_charts_and_keeps_names_as_text(odd, visitor, tmp_path):
    path, _ = writing.write(odd, tmp_path / "b.html")
    visitor.home = path.as_uri()
    visitor.page.goto(path.as_uri())
    visitor.page.wait_for_function("document.querySelectorAll('.chart .gtitle').length == 5")
    assert sorted(visitor.page.locator(".watchlist td:first-child").all_inner_texts()) == sorted(
        NAMES
    )
    chart = visitor.page.locator("[data-figure=firms]")
    assert chart.locator(".legendtext").all_text_contents() == ["<u>S</u>", "=1+1"]
    assert "<b>A&B</b>" in chart.locator(".textpoint text").all_text_contents()
    assert "There is no stress test" in visitor.page.locator("main").inner_text()


def test_the_pdf_has_the_text_the_charts_and_numbered_pages(odd, tmp_path):
    path, remark = writing.write(odd, tmp_path / "b.pdf")
    pages = [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages]
    text = "".join(pages).replace(" ", "")
    assert not remark
    for words in (*NAMES, "ΔCoVaR", "Own fragility and harm to others", odd.data_hash):
        assert words.replace(" ", "") in text
    assert formats.percent(odd.overview.headlines["value"]["delta_covar"]) in text
    assert "needsJavaScript" not in text
    assert f"{len(pages)}of{len(pages)}" in pages[-1].replace(" ", "")
    assert (
        text.index("Watchlist") < text.index("Thesystemovertime") < text.index("Methodsandlimits")
    )


def test_names_stay_text_in_the_workbook_and_in_csv(odd, tmp_path):
    book = sheets(writing.write(odd, tmp_path / "b.xlsx")[0])
    assert sorted(row[0] for row in book["Watchlist"][3:]) == sorted(NAMES)
    assert b"\n'=2+3," in export.csv_file(odd.overview.watchlist, False)


@pytest.mark.parametrize(
    ("browser", "why"), [("no-such-browser", "No Chrome"), ("false", "could not")]
)
def test_without_a_browser_it_says_so_and_gives_the_html(odd, tmp_path, monkeypatch, browser, why):
    monkeypatch.setenv("SYSRISK_BROWSER", browser)
    with pytest.warns(UserWarning, match=why) as warned:
        path = sysrisk.write_briefing(odd.data, tmp_path / "b.pdf")
    assert warned.pop(UserWarning).filename == __file__
    assert list(tmp_path.iterdir()) == [path] == [tmp_path / "b.pdf.html"]
    assert "@page" in path.read_text("utf-8")


def test_a_wrong_name_or_a_scenario_that_cannot_run_is_refused(odd, tmp_path, capsys):
    assert main(["report", "demo", "--out", str(tmp_path / "b.docx")]) == 2
    assert ".html, .pdf or .xlsx" in capsys.readouterr().err
    with pytest.raises(sysrisk.InputError, match="caps"):
        sysrisk.write_briefing(odd.data, tmp_path / "b.html", shocks="SP500=-10%")
    assert not list(tmp_path.iterdir())
