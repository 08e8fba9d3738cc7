"""The ΔCoVaR and Robustness pages, on the real workbook."""

import pandas as pd
import pytest
from playwright.sync_api import expect

import sysrisk
from sysrisk.analyses.covar import sentences as covar_sentences
from sysrisk.analyses.robustness import sentences as robustness_sentences
from sysrisk.present import formats
from tests.driving import PATIENCE_MS

BANKS = "segments=Investment+Banks"


def test_covar_follows_its_controls_and_equals_python(visitor, us_site, us):
    page = visitor.open(us_site, "covar?draws=0").page
    expect(page.locator("#covar-history")).to_contain_text("Subprime")
    visitor.choose("direction", "Exposure")
    visitor.choose("highlight", "LEH")
    page.keyboard.press("Escape")
    visitor.more()
    visitor.type("quantile", "0.99")
    visitor.choose("frequency", "Daily")
    visitor.choose("states", "VIX")
    expected = sysrisk.delta_covar(
        us, direction="exposure", quantile=0.01, frequency="daily", states="VIX"
    )
    visitor.says(covar_sentences.covar(expected))
    visitor.survives_leaving_and_reloading("covar")
    lehman = 100 * expected.series.query("firm == 'LEH'").set_index("date")["delta_covar"]
    # A daily line is thinned. Each point left is Python's on its date, and the peak is among them.
    values = visitor.traces("covar-history")["LEH"]
    dates = page.evaluate(
        """document.querySelector("#covar-history .js-plotly-plot")._fullData
            .find(trace => trace.name === "LEH").x"""
    )
    drawn = pd.Series(values, pd.to_datetime(dates), dtype=float).dropna()
    assert len(drawn) > 300
    assert drawn.tolist() == pytest.approx(lehman[drawn.index].tolist())
    assert {lehman.idxmax(), lehman.index[-1]} <= set(drawn.index)


def test_the_estimate_comes_first_and_the_bands_can_be_cancelled(visitor, us_site, us):
    page, visitor.home = visitor.page, us_site
    page.goto(f"{us_site}covar?draws=5000")
    expect(page.locator("#covar.refining")).to_be_visible(timeout=PATIENCE_MS)
    visitor.says("4.91 percentage points larger; next is JPM")
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator("#covar-message")).to_have_text("The intervals are cancelled.")
    assert "GS" in visitor.traces("covar-history")
    visitor.more()
    visitor.type("draws", "40")
    expected = sysrisk.delta_covar(us, draws=40)
    visitor.says(covar_sentences.covar(expected))
    expect(page.locator("#covar-history")).to_contain_text("90% bands")
    exported = pd.read_csv(visitor.download("Coefficients (CSV)"))
    errors = ["std_error", "bootstrap_std_error"]
    pd.testing.assert_frame_equal(exported[errors], expected.coefficients[errors])
    visitor.tab("One firm")
    expect(page.locator("#one-lines")).to_contain_text("ΔCoVaR 4.91")
    visitor.tab("Model")
    expect(page.locator("#model-coefficients")).to_contain_text("β, firm return")
    visitor.tab("Pairwise").says("that of FNMA on FMCC")
    visitor.choose("by", "Segment")
    visitor.says("Banks")


def test_robustness_equals_python_on_every_tab(visitor, us_site, us):
    data = us.select(segments=["Investment Banks"], end="2008-12-31")
    page = visitor.open(us_site, f"robustness?{BANKS}&end=2008-12-31").page
    expected = sysrisk.compare_states(data)
    visitor.says(robustness_sentences.states(expected))
    visitor.tab("Variables").says(robustness_sentences.choices(expected))
    visitor.tab("Methods").says(robustness_sentences.methods(expected))
    visitor.tab("Backtests").choose("method", "Lasso")
    visitor.says(robustness_sentences.breaches(expected, "lasso"))

    visitor.go("banks")
    page.locator("nav").get_by_role("link", name="SRISK").click()
    visitor.type("crisis_size", "0.2")
    visitor.type("capital_ratio", "0.1")
    expected = sysrisk.risk_measures(data, crisis_size=0.2, capital_ratio=0.1)
    visitor.says(formats.whole(expected.system.at[0, "srisk"]))
    visitor.survives_leaving_and_reloading("robustness")
    total = visitor.traces("srisk-history")["Total"]
    assert total == pytest.approx(expected.history["srisk"].tolist())
    visitor.tab("Measures").choose("measure", "Market leverage")
    visitor.says(f"{expected.firms['leverage'].idxmax()} ranks first by market leverage")
    visitor.tab("Track record").says("From 19 Jun 2007 to 31 Dec 2008")
    visitor.type("since", "2007-06-29")
    visitor.says("From 29 Jun 2007 to 31 Dec 2008")
