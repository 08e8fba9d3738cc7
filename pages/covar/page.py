from sysrisk.web.page import Page, computed, csv_of, tabs_of

from . import pairs

GUIDE = """
**Meaning.** ΔCoVaR is how much worse the system's bad-case loss becomes when one firm goes from an
ordinary period to distress. That is the firm's *contribution*. Its *exposure* turns the question
round: how much worse the firm's bad case becomes when the system is in distress. *Pairwise* puts
each other firm in the system's place. *In money* multiplies by the firm's market cap, in the unit
of the data, so that size counts.

**Formula.** ΔCoVaR = β × (VaR at the tail − VaR at the median). Each VaR is a quantile regression
of the firm's return on last period's state variables. β is the firm's coefficient in the tail
regression of the system's return on the firm's return and the same variables. *One firm* draws
this: go along the tail line from the firm's median to its VaR, and the drop is ΔCoVaR.

**Fitted or point in time.** A fitted history uses one fit over the whole range, so an early date
is drawn with hindsight. Point in time, each date uses a fit on earlier dates only, which is what
could have been known then.

**Bands.** The dates are drawn again in blocks, the same for all firms, and everything is refitted.
Nine in ten of those results fall inside a band or a rank's interval. In simulations the bands held
the truth 91% to 94% of the time. Where volatility clustered and no state variable showed it, that
fell to 87% on eighteen years of weeks, and to 84% on five. The plain standard errors take the dates
to be independent; the bootstrap's do not.

**Limits.** The lines move only with the state variables, and the bands do not allow for another
choice of those: see Robustness. A large firm is part of the system, which raises its contribution.
ΔCoVaR measures moving together, not causing, and says little about a firm's own chance of failing.
"""


page = Page(
    path="covar",
    title="ΔCoVaR",
    question="Who adds most to the system's tail?",
    order=20,
    guide=GUIDE,
    tabs=tabs_of(__name__, "ranking", "firm", "pairs", "model"),
    files={"pairs.csv": csv_of("Pairs", computed(pairs.task), "pairs")},
)
