import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sysrisk
from sysrisk.dataset.ratings import notch
from tests import samples

PRICES = "date,A,B\n2020-01-02,10,20\n2020-01-03,11,21\n"


@given(
    values=st.lists(st.tuples(*[st.floats(1e-6, 1e12)] * 2), min_size=1, max_size=8),
    long=st.booleans(),
    separator=st.sampled_from(",;\t"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    seed=st.integers(0, 99),
)
def test_a_written_panel_reads_back_exactly(
    tmp_path_factory, values, long, separator, encoding, seed
):
    dates = pd.bdate_range("2020-01-01", periods=len(values), name="date", unit="ns")
    frame = pd.DataFrame(values, dates, ["NA", "Сбер, ПАО"])
    table = frame.rename_axis(columns="firm").stack().rename("price") if long else frame
    path = tmp_path_factory.mktemp("panel") / "prices.csv"
    table.sample(frac=1, random_state=seed).to_csv(path, sep=separator, encoding=encoding)
    read = sysrisk.load(path).table("prices")
    pd.testing.assert_frame_equal(read[frame.columns], frame, check_exact=True, check_freq=False)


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
            "date,A\n2020-01-02,1\n2020-01-02,2\n",
            'row 3, column date: "2020-01-02" repeats row 2',
        ),
        (
            "prices",
            "date,A\n01/02/2020,1\n02/02/2020,2\n",
            'row 2, column date: "01/02/2020" may be day first',
        ),
        ("prices", "date,A,A\n2020-01-02,1,2\n", "row 1, column A: the name is used 2 times"),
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
    (tmp_path / "prices.csv").write_bytes("date,Société\n2020-01-02,1\n".encode("cp1252"))
    (tmp_path / "book.xlsx").write_bytes(b"PK not really")
    with pytest.raises(sysrisk.InputError, match="row 1, column 2: the text is not UTF-8"):
        sysrisk.load(tmp_path / "prices.csv")
    with pytest.raises(sysrisk.InputError, match=r"book\.xlsx: this is not a readable workbook"):
        sysrisk.load(tmp_path / "book.xlsx")


def test_sources_combine_and_a_role_given_twice_is_refused(tmp_path):
    samples.write(tmp_path, prices=PRICES, sizes="date,A,B\n2020-01-02,5,6\n")
    data = sysrisk.load(tmp_path / "prices.csv", f"caps={tmp_path / 'sizes.csv'}")
    assert data.table("caps").to_numpy().tolist() == [[5, 6]]
    with pytest.raises(sysrisk.InputError, match="prices is given twice"):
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


def test_a_toolbox_workbook_of_returns_is_not_read_as_prices(tmp_path):
    samples.returns(5).to_excel(tmp_path / "book.xlsx", sheet_name="Shares")
    with pytest.raises(
        sysrisk.InputError, match=r"sheet Shares, row \d, column A: .* returns\.csv"
    ):
        sysrisk.load(tmp_path / "book.xlsx")


def test_fred_md_is_read_month_first(workbook):
    macro = sysrisk.load(workbook, macro=workbook.with_name("fred_md.csv")).table("macro")
    assert macro.shape == (729, 128)
    assert macro.at["2008-10-01", "UNRATE"] == 6.5
