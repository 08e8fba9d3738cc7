"""Ordinary files that are easy to misread in silence."""

import io

import numpy as np
import pandas as pd
import pytest

import sysrisk
from sysrisk.present.export import flat
from tests import samples

TWO = "date,A,B|2019-01-14,10.5,20.5|2019-01-15,10.6,20.7"
ONE = "date,A|2019-01-14,10.5"
EXPOSED = "date,lender,borrower,amount|1700-01-01,A,B,5|1700-01-01,B,A,7"
SHEETS = "date,firm,assets,equity|2018-03-31,A,100,9|2019-03-31,A,110,8"
# Name: the files, the role, its table, and words of the warning if one is due.
CASES = {
    "R's row names": (
        {"prices.txt": '"A" "B"|"2019-01-14" 10.5 20.5|"2019-01-15" 10.6 20.7'},
        "prices",
        TWO,
        "",
    ),
    "R's filtered rows": (
        {"prices.csv": '"","date","A","B"|"1",2019-01-14,10.5,20.5|"4",2019-01-15,10.6,20.7'},
        "prices",
        TWO,
        "",
    ),
    "serial numbers": (
        {"prices.csv": "S.No.,date,A,B|1,2019-01-14,10.5,20.5|2,2019-01-15,10.6,20.7"},
        "prices",
        TWO,
        "",
    ),
    "an average": (
        {"prices.csv": "date,A,Average|2019-01-14,10.5,10.5"},
        "prices",
        ONE,
        "column Average",
    ),
    "a total row": ({"prices.csv": f"{TWO}|Total,21.1,41.2"}, "prices", TWO, "is a footnote"),
    "pasted files": (
        {"prices.csv": "date,A,B|2019-01-14,10.5,20.5|date,A,B|2019-01-15,10.6,20.7"},
        "prices",
        TWO,
        "",
    ),
    "a date in parts": (
        {"prices.csv": "Year,Month,Day,A,B|2019,1,14,10.5,20.5|2019,Jan,15,10.6,20.7"},
        "prices",
        TWO,
        "",
    ),
    "a running id": (
        {
            "prices.csv": "id,date,name,adj_close|1,2019-01-14,A,10.5|2,2019-01-14,B,20.5"
            "|3,2019-01-15,A,10.6|4,2019-01-15,B,20.7"
        },
        "prices",
        TWO,
        "",
    ),
    "quantmod": (
        {"x.csv": "Index,A.Open,A.Close,A.Volume,A.Adjusted|2019-01-14,9,11,500,10.5"},
        "prices",
        ONE,
        "",
    ),
    "a row of currencies": (
        {"prices.csv": ",A,B|Date,GBP,EUR|2019-01-14,10.5,20.5|2019-01-15,10.6,20.7"},
        "prices",
        TWO,
        "",
    ),
    "an unknown field": (
        {"cds.csv": ",A,B|Dates,SPRD,SPRD|2019-01-14,10.5,20.5|2019-01-15,10.6,20.7"},
        "cds",
        TWO,
        "",
    ),
    "a failed block": (
        {"b.csv": "A,,B,|Date,PX_LAST,Date,PX_LAST|1/14/2019,10.5,#N/A N/A,"},
        "prices",
        "date,A,B|2019-01-14,10.5,",
        "no adjusted",
    ),
    "files named by year": ({"prices/2019.csv": ONE}, "prices", ONE, ""),
    "files named data": (
        {"prices/A/data.csv": "Date,Adj Close|2019-01-14,10.5"},
        "prices",
        ONE,
        "",
    ),
    "a kind called price": ({"states.csv": "date,A|kind,price|2019-01-14,10.5"}, "states", ONE, ""),
    "an index's quotes": (
        {"index.csv": "Date,Close,Volume|2019-01-14,10.5,7"},
        "index",
        "date,Index|2019-01-14,10.5",
        "",
    ),
    "fiscal years": (
        {"b.csv": "Year,Bank,Assets,Equity|2017-18,A,100,9|2018-19,A,110,8"},
        "balance_sheets",
        SHEETS,
        "31 March",
    ),
    "fiscal years like months": (
        {"macro.csv": "Year,A|2008-09,1.5|2009-10,2.5"},
        "macro",
        "date,A|2009-03-31,1.5|2010-03-31,2.5",
        "31 March",
    ),
    "items down, dates across": (
        {"b.csv": "Bank,Item,Mar-18,Mar-19|A,Total assets,100,110|A,Equity,9,8"},
        "balance_sheets",
        SHEETS,
        "",
    ),
    "a ratio and a filing date": (
        {
            "b.csv": "firm,filed,period_end,assets,equity,Gross NPA (%)"
            "|A,2018-05-10,2018-03-31,100,9,7.5|A,2019-05-10,2019-03-31,110,8,7"
        },
        "balance_sheets",
        SHEETS,
        "not of filed",
    ),
    "grouped whole numbers": (
        {"caps.csv": 'date,A|2019-01-14,"15,200"'},
        "caps",
        "date,A|2019-01-14,15200",
        "grouping thousands",
    ),
    "two-digit years": (
        {"macro.csv": "date,A|Jan-49,1.5|Jan-50,2.5"},
        "macro",
        "date,A|1949-01-31,1.5|1950-01-31,2.5",
        "",
    ),
    "maturities": (
        {"exposures.csv": "lender,borrower,amount,maturity|A,B,5,2021-06-30|B,A,7,2022-03-31"},
        "exposures",
        EXPOSED,
        "column maturity",
    ),
    "instruments": (
        {"exposures.csv": "lender,borrower,kind,amount|A,B,loan,2.5|A,B,bond,2.5|b,a,loan,7"},
        "exposures",
        EXPOSED,
        "summed over kind",
    ),
    "totals in a list": (
        {"exposures.csv": "from,to,amount|A,B,5|A,Total,5|B,A,7"},
        "exposures",
        EXPOSED,
        "of totals",
    ),
    "borrowers in the rows": (
        {"exposures.csv": "Borrower \\ Lender,B,A,All|B,,5,5|A,7,,7|All,7,5,12"},
        "exposures",
        EXPOSED,
        "",
    ),
    "a network a file": (
        {
            "exposures/2019Q1.csv": "lender,borrower,amount|A,B,5",
            "exposures/2019Q2.csv": "lender,borrower,amount|A,B,7",
        },
        "exposures",
        "date,lender,borrower,amount|2019-03-31,A,B,5|2019-06-30,A,B,7",
        "",
    ),
    "row numbers and no weights": (
        {"links.csv": ",source,target|0,A,B"},
        "links",
        "date,source,target,weight|1700-01-01,A,B,1",
        "counts as 1",
    ),
    "firms that look like grades": (
        {"ratings.csv": "date,who,rating|2019-01-14,A,AA- *-|2019-02-14,B,BBB+u"},
        "ratings",
        "date,A,B|2019-01-14,4,|2019-02-14,,8",
        "",
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_it_is_read_as_its_author_meant(tmp_path, name):
    files, role, expected, warning = CASES[name]
    for file, text in files.items():
        (path := tmp_path / "in" / file).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text.replace("|", "\n") + "\n", encoding="utf-8")
    data = sysrisk.load(tmp_path / "in")
    table = flat(data.table(role)).astype({"date": str})
    table = table[table["amount"] > 0].reset_index(drop=True) if "amount" in table else table
    expected = pd.read_csv(io.StringIO(expected.replace("|", "\n")))
    pd.testing.assert_frame_equal(table, expected, check_dtype=False)
    assert warning in " ".join(data.warnings) if warning else data.warnings == ()


def test_a_firms_list_with_one_date_keeps_its_header(tmp_path):
    firms = "firm,name,segment,exit_date\nA,Alpha,Bank,\nB,Beta,Bank,2019-01-16\n"
    data = sysrisk.load(samples.write(tmp_path, prices=samples.prices(3, "AB"), firms=firms))
    assert list(data.firms["name"]) == ["Alpha", "Beta"]


@pytest.mark.parametrize("scale", [1, 100])
def test_an_index_among_returns_is_compounded_and_an_update_carries_it_on(home, scale):
    returns = samples.returns(60).rename(columns={"D": "NIFTY"})
    sysrisk.save(sysrisk.repair(sysrisk.load(returns.iloc[:50] * scale), "percent"), "banks")
    data = sysrisk.load("banks", returns.iloc[50:] * scale)
    assert np.allclose(data.table("index")["NIFTY"], 100 * np.exp(returns["NIFTY"].cumsum()))
    assert np.allclose(data.table("returns"), returns.iloc[:, :3])


def test_an_update_keeps_the_order_of_dates_and_yields_to_a_correction(home, tmp_path):
    samples.write(tmp_path, jan_2019="date,A\n30/01/2019,10.1\n31/01/2019,10.4\n31/01/2019,11.4\n")
    sysrisk.save(sysrisk.repair(sysrisk.load(tmp_path / "jan_2019.csv"), "all"), "banks")
    samples.write(tmp_path, feb_2019="date,A\n01/02/2019,10.5\n", fix="date,A\n2019-01-31,10.4\n")
    prices = sysrisk.load("banks", tmp_path / "feb_2019.csv", tmp_path / "fix.csv").table("prices")
    assert prices["A"].rename(lambda day: f"{day:%m-%d}").to_dict() == {
        "01-30": 10.1,
        "01-31": 10.4,
        "02-01": 10.5,
    }


def test_an_option_cannot_turn_fred_mds_months_into_days(workbook):
    data = sysrisk.load(workbook.with_name("fred_md.csv"), dates="day-first")
    assert data.table("macro").at["2008-10-01", "UNRATE"] == 6.5
    assert "cannot be day-first" in data.warnings[0]


@pytest.mark.parametrize("day", ["31/03", "31/12", "30/06"])
def test_yearly_dates_with_short_years_are_not_days_of_one_month(tmp_path, day):
    rows = "".join(f"{day}/{year},A,100\n" for year in range(15, 25))
    samples.write(tmp_path, balance_sheets=f"date,firm,assets\n{rows}")
    dates = sysrisk.load(tmp_path).table("balance_sheets")["date"]
    assert dates.dt.year.tolist() == list(range(2015, 2025))


def test_dates_that_fit_both_years_and_days_are_asked_about(tmp_path):
    samples.write(tmp_path, prices="date,A\n" + "".join(f"19/03/{n},1{n}\n" for n in range(11, 16)))
    with pytest.raises(sysrisk.InputError, match="may be day first or year first"):
        sysrisk.load(tmp_path)
    assert sysrisk.load(tmp_path, dates="year-first").dates[0] == pd.Timestamp("2019-03-11")


def test_a_unit_is_not_applied_on_top_of_a_cells_own(tmp_path):
    samples.write(tmp_path, caps="date,A,B\n2019-01-14,2.4bn,900\n")
    with pytest.raises(sysrisk.InputError, match="has a unit of its own"):
        sysrisk.load(tmp_path, mapping=[{"column": "caps", "unit": "millions"}])


@pytest.mark.parametrize(("heading", "value"), [("A (%)", 0.001), ("A %", 0.001), ("A 6%", 0.1)])
def test_a_heading_can_say_that_returns_are_in_percent(tmp_path, heading, value):
    samples.write(tmp_path, returns=f"date,{heading}\n2019-01-14,0.1\n2019-01-15,-0.1\n")
    assert sysrisk.load(tmp_path).table("returns").iloc[0, 0] == pytest.approx(value)
