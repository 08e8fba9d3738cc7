from sysrisk.analyses.stress import saved, scenario
from sysrisk.present.export import csv_file
from sysrisk.web.page import Compute, File, Page, csv_of, tabs_of
from sysrisk.web.view import View

from ..overview import briefings
from . import compare, contagion, shared
from .routes import routes

GUIDE = """
**Meaning.** *Distance to default* is how many standard deviations a firm's assets are expected to
stand above its debts in a year, by Merton's model. A slider sets one month's surprise in a
variable. One that you have not set is grey, and follows the others as it has in the past. The
*adverse* and *severe* moves are a variable's 95% and 99% monthly value at risk; a *replay* repeats
every variable's surprise in that month. *Reverse stress* finds the most likely moves that take a
firm, or the system as one bank, to a chosen distance.

**Method.** The macro variables are condensed into a few factors. For each firm, a vector
autoregression links those factors to its asset return. The *impulse response* is that return, month
by month, compared with no shock. Its running sum moves the assets, and so the distance. The bands
hold 90% of bootstrap refits; they leave out the uncertainty in the factors and in Merton's model.
*Responding* volatility rises with the market's fall, as it has in these data.

**SRISK and the score** are computed again from the stressed market caps and default probabilities.
SRISK then stands for a crisis that comes on top of the scenario.

**Contagion.** In the first round a firm fails, or each loses the share of its capital that the
scenario takes from its market value. By *Eisenberg\u2013Noe*, a firm passes on only the losses that
exceed its capital, shared among all its creditors. By *DebtRank*, a loan loses value as soon as its
borrower is weakened. Neither has fire sales, runs or collateral.

**Limits.** Debts stay fixed, and by default so does volatility, which flatters the banks. The model
is linear, so a crash is treated as an ordinary month made larger, and a shock of more than about
five standard deviations is far outside what it was fitted on. The default probability (PD) is
risk-neutral: good for ranking, and no forecast of how often firms default.
"""


def _compared(view: View, compute: Compute) -> bytes:
    found, _ = compare.results(view, compute(shared.task(view)))
    return csv_file(compare.distances(found), view.data.simulated)


def _scenario_file(view: View, compute: Compute) -> bytes:
    return saved.file_text(scenario.as_shocks(shared.stressed(view, compute).scenario)).encode()


page = Page(
    path="stress",
    title="Stress test",
    question="What if?",
    order=50,
    guide=GUIDE,
    reads_store=True,
    routes={"_scenarios": routes},
    tabs=tabs_of(__name__, "sliders", "compare", "system", "contagion", "model"),
    files={
        "summary.csv": csv_of("Firms", shared.stressed, "summary"),
        "paths.csv": csv_of("Paths", shared.stressed, "paths"),
        "responses.csv": csv_of("Impulse responses", shared.stressed, "responses"),
        "system.csv": csv_of("The system by month", shared.stressed, "system"),
        "loadings.csv": csv_of("Factor loadings", shared.stressed, "loadings"),
        "compared.csv": File("Scenarios compared (CSV)", _compared),
        "contagion.csv": csv_of("Contagion by firm", contagion.outcome, "firms"),
        "scenario.json": File("This scenario, for --scenario (JSON)", _scenario_file),
        **briefings.FILES,
    },
)
