from sysrisk.analyses.overview.sentences import RULE
from sysrisk.web.page import Page, tabs_of

GUIDE = f"""
**Meaning.** The figures are the Overview's, for one firm. Each rests on the window that ends on its
date, a year of daily returns by default. Ranks are among the selected firms, and the rank by ΔCoVaR
is in money where all firms have market caps. The median and the range are those of the other firms
of its segment.

**The watchlist.** {RULE}

**Links** are the tail network's: how much this firm's distress adds to another's loss on a very bad
day, all other firms allowed for, weighted by the source's size. The **stress path** follows a
severe market fall; its band holds 90% of bootstrap refits. The Stress test page has other
scenarios.

**Limits.** Links are estimated from share prices and change from month to month; the Network page
says how sure each is. The history of the distance to default rests on one volatility fit up to the
as-of date, so its earlier months have hindsight.
"""


page = Page(
    path="bank",
    title="Bank",
    question="Why is this one on the list?",
    order=15,
    guide=GUIDE,
    tabs=tabs_of(__name__, "profile"),
)
