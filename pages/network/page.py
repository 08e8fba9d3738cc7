from functools import partial

from sysrisk.analyses.network.graphml import graphml
from sysrisk.web.page import File, Page, computed, csv_of, tabs_of

from . import changes, shared

GUIDE = """
**Meaning.** An arrow runs from the source of risk to the firm it reaches. Point at a firm or a link
for its figures, and click a firm to see whom it hurts and who hurts it. Every firm keeps its seat,
so playing the history changes only links and sizes. Those are drawn relative to the date's largest:
read the level from the chart beside the graph, where crises are shaded and a click moves the date.
The force layout seats firms by their usual links over the whole history.

**Tail risk.** Each firm's worst returns are regressed on all the others' and on the state
variables, with a LASSO penalty that keeps only the links that matter. A link's weight is
|coefficient × (the source's VaR at the tail − at the median)| × the source's share of market cap,
shown in basis points. A negative coefficient makes a link too, so see its sign before calling it
contagion. *Network CoVaR* is a firm's VaR with every other firm at its own; *network
ΔCoVaR* is how much of that their distress adds.

**Granger.** There is a link when the source's last return helps to predict the target's next one.
One test in twenty finds a link by chance, and many more when firms are volatile on the same dates,
as in a crisis. The dotted line counts those. Robust errors allow for them.

**Spillover.** A link is the share of the target's forecast variance that is due to the source's
shocks. Every pair has one, so only those above 1/N are counted. Shocks common to all count too.

**How sure.** The window's dates are resampled in blocks, and the links are found again each time. A
link in fewer than 80% of the samples is dashed. The samples come from this one window, so a link
that is there by chance often appears in half of them: the share is no probability that it is real.

**Statistics.** *HHI* is high when a few firms receive most links. *Centrality* is high for a firm
tied to central firms; *betweenness* for one on the shortest paths between others; *closeness* for
one that reaches the others by strong links; *PageRank* for one where risk ends up. *QAP* compares
two graphs' correlation with what shuffling the firms' names would give.

**Limits.** Estimated links show that prices move together. They do not show contracts or causes,
and weak ones come and go from month to month. A firm needs 90% of a window's returns, its last
included.
"""
AS_OF = computed(partial(shared.as_of_task, draws=True))
YEARS = computed(shared.periods_task)


page = Page(
    path="network",
    title="Network",
    question="Who infects whom?",
    order=30,
    guide=GUIDE,
    tabs=tabs_of(__name__, "graph", "matrix", "rankings", "trends", "changes", "firm"),
    files={
        "nodes.csv": csv_of("Firms", computed(shared.as_of_task), "nodes"),
        "edges.csv": csv_of("Edge list", AS_OF, "edges"),
        "graph.graphml": File("Graph (GraphML)", lambda *asked: graphml(AS_OF(*asked))),
        "leaders.csv": csv_of("Top five by year", YEARS, "leaders"),
        "changes.csv": csv_of("Links gained and lost", computed(changes.task), "changes"),
        "correlations.csv": csv_of("Correlations between years", YEARS, "correlations"),
    },
)
