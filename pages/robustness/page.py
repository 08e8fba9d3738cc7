from sysrisk.web.page import Page, computed, csv_of, tabs_of

from . import shared, track

GUIDE = """
**Methods.** ΔCoVaR moves with its state variables, so it is fitted under each way of choosing
them: none; your list; Adrian and Brunnermeier's seven (A–B); Lasso; principal components; and
random sets. The *consensus* orders firms by their mean rank. Its range shows what the choice of
method does; the estimation error, on the ΔCoVaR page, comes on top. An interval of a correlation
that stops short of 1 means that the two rankings really differ.

**Screening** flags a candidate that is not stationary (by both ADF and KPSS, with a Bonferroni
correction), has a VIF above 10, or correlates above 0.7 with another.

**Backtests.** At each year's end, every method chooses and fits on earlier dates only, and
forecasts the next year. *Kupiec* tests whether losses passed VaR as often as they should.
*Christoffersen* tests whether the breaches came in runs. The *forecast error* is the loss that a
quantile regression minimises. The best of several methods looks a little better than it is.

**SRISK** is the capital that a firm would lack if the system fell by the crisis size d:
k × liabilities − (1 − k) × (1 − LRMES) × market cap, with k the capital ratio. *LRMES* is the share
of equity lost, 1 − exp(β ln(1 − d)), with β the firm's beta on the system over the window. The
total adds up shortfalls only. The system is the selected firms unless you name an index; against
a broad index, banks' betas and SRISK are usually higher. These figures have no error band.

**Other measures.** *MES* is the mean loss on the system's worst dates. *Market leverage* is
(liabilities + market cap) / market cap. The *absorption ratio* is the share of variance in the top
fifth of principal components: high means that firms move as one. Beside these, ΔCoVaR is taken on
the same window, with no state variable. SRISK is set against ΔCoVaR in money.

**Track record.** Each measure is taken on the eve of a crisis, from what was known then, and its
ranking is set against the share of price that each firm went on to lose. A firm that leaves counts
at its last price, or as a total loss if it failed. With twenty firms and a few crises, this is thin
evidence. ΔCoVaR measures harm to others, so it does not aim to foresee a firm's own loss.
"""
STATES = computed(shared.states_task)


page = Page(
    path="robustness",
    title="Robustness",
    question="Would another method agree?",
    order=70,
    guide=GUIDE,
    tabs=tabs_of(
        __name__, "consensus", "variables", "methods", "backtests", "srisk", "measures", "track"
    ),
    files={
        "consensus.csv": csv_of("Consensus ranking", STATES, "consensus"),
        "screening.csv": csv_of("Screening", STATES, "screening"),
        "selected.csv": csv_of("What each method chose", STATES, "selected"),
        "backtests.csv": csv_of("Backtests", STATES, "backtests"),
        "measures.csv": csv_of("SRISK and other measures", computed(shared.measures_task), "firms"),
        "history.csv": csv_of("Their totals over time", shared.ALL_MEASURES, "history"),
        "track-record.csv": csv_of("Track record", computed(track.task), "track_record"),
    },
)
