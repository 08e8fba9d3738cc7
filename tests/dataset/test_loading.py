import pickle
import re

import numpy as np
import pandas as pd
import pytest

import sysrisk
from sysrisk.dataset.ratings import notch
from tests import samples

PRICES = "date,A,B\n2020-01-02,10,20\n2020-01-03,11,21\n"


@pytest.mark.parametrize(
    ("role", "text", "message"),
    [
        (
            "prices",
            'date,A,SBIN\n\n2020-01-02,1,"12,3.4"\n',
            'row 3, column SBIN: "12,3.4" is not a number',
        ),
        (
            "prices",
            "date,A\n2020-01-02,1\n2020-02-30,1\n",
            'row 3, column date: "2020-02-30" is not a date',
        ),
        (
            "prices",
            "date,A\n01/02/2020,1\n02/02/2020,2\n",
            'row 2, column date: "01/02/2020" may be day first',
        ),
        ("prices", "date\tA\n2020-01-02\t1,234\n", '"1,234" may have a decimal mark or grouped'),
        ("prices", "date;A\n2020-01-02;987\n2020-01-03;1.012\n", 'row 3, column A: "1.012" may'),
        ("prices", "date;A\n2020-01-02;1,5\n2020-01-03;2,5\n2020-01-06;2.5\n", "row 4, column A"),
        ("prices", "date,A\n13/01/2020,1\n14/01/2020,1\n01/15/2020,1\n", "row 4, column date"),
        ("prices", "date,A\n2020-13-45,1\n2020-01-02,1\n2020-01-03,1\n", "row 2, column date"),
        ("prices", "date,A\n2020-01-02,1\n2020-01-03,1\n2020-01-0x,1\n", "row 4, column date"),
        ("prices", "date,A\n2020-01-02,1\n,2\n2020-01-03,1\n", 'row 3, column date: "" is not'),
        ("prices", 'date,A,B\n2020-01-02,1,"2\n2020-01-03,1,2\n', "row 2: unexpected end"),
        ("prices", "date,A\n2020-01-02,1\n2020-01-03,####\n", '"####" is not a number'),
        ("prices", "2020-01-02,1\n2020-01-03,1\n", "row 1: there is no header"),
        ("prices", "date,A,,B\n2020-01-02,1,2.5,3\n", "row 1, column 3: the column has no name"),
        ("links", "source,target,weight\nA,B,1\nA,B,2\n", 'column target: "B" repeats row 2'),
        ("prices", "date,A,B\n2020-01-02,1,2,3\n", "row 2, column 4: the row has 4 cells"),
        ("prices", "date,A,B\n2020-01-02,1\n", "row 2, column 3: the row has 2 cells"),
        ("prices", "date,A\n2020-01-02,1e999\n", 'row 2, column A: "1e999" is not a finite'),
        ("prices", "date,A\n", "there is no data"),
        ("prices", "Date,Open,High,Low,Close\n2020-01-02,1,2,1,2\n", "not firms"),
        ("caps", "date,A\n2020-01-02,-5\n", 'row 2, column A: "-5" is negative'),
        (
            "ratings",
            "firm,rating\nA,AAB\n",
            'row 2, column rating: "AAB" is not a long-term rating',
        ),
        ("states", "date,X\nkind,ratio\n2020-01-02,1\n", 'row 2, column X: "ratio" is not a kind'),
        ("states", "date,X\nkind,price\n2020-01-02,0\n", 'row 3, column X: "0" is not positive'),
        ("links", "source,target,weight\nA,B,-1\n", 'row 2, column weight: "-1" is negative'),
        ("links", ",A,B\nA,0,1\nC,1,0\n", 'row 3, column 1: "C" labels a row but no column'),
        ("links", ",A,B\nA,0,1\n", "column B: no row has this label"),
        (
            "crises",
            "name,start,end\nX,2020-02-01,2020-01-01\n",
            'row 2, column end: "2020-01-01" is before',
        ),
        ("balance_sheets", "date,assets\n2020-01-02,1\n", 'there is no column "firm"'),
    ],
)
def test_an_error_names_the_file_and_the_place(tmp_path, role, text, message):
    samples.write(tmp_path, **{"prices": PRICES, role: text})
    with pytest.raises(sysrisk.InputError, match=rf"^{role}\.csv.*{re.escape(message)}"):
        sysrisk.load(tmp_path)


def test_bytes_that_are_no_table_are_refused(tmp_path):
    for name, content, message in (
        ("book.xlsx", b"PK not really", "this is not a readable workbook"),
        ("data.zip", b"PK not really", "this is not a readable zip"),
        ("data.parquet", b"PAR1 not really", "this is not a readable Parquet file"),
        ("prices.csv", bytes(range(256)), "this is not a text file"),
        ("prices.xls", b"<html><table>", "this is a web page"),
        ("prices.pkl", pickle.dumps(samples.prices(5)), "this is not a text file"),
    ):
        (tmp_path / name).write_bytes(content)
        with pytest.raises(sysrisk.InputError, match=f"^{name}: {message}"):
            sysrisk.load(tmp_path / name)


def test_sources_combine_and_two_that_disagree_are_refused(tmp_path):
    samples.write(tmp_path, prices=samples.prices(20), sizes=samples.prices(20) * 7)
    data = sysrisk.load(tmp_path / "prices.csv", f"caps={tmp_path / 'sizes.csv'}")
    assert np.allclose(data.table("caps"), data.table("prices") * 7)
    with pytest.raises(sysrisk.InputError, match=r"sizes.csv, row 2: .* prices.csv, row 2, on 20"):
        sysrisk.load(tmp_path, f"prices={tmp_path / 'sizes.csv'}")
    with pytest.raises(sysrisk.InputError, match='Did you mean "caps"'):
        sysrisk.load(tmp_path, f"cap={tmp_path / 'sizes.csv'}")


def test_what_is_not_used_is_named(tmp_path):
    samples.write(tmp_path, prices=PRICES, cpas="x", firms="firm,segment,town\nA,S,x\nZ,S,y\n")
    warnings = " ".join(sysrisk.load(tmp_path).warnings)
    assert all(word in warnings for word in ("cpas.csv", "town", ": Z."))


def test_day_first_dates_are_settled_by_the_whole_column(tmp_path):
    samples.write(tmp_path, prices="date,A\n02/01/2020,1\n13/01/2020,2\n")
    assert list(sysrisk.load(tmp_path).dates.strftime("%Y-%m-%d")) == ["2020-01-02", "2020-01-13"]


def test_a_workbook_of_roles_is_read_and_errors_name_the_sheet(tmp_path):
    prices, path = samples.prices(5), tmp_path / "banks.xlsx"
    with pd.ExcelWriter(path) as writer:
        prices.to_excel(writer, sheet_name="Prices")
    assert np.allclose(sysrisk.load(path).table("prices"), prices)
    with pd.ExcelWriter(path) as writer:
        prices.assign(B=[1, 2, "x", 4, 5]).to_excel(writer, sheet_name="Prices", startrow=2)
    with pytest.raises(sysrisk.InputError, match=r"banks\.xlsx, sheet Prices, row 6, column B"):
        sysrisk.load(path)


@pytest.mark.parametrize(
    ("rating", "expected"),
    [
        ("AAA", 1),
        ("Aaa", 1),
        ("AA−", 4),
        ("Aa3", 4),
        ("BBB-", 10),
        ("Baa3", 10),
        ("D", 22),
        ("CRISIL AA+/Stable", 2),
        ("[ICRA]A (Negative)", 6),
        ("CARE A1", None),
        ("A1", 5),
    ],
)
def test_ratings_count_notches_from_aaa(rating, expected):
    assert notch(rating) == expected


def test_the_large_workbook_is_read_as_it_stands(us):
    assert us.firms["segment"].value_counts(sort=False).tolist() == [5, 6, 7, 2]
    assert us.firms.at["LEH", "segment"] == "Investment Banks"
    assert us.table("index").at["2008-09-12", "SP500"] == 1251.7
    assert us.table("prices").at["2008-09-15", "LEH"] == 0.21
    assert us.table("cds").at["2008-09-12", "LEH"] == 701.6893
    sheets = us.table("balance_sheets").set_index(["date", "firm"])
    assert sheets.loc[("2008-06-30", "FMCC")].tolist() == [860644, -1161]
    assert us.warnings == ()


@pytest.mark.parametrize(
    ("name", "has_caps"), [("Example_Small_1", True), ("Example_Small_3", False)]
)
def test_the_small_workbooks_give_results(workbook, name, has_caps):
    result = sysrisk.delta_covar(sysrisk.load(workbook.with_stem(name)))
    assert len(result.summary) == 20
    assert any("equal-weighted" in warning for warning in result.warnings) != has_caps


def test_a_toolbox_workbook_may_hold_returns_and_single_dated_crises(tmp_path):
    returns = samples.returns(40)
    returns.iloc[30:, 2] = 0
    with pd.ExcelWriter(tmp_path / "book.xlsx") as writer:
        returns.to_excel(writer, sheet_name="Shares")
        events = pd.DataFrame({"Date": ["15/01/2015"], "Name": ["Franc"]})
        events.to_excel(writer, sheet_name="Crises", index=False)
    data = sysrisk.load(tmp_path / "book.xlsx")
    assert np.allclose(data.table("returns")["B"], returns["B"])
    assert data.table("returns")["C"].count() == 30
    assert np.allclose(np.log(data.table("index")["A"]).diff()[1:], returns["A"][1:])
    day = pd.Timestamp("2015-01-15")
    assert data.table("crises").iloc[0].tolist() == ["Franc", day, day]


def test_fred_md_is_read_month_first(workbook):
    macro = sysrisk.load(workbook, macro=workbook.with_name("fred_md.csv")).table("macro")
    assert macro.shape == (729, 128)
    assert macro.at["2008-10-01", "UNRATE"] == 6.5


@pytest.mark.parametrize("order", ["date,facility,lender", "facility,date,lender"])
def test_loans_may_be_dated_in_any_column(order, tmp_path):
    loans = pd.DataFrame({"date": "2020-01-15", "facility": "F1", "lender": ["A", "B"]})
    loans[order.split(",")].to_csv(tmp_path / "loans.csv", index=False)
    assert list(sysrisk.load(tmp_path).table("loans")["start"]) == [pd.Timestamp("2020-01-15")] * 2
