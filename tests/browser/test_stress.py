"""The Default risk and Stress test pages show what Python computes."""

import numpy as np
import pytest
from playwright.sync_api import expect

import sysrisk
from sysrisk.analyses.stress.analysis import apply_scenario
from sysrisk.analyses.stress.model import fit_model
from sysrisk.analyses.stress.settings import ModelSettings, StressSettings

FIRMS, END = "JPM,LEH,AIG,GS", "2007-06-29"
ADDRESS = f"stress?end={END}&firms={FIRMS}&highlight=JPM"
# What the last sketch of each chart was given.
SPY = """() => {
  window.sketched = {};
  for (const name of ["sketchLines", "sketchRanking"]) {
    const real = sysrisk[name];
    sysrisk[name] = (plot, values) => real(plot, (sketched[plot.parentElement.id] = values));
  }
}"""


@pytest.fixture(scope="module")
def run(us):
    model = fit_model(us.select(end=END, firms=FIRMS), ModelSettings())
    return lambda **options: apply_scenario(model, StressSettings(**options))


def lines_of(result):
    """For each chart, a band's two edges and then its line, from the month of the shock."""
    responses, paths = (t.query("firm == 'JPM'") for t in (result.responses, result.paths))
    return {
        "stress-responses": 100 * responses[["lower", "upper", "response"]].T,
        "stress-paths": paths[["lower", "upper", "distance_to_default"]].T,
        "stress-loss": result.system[["loss_lower", "loss_upper", "expected_loss"]][1:].T,
    }


def assert_charts_show(page, result):
    data = "id => document.querySelector(`#${id} .js-plotly-plot`).data"
    for chart, expected in lines_of(result).items():
        drawn = [trace["y"][1:] for trace in page.evaluate(data, chart)]
        assert np.allclose(drawn, expected, rtol=1e-5, atol=1e-6), chart
    ranked = result.summary.sort_values("worst_distance")
    assert page.evaluate(data, "stress-ranking")[1]["x"] == pytest.approx(
        list(ranked["worst_distance"]), abs=1e-5
    )
    expect(page.locator("#stress-ranking .ytick")).to_have_text(list(ranked.index))


@pytest.mark.parametrize(
    "options", [{}, {"volatility": "responding", "transmission": "main-factor"}]
)
def test_a_moving_slider_and_a_resting_one_show_pythons_figures(visitor, us_site, run, options):
    page = visitor.open(us_site, ADDRESS + "".join(f"&{k}={v}" for k, v in options.items())).page
    visitor.says("With SP500 \u22129.8%")
    page.wait_for_selector("#stress-loss .trace")
    page.evaluate(SPY)
    # With the server out of reach, the charts can only follow by the browser's own arithmetic.
    held = []
    page.route("**/_dash-update-component", lambda route: held.append(route))
    page.get_by_role("slider", name="Shock to SP500").fill("-15")
    page.get_by_label("Find a variable").fill("vi")
    expect(page.get_by_role("slider")).to_have_count(1)
    page.get_by_role("slider", name="Shock to VIX").press("End")
    expect(page.get_by_label("Move of VIX")).to_have_value("20")

    expected, sketched = (
        run(shocks={"SP500": -0.15, "VIX": 20}, **options),
        page.evaluate("sketched"),
    )
    for chart, lines in lines_of(expected).items():
        assert np.allclose(np.array(sketched[chart])[:, 1:], lines, rtol=1e-5, atol=1e-6), chart
    ranked = expected.summary.sort_values("worst_distance")
    assert [row["label"] for row in sketched["stress-ranking"]] == list(ranked.index)
    assert [row["lower"] for row in sketched["stress-ranking"]] == pytest.approx(
        list(ranked["worst_lower"]), abs=1e-5
    )
    follows = page.get_by_label("Move of FFR").get_attribute("placeholder")
    assert float(follows) == pytest.approx(expected.scenario.at["FFR", "move"], rel=0.05)

    for route in held:
        route.continue_()
    page.unroute("**/_dash-update-component")
    visitor.says("SP500 \u221215.0% and VIX +20.0,")
    assert visitor.settle().query["shocks"] == "SP500=-15%,VIX=20"
    expect(page.locator("canvas.sketch")).to_have_count(0)
    assert_charts_show(page, expected)


def test_scenarios_are_reversed_saved_compared_and_deleted(visitor, us_site, run):
    page = visitor.open(us_site, ADDRESS).page
    visitor.choose("scenario", "Replay September 2002")
    visitor.says("In this scenario")
    assert_charts_show(visitor.settle().page, run(scenario="2002-09"))
    visitor.type("distance", "3")
    visitor.choose("reverse", "LEH")
    visitor.says("The likeliest way for LEH to reach a distance of 3.00")
    reverse = run(reverse="LEH", distance=3)
    assert_charts_show(visitor.settle().page, reverse)
    shown = float(page.get_by_label("Move of SP500").input_value())
    assert shown == pytest.approx(100 * reverse.scenario.at["SP500", "move"], rel=1e-3)

    page.get_by_placeholder("Name this scenario").fill("Lehman falls")
    page.get_by_role("button", name="Save").click()
    visitor.says("In this scenario")
    visitor.survives_leaving_and_reloading("stress")
    expect(visitor.field("scenario")).to_have_value("Lehman falls")
    assert '"format_version": 1' in visitor.download("This scenario").read_text()
    visitor.tab("SRISK and score")
    assert visitor.traces("wider-srisk")["System"] == pytest.approx(list(reverse.system["srisk"]))
    visitor.tab("Compare")
    expected = list(reverse.system["distance_to_default"])
    assert visitor.traces("beside-distance")["Lehman falls"] == pytest.approx(expected)
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Delete").click()
    expect(page.locator(".saved")).to_have_count(0)
    visitor.tab("Model").says(f"KMO is {reverse.adequacy.at[0, 'kmo']:.2f}")
    expect(visitor.tab("Contagion").message).to_contain_text("Add exposures.csv")


def test_contagion_goes_round_by_round(visitor, demo_site, demo):
    page = visitor.open(demo_site, "stress?view=contagion&fails=MERI&rule=eisenberg-noe").page
    visitor.says("The failure of Meridane Bank")
    rounds = sysrisk.interbank_contagion(demo, fails="MERI").rounds.query("rule == 'eisenberg-noe'")
    for number in (1, 2):
        page.locator(f"[data-round='{number}']").click()
        expect(page.locator("#spread-graph .gtitle")).to_contain_text(f"Round {number}")
        plot = page.locator("#spread-graph .js-plotly-plot")
        lost = plot.evaluate("plot => Array.from(plot._fullData[0].marker.color)")
        assert lost == pytest.approx(list(100 * rounds.query("round == @number")["share_lost"]))


def test_default_risk_follows_its_settings(visitor, us_site, us):
    visitor.open(us_site, f"credit?firms={FIRMS}&horizon=2")
    expected = sysrisk.default_risk(us.select(firms=FIRMS), horizon=2)
    drawn = visitor.traces("credit-history")["The system as one bank"]
    assert drawn == pytest.approx(list(expected.history["distance_to_default"]))
    expect(visitor.page.locator("#credit-absent")).to_contain_text(
        "its last price was on 2008-09-15"
    )
    visitor.tab("One firm").choose("focus", "LEH")
    visitor.says("On 29 Aug 2008, the implied assets of LEH")
    own = expected.series.query("firm == 'LEH'")
    assert visitor.traces("merton-spreads")["CDS"] == pytest.approx(list(own["cds"]))
