from sysrisk.present import export
from sysrisk.web.page import Compute, File, Page, computed, csv_of, tabs_of
from sysrisk.web.view import View

from . import change, simulations

GUIDE = """
**Meaning.** The score joins how weak each firm is (C) with who passes risk to whom (E). It has no
unit. Read it against its own history, with the same firms, network and measure of weakness.

**Formulas.** The score is S = √(CᵀEC), with ones on the diagonal of E. The *normalised score*
S / ‖C‖ is 1 when there are no links, so it shows what the network adds. A firm's *increment* is
∂S/∂C, and its *contribution* is that times its own C; the contributions add up to S. *Fragility*
is mean(d²) / mean(d), where d counts a firm's outgoing links; above 2, trouble tends to spread.
*Criticality* is weakness times centrality. *Cross risk* is how one firm's contribution moves with
another's weakness. It is negative for most firms that are not linked, whose share then shrinks.

**Change.** The move between two dates splits exactly into weakness, links, and firms that came or
went. Each part is its average effect over every order in which the three could have happened (its
Shapley value). A click on the history picks the earlier date.

**What-ifs** change the as-of date's system, on their own tab only, and nothing else responds: a
removed firm takes its links away and harms nobody. A merger unites the links and averages the
weakness, so it can lower the score without making anyone safer, and is never offered as an action.
A split copies the weakness and shares out the links. Actions are ranked by effect, whatever they
would cost.

**Simulations.** Das's two experiments draw random networks among invented firms with a weakness of
0, 1 or 2. The score rises less than in proportion to the links, and rises when the same links are
spread over more firms. The score knows nothing of size, so that is no argument against splitting.

**Limits.** A firm's size counts only through its links. The score rises with the number of firms,
so it falls when a weak one fails and leaves. With an estimated network, some links are chance.
Amounts are divided by the largest known, and the history uses the as-of date's divisor throughout.
"""


def _simulations(view: View, compute: Compute) -> bytes:
    return export.workbook_of(compute(simulations.task(view)))


page = Page(
    path="score",
    title="Risk score",
    question="Where does the score come from?",
    order=40,
    guide=GUIDE,
    tabs=tabs_of(__name__, "summary", "structure", "change", "whatif", "simulations"),
    files={
        "change.csv": csv_of("Why it moved", computed(change.task), "change"),
        "simulations.xlsx": File("Simulations (XLSX)", _simulations),
    },
)
