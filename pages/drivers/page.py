from sysrisk.analyses.drivers import journal
from sysrisk.web.page import Compute, File, Page, computed, csv_of, tabs_of
from sysrisk.web.view import View

from . import lenders, shared

GUIDE = """
**Meaning.** Does a firm's own risk add more to the system's when the firm is central? Each
quarter's ΔCoVaR is regressed on the previous quarter's VaR, size, leverage, bad loans and
non-interest income, on centrality, and on centrality's product with each. The *marginal effect* is
what one standard deviation more of a factor goes with, at each level of centrality. A rising line
means that centrality amplifies it. Where the band holds zero, the data cannot tell the effect from
none.

**Centrality.** Two lenders are linked by each syndicated loan that they share, and a lender is
central if it is linked to central ones. CM1 counts outstanding loans, CM2 lets older ones fade,
and CM3 counts only new ones. CM4 and CM5 ask only whether there is any. CM6 counts the loans that
a lender leads alone. Lenders outside the selection stay in the network. Without loans, a market
network stands in, which comes from the same prices as ΔCoVaR.

**Formula.** Effect = b + b' \u00d7 centrality, where b' is the product's coefficient. All
variables are standardised, each year has its own intercept, and errors are clustered by firm.
ΔCoVaR is weekly, at the 1% tail, and averaged over the quarter.

**Limits.** These are associations, not causes. With few firms, or a few very central ones, the
usual errors are too small. So the opening sentence claims an effect only if the jackknife's wider
errors agree, and if it holds without any firms of extreme VaR. Among many forms and centralities,
some stars will be chance.
"""


def _latex(view: View, compute: Compute) -> bytes:
    return journal.latex(compute(shared.task(view))).encode()


page = Page(
    path="drivers",
    title="Drivers",
    question="Does centrality amplify risk?",
    order=80,
    guide=GUIDE,
    tabs=tabs_of(__name__, "answer", "centrality", "regressions", "lenders"),
    files={
        "tables.tex": File("Regression tables (LaTeX)", _latex),
        "models.csv": csv_of("Coefficients of every form", computed(shared.task), "models"),
        "panel.csv": csv_of("The rows regressed", computed(shared.task), "panel"),
        "lenders.csv": csv_of("Lenders' centralities", computed(lenders.task), "series"),
    },
)
