import json
import zipfile

import numpy as np
import pandas as pd
import pytest

import sysrisk
from sysrisk.core import limits, resources
from sysrisk.dataset.dataset import declared_kinds
from sysrisk.dataset.roles import ROLES
from tests import samples


@pytest.fixture
def load(tmp_path):
    def load(options=None, **files):
        for name, text in files.items():
            path = tmp_path / f"{name.replace('__', '/')}.csv"
            path.parent.mkdir(exist_ok=True)
            path.write_text(text if isinstance(text, str) else text.to_csv(), encoding="utf-8")
        return sysrisk.load(tmp_path, **options or {})

    return load


def values(data, role="prices"):
    return {
        name: {f"{day:%m-%d}": value for day, value in series.dropna().items()}
        for name, series in data.table(role).items()
    }


def says(data, text):
    return any(text in warning for warning in data.warnings)


BLOOMBERG = {
    "fields": "JPM US Equity,,,C US Equity,\nDate,PX_LAST,,Date,PX_LAST\n"
    "1/13/2020,10,,1/2/2020,20\n1/14/2020,11,,1/3/2020,#N/A N/A\n,,,1/6/2020,22\n",
    "no gap": ",JPM US Equity,,C US Equity\nDates,PX_LAST,Dates,PX_LAST\n"
    "1/13/2020,10,1/2/2020,20\n1/14/2020,11,1/6/2020,22\n",
    "no fields": "JPM US Equity,,,C US Equity,\n"
    "1/13/2020,10,,1/2/2020,20\n1/14/2020,11,,1/6/2020,22\n",
    "named values": "Date,JPM US Equity,Date,C US Equity\n43843,10,43832,20\n43844,11,43836,22\n",
    "preamble": "Security,JPM US Equity,,Security,C US Equity\n"
    "Start Date,1/1/2020,,Start Date,1/1/2020\n"
    "Period,D,,Period,D\n,,,,\nDate,PX_LAST,,Date,PX_LAST\n"
    "1/13/2020,10,,1/2/2020,20\n1/14/2020,11,,1/6/2020,22\n",
    "one calendar": ",JPM US Equity,C US Equity\n,Last Price,Last Price\nDates,PX_LAST,PX_LAST\n"
    "1/2/2020,,20\n1/6/2020,,22\n1/13/2020,10,\n1/14/2020,11,\n",
}


@pytest.mark.parametrize("form", BLOOMBERG)
def test_bloomberg_blocks_keep_their_own_dates(load, form):
    assert values(load(export=BLOOMBERG[form])) == {
        "JPM US Equity": {"01-13": 10, "01-14": 11},
        "C US Equity": {"01-02": 20, "01-06": 22},
    }


def test_a_bloomberg_block_may_hold_several_roles(load):
    data = load(
        export="A IN Equity,,,,B IN Equity,,\nDate,PX_LAST,CUR_MKT_CAP,,Date,PX_LAST,CUR_MKT_CAP\n"
        "2020-01-02,1,100,,2020-01-03,2,200\n"
    )
    assert values(data, "caps") == {"A IN Equity": {"01-02": 100}, "B IN Equity": {"01-03": 200}}
    assert data.table("prices").sum().tolist() == [1, 2]


@pytest.mark.parametrize("by_ticker", [False, True])
def test_yfinance_with_several_tickers_prefers_the_adjusted_close(load, by_ticker):
    closes = samples.prices(5, "AB")
    frame = pd.concat({"Close": closes * 2, "Adj Close": closes, "Volume": closes * 9}, axis=1)
    frame = frame.rename_axis(columns=["Price", "Ticker"])
    frame = frame.swaplevel(axis=1).sort_index(axis=1) if by_ticker else frame
    for data in (load(download=frame), sysrisk.load(frame)):
        assert np.allclose(data.table("prices")[["A", "B"]], closes)
        assert not data.warnings


CRSP = """PERMNO,date,TICKER,COMNAM,PRC,RET,SHROUT,CFACPR
47896,20080102,JPM,JPMORGAN CHASE,80,C,1000,2
47896,20080103,JPM,JPMORGAN CHASE,-41,0.025,2000,1
70519,20080102,CCI,CITICORP,30,-66,500,1
70519,20080103,C,CITIGROUP,0,B,500,1
70519,20080104,C,CITIGROUP,33,0.1,500,1
"""


def test_crsp_has_midpoints_splits_codes_and_changing_tickers(load, tmp_path):
    data = load(dsf=CRSP)
    assert values(data) == {"JPM": {"01-02": 40, "01-03": 41}, "C": {"01-02": 30, "01-04": 33}}
    assert values(data, "caps")["JPM"] == {"01-02": 80, "01-03": 82}
    assert data.firms.at["C", "name"] == "CITIGROUP"
    returns = values(sysrisk.load(returns=tmp_path / "dsf.csv"), "returns")
    assert returns == {"JPM": {"01-03": np.log1p(0.025)}, "C": {"01-04": np.log1p(0.1)}}


def test_crsp_keeps_two_firms_with_one_ticker_apart_and_says_prices_are_unadjusted(load):
    data = load(dsf="permno,date,ticker,prc\n10001,1990-01-02,X,-5\n20002,2010-01-04,X,7\n")
    assert values(data) == {"X 10001": {"01-02": 5}, "X 20002": {"01-04": 7}}
    assert says(data, "no adjusted close")


def test_nse_daily_files_of_three_vintages_join_and_bonds_are_left_out(load):
    data = load(
        cm02JAN2020bhav="SYMBOL,SERIES,OPEN,HIGH,LOW,CLOSE,LAST,PREVCLOSE,TIMESTAMP,ISIN,\n"
        "SBIN,N5,1,1,1,10900,1,1,02-JAN-2020,INE1,\nSBIN,EQ,1,1,1,339.3,1,1,02-JAN-2020,INE2,\n"
        "PNB,BE,1,1,1,66.5,1,1,02-JAN-2020,INE3,\nGOI,GS,1,1,1,99,1,1,02-JAN-2020,INE4,\n",
        sec_bhavdata_full_03012020="SYMBOL, SERIES, DATE1, PREV_CLOSE, LAST_PRICE, CLOSE_PRICE\n"
        "SBIN, EQ, 03-Jan-2020, 1, 1, 333.7\n",
        BhavCopy_NSE_CM="TradDt,BizDt,Sgmt,ISIN,TckrSymb,SctySrs,OpnPric,ClsPric,LastPric\n"
        "2020-01-06,2020-01-06,CM,INE2,SBIN,EQ,1,319.0,1\n",
    )
    assert values(data) == {
        "SBIN": {"01-02": 339.3, "01-03": 333.7, "01-06": 319},
        "PNB": {"01-02": 66.5},
    }
    assert says(data, "no adjusted close")


@pytest.mark.parametrize("role", ["prices", "returns", "caps", "cds", "scores", "states", "index"])
@pytest.mark.parametrize("shape", ["wide", "long", "folder", "across"])
def test_every_series_role_takes_every_shape(load, role, shape):
    frame = samples.returns(6, "AB").abs()
    files = {
        "wide": {role: frame},
        "long": {role: frame.rename_axis(columns="Ticker").stack().rename("x")},
        "folder": {f"{role}__{name}": frame[name].rename("Value") for name in frame},
        "across": {role: frame.T.rename_axis("Bank")},
    }
    read = load(**files[shape]).table(role)
    assert list(read.columns) == ["A", "B"]
    assert read.index.equals(frame.index)
    assert np.array_equal(read, frame)


@pytest.mark.parametrize(
    "files",
    [
        {"figures": "Quarter,Bank,Total Assets,Equity\nQ1 2020,A,10,1\nQ1 2020,B,20,-2\n"},
        {"assets": "date,A,B\n2020Q1,10,20\n", "equity": "date,A,B\n2020Q1,1,-2\n"},
        {
            "balance_sheets__A": "date,assets,equity\n2020Q1,10,1\n",
            "balance_sheets__B": "date,assets,equity\n2020Q1,20,-2\n",
        },
        {
            "items": "date,firm,item,value\n2020Q1,A,assets,10\n2020Q1,A,equity,1\n"
            "2020Q1,B,assets,20\n2020Q1,B,equity,(2)\n"
        },
    ],
)
def test_balance_sheets_take_every_shape(load, files):
    day = pd.Timestamp("2020-03-31")
    assert load(**files).table("balance_sheets").to_dict("list") == {
        "date": [day, day],
        "firm": ["A", "B"],
        "assets": [10, 20],
        "equity": [1, -2],
    }


@pytest.mark.parametrize(
    "files",
    [
        {"interbank": "Creditor,Debtor,EUR m\nA,B,5\nB,A,7\n"},
        {"claims": "Claims at year end\n\n,A,B,Total\nA,-,5,5\nB,7,-,7\nTotal,7,5,12\n"},
        {"exposures": "date,lender,A,B\n2020-03-31,A,0,5\n2020-03-31,B,7,0\n"},
        {"exposures__A": "borrower,amount\nB,5\n", "exposures__B": "borrower,amount\nA,7\n"},
    ],
)
def test_exposures_take_every_shape(load, files):
    table = load(**files).table("exposures").query("amount > 0")
    assert table.iloc[:, 1:].to_numpy().tolist() == [["A", "B", 5], ["B", "A", 7]]


def test_other_tables_are_known_by_their_columns(load):
    data = load(
        a=samples.prices(5, "AB"),
        b="Ticker,Company name,Sector,Rating\nA,Alpha,Banks,AA\nB,Beta,Insurers,BBB\n",
        c="Event,From,To\nCrash,2008-09,2009Q1\n",
        d="Date,A,B\n2015-01-02,AA-,Baa1\n",
        readme="These files\ncame from the data desk\n",
    )
    assert data.firms[["name", "segment"]].loc["B"].tolist() == ["Beta", "Insurers"]
    assert data.table("ratings").to_numpy().tolist() == [[3, 9], [4, 8]]
    assert data.table("crises").astype(str).iloc[0].tolist() == [
        "Crash",
        "2008-09-01",
        "2009-03-31",
    ]
    assert says(data, "readme.csv: not read")


def test_an_index_and_a_state_among_prices_are_set_apart_and_that_is_said(load):
    frame = samples.prices(30).rename(columns={"C": "NIFTY 50", "D": "India VIX"})
    data = load(market=frame.assign(Comment="checked").reset_index())
    assert [list(data.table(role)) for role in ("prices", "index", "states")] == [
        ["A", "B"],
        ["NIFTY 50"],
        ["India VIX"],
    ]
    assert says(data, "NIFTY 50 as index")
    assert says(data, "not used: column Comment")


def test_a_file_named_after_its_role_is_taken_at_its_word(load):
    data = load(
        prices=samples.prices(30).rename(columns={"D": "SP500"}), VIX=samples.prices(30, "X")
    )
    assert list(data.firms.index) == ["A", "B", "C", "SP500"]
    assert data.table("states") is None
    assert says(data, "SP500 counts as a firm")
    assert says(data, "VIX.csv: not read")


def test_a_mapping_assigns_roles_kinds_units_and_names_and_serves_next_month(tmp_path):
    rules = [
        {"file": "desk_2020-01.csv", "role": "returns", "unit": "percent", "dates": "day-first"},
        {"column": "when", "role": "date"},
        {"column": "x", "role": "states", "kind": "change", "unit": "ones", "name": "Spread"},
        {"column": "junk", "role": "ignore"},
        {"column": "Bank A", "name": "A"},
    ]
    (tmp_path / "desk.json").write_text(json.dumps({"format_version": 1, "rules": rules}))
    path = tmp_path / "desk_2020-02.csv"
    path.write_text("junk,when,Bank A,x\n?!,03/02/2020,1.5,7\n??,04/02/2020,-2,8\n")
    data = sysrisk.load(path, mapping=tmp_path / "desk.json")
    assert values(data, "returns") == {"A": {"02-03": 0.015, "02-04": -0.02}}
    assert values(data, "states") == {"Spread": {"02-03": 7, "02-04": 8}}
    assert declared_kinds(data, "states") == {"Spread": "change"}
    assert data.warnings == ()


def test_a_mapping_names_the_columns_of_records(load):
    rules = [{"column": c, "role": r} for c, r in (("who", "lender"), ("whom", "borrower"))]
    data = load(
        {"mapping": [*rules, {"column": "exposures", "unit": "crore"}]}, x="whom,who,n\nA,B,2\n"
    )
    assert data.table("exposures").iloc[0, 1:].tolist() == ["B", "A", 2e7]


def test_a_mistaken_mapping_is_explained(load):
    assert says(
        load({"mapping": [{"column": "Z", "role": "index"}]}, prices=samples.prices(5)), "names Z"
    )
    for mapping, message in (
        (
            [{"column": "A", "role": "state"}],
            'rule 1: "state" is not a role. Did you mean "states"',
        ),
        ([{"colum": "A"}], 'Did you mean "column"'),
        ({"format_version": 2, "rules": []}, "newer sysrisk"),
    ):
        with pytest.raises(sysrisk.InputError, match=message):
            load({"mapping": mapping})


def test_spellings_are_matched_only_where_safe(load):
    firms = ["SBIN.NS", "SAN.MC", "SAN.PA", "HDFC.NS", "HDFCBANK.NS", "PNB.NS"]
    data = load(
        prices=samples.prices(3, firms),
        firms="firm,name\nsbin,State Bank of India\nPNB,Punjab National Bank\n",
        caps=samples.prices(
            3, ["STATE BANK OF INDIA LTD.", "SAN", "HDFC IN Equity", "HDFCBNK", "PNB.DE"]
        ),
    )
    assert list(data.table("caps")) == ["SBIN.NS", "SAN", "HDFC.NS", "HDFCBNK", "PNB.DE"]
    assert data.firms.at["SBIN.NS", "name"] == "State Bank of India"
    assert says(data, "HDFC IN Equity is HDFC.NS")
    assert says(data, "HDFCBNK (is it HDFCBANK.NS?)")
    assert list(data.select(firms="sbin").firms.index) == ["SBIN.NS"]


def test_one_firms_files_join_if_they_agree(load):
    prices = samples.prices(12, "A")["A"].rename("Adj Close")
    data = load(
        **{"SBIN_2019": prices[:8], "SBIN.NS": prices[4:], "PNB": prices, "PNB.NS": prices * 2}
    )
    assert data.table("prices").count().to_dict() == {"PNB.NS": 12, "PNB": 12, "SBIN.NS": 12}
    assert says(data, "PNB.NS and PNB may be one firm")


def test_the_templates_load_together_without_a_remark():
    data = sysrisk.load(resources.folder("data") / "templates")
    assert set(ROLES) - set(sysrisk.check(data).roles.index) == {"returns", "rates"}
    assert data.warnings == ()


@pytest.mark.parametrize(
    ("limit", "most", "message"),
    [
        ("FILE", 100, "prices.csv: 1 MiB is past"),
        ("ROWS", 10, "prices.csv: 31 rows is past the limit of 10 rows"),
        ("COLUMNS", 3, "5 columns is past"),
        ("CELLS", 100, "155 cells is past"),
        ("FILES", 1, "2 files is past"),
        ("PANEL", 100, "120 values"),
    ],
)
def test_each_limit_refuses(load, monkeypatch, limit, most, message):
    monkeypatch.setattr(limits, limit, limits.Limit(most, getattr(limits, limit).unit, ""))
    with pytest.raises(sysrisk.InputError, match=message):
        load(prices=samples.prices(30), firms="firm,name\nA,Alpha\n")


def test_a_zip_or_workbook_that_would_swell_is_refused_unread(tmp_path):
    with zipfile.ZipFile(tmp_path / "big.zip", "w") as archive:
        archive.writestr("prices.csv", "date,A\n")
        archive.infolist()[0].file_size = 3000 * limits.MIB
    with pytest.raises(sysrisk.InputError, match="3,000 MiB unpacked is past the limit"):
        sysrisk.load(tmp_path / "big.zip")
    with pd.ExcelWriter(tmp_path / "stray.xlsx") as writer:
        samples.prices(3).to_excel(writer, sheet_name="prices")
        writer.sheets["prices"].write(1_000_000, 16_000, "x")
    with pytest.raises(sysrisk.InputError, match="Clear stray cells"):
        sysrisk.load(tmp_path / "stray.xlsx")
