from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf

import sysrisk
from sysrisk.analyses.drivers import description, journal, sentences
from sysrisk.present import export
from tests.analyses.drivers.panels import main_regression, simulated


@pytest.fixture(scope="module")
def result(demo):
    return sysrisk.risk_drivers(demo.select(segments=["Large banks", "Regional banks"]))


def test_coefficients_and_errors_agree_with_r_sandwich():
    # From clustered.R, with sandwich 3.0.
    found = main_regression(simulated(1, 0.2)[7:])
    expected = {
        "estimate": [-0.0388088312, 0.6218659105, -0.1150319320, 0.2964399617, -0.0235261955],
        "std_error": [0.0593231933, 0.0922507787, 0.0755964765, 0.0658049751, 0.0670079393],
        "jackknife_std_error": [
            0.0647648855,
            0.1068933457,
            0.0829650666,
            0.0780547318,
            0.0776686282,
        ],
    }
    for name, values in expected.items():
        assert found.coefficients[name].tolist() == pytest.approx(values, abs=1e-9), name
    fit = [found.fit["r_squared"], found.fit["adjusted_r_squared"]]
    assert fit == pytest.approx([0.466948266827, 0.461289543545])


def test_a_planted_interaction_is_recovered():
    rows = simulated(0, 0.3, firms=400)
    found = main_regression(rows).coefficients.loc["var:centrality"] * rows["delta_covar"].std()
    assert found["lower"] < 0.3 < found["upper"] < found["lower"] + 0.12


def test_with_none_planted_about_one_in_twenty_is_rejected():
    found = [
        main_regression(simulated(seed, quarters=8)).coefficients.loc["var:centrality"]
        for seed in range(200)
    ]
    assert 0.02 <= np.mean([row["jackknife_p_value"] < 0.05 for row in found]) <= 0.08


def test_the_panel_is_exactly_the_rows_regressed(result):
    terms = " + ".join(f"Q('{term}')" for term in result.coefficients.index)
    panel = result.panel
    again = smf.ols(f"delta_covar ~ {terms} + C(year)", panel).fit(
        cov_type="cluster", cov_kwds={"groups": pd.factorize(panel["firm"])[0]}, use_t=True
    )
    count = len(result.coefficients)
    assert np.allclose(again.params[-count:], result.coefficients["estimate"])
    assert np.allclose(again.bse[-count:], result.coefficients["std_error"])
    assert np.allclose(panel["var:centrality"], panel["var"] * panel["centrality"])
    assert [panel["size"].mean(), panel["size"].std()] == pytest.approx([0, 1])

    effect = result.effects.query("period == 'all' and factor == 'var'").iloc[-1]
    test = again.t_test(f"Q('var') + {effect['centrality']} * Q('var:centrality') = 0")
    assert [effect["lower"], effect["upper"]] == pytest.approx(list(test.conf_int()[0]))


def test_a_row_holds_last_quarters_figures(demo, result):
    data = demo.select(segments=["Large banks", "Regional banks"])
    row = result.panel.set_index(["firm", "quarter"]).loc[("HARB", "2019Q3")]
    weekly = (
        sysrisk.delta_covar(data, quantile=0.01).series.query("firm == 'HARB'").set_index("date")
    )
    # On 28 June, the latest public balance sheet was that of March.
    sheet = (
        demo.table("balance_sheets")
        .set_index(["firm", "date"])
        .loc[("HARB", pd.Timestamp("2019-03-31"))]
    )
    expected = {
        "delta_covar": weekly["delta_covar"]["2019-07":"2019-09"].mean(),
        "var": weekly["var"]["2019-04":"2019-06"].mean(),
        "size": np.log(demo.table("caps").at["2019-06-28", "HARB"]),
        "leverage": sheet["assets"] / sheet["equity"],
        "bad_loans": sheet["bad_loans"] / sheet["assets"],
        "non_interest_income": sheet["non_interest_income"] / sheet["interest_income"],
        "centrality": sysrisk.loan_centrality(demo.select(end="2019-06-30")).lenders.at[
            "HARB", "cm1"
        ],
    }
    assert {name: row[f"raw_{name}"] for name in expected} == pytest.approx(expected)


def test_real_data_without_loans_give_every_form_with_their_cautions(us):
    result = sysrisk.risk_drivers(us, centrality="granger", form="crisis")
    assert list(result.fits.index[:-1]) == [
        "all",
        "var",
        "size",
        "leverage",
        "crisis",
        "years",
        "by-size",
        "both",
        "three-way",
    ]
    for words in ("only 20 firms", "not causes", "same share prices", "bad loans (it needs"):
        assert any(words in warning for warning in result.warnings), words
    panel = result.panel.set_index(["firm", "quarter"])
    assert panel.loc[("C", "2008Q3"), ["crisis", "normal:var"]].tolist() == [1, 0]
    assert panel.loc[("C", "2006Q3"), ["crisis", "crisis:var"]].tolist() == [0, 0]
    # Its book equity was negative then.
    assert ("FNMA", "2010Q3") not in panel.index


def test_a_finding_that_rests_on_lehman_is_not_claimed(us):
    result = sysrisk.risk_drivers(us)
    assert result.coefficients.at["var:centrality", "jackknife_p_value"] < 0.05
    assert result.fits.at["without-extremes", "clusters"] == 19
    assert sentences.drivers(result).startswith("There is no solid evidence")


def test_a_factor_that_is_asked_for_and_always_missing_is_named(us):
    with pytest.raises(sysrisk.InputError, match="bad_loans needs bad loans and assets"):
        sysrisk.risk_drivers(us.select(firms="C,GS,MS"), centrality="granger", factors="bad_loans")


@pytest.mark.parametrize(
    ("usual", "jackknife", "opening"),
    [
        (0.2, 0.01, "There is no evidence"),
        (0.01, 0.2, "There is no solid"),
        (0.01, 0.01, "A firm's own risk matters"),
    ],
)
def test_the_sentence_claims_only_what_both_tests_support(result, usual, jackknife, opening):
    models = result.models.query("model == 'all'").assign(
        p_value=usual, jackknife_p_value=jackknife
    )
    assert sentences.drivers(replace(result, models=models)).startswith(opening)


def test_persistence_worked_out_by_hand():
    centrality = pd.DataFrame(np.tile(np.arange(20.0), (3, 1)))
    centrality.iloc[1, 0] = 99
    found = description.persistence(description.top_tenth(centrality))
    assert found["stayed"].tolist()[1:] == [0.5, 0.5]
    assert found["stayed_throughout"].tolist() == [1, 0.5, 0.5]


def test_the_journal_tables_reach_the_workbook_and_latex(result, tmp_path):
    for name in ("tables.xlsx", "tables.tex"):
        export.save(result, tmp_path / name)
    sheet = pd.read_excel(
        tmp_path / "tables.xlsx", "table_together", engine="calamine", index_col=0
    )
    main, shown = result.coefficients.loc["var"], list(sheet["CM1"])
    at = list(sheet.index).index("VaR")
    assert shown[at].rstrip("*") == f"{main['estimate']:.3f}"
    assert shown[at + 1] == f"({main['std_error']:.3f})"
    assert sheet.at["Observations", "CM1"] == f"{len(result.panel):,}"
    text = (tmp_path / "tables.tex").read_text()
    assert text.isascii()
    assert " & (1) & (2) & " in text
    assert "(2) VaR & " in text
    assert text.count(r"\end{table}") == len(journal.TITLES) + 2
