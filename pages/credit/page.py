from sysrisk.web.page import Page, tabs_of

GUIDE = """
**Meaning.** Merton's model treats a firm's shares as an option on its assets, which pays what is
left after its debts. From the market cap and its volatility it infers the *assets* and theirs.
*Distance to default* is how many standard deviations the assets are expected to stand above the
*barrier* at the horizon.

**Formula.** Distance = (ln(assets / barrier) + (r \u2212 \u03c3²/2) T) / (\u03c3 √T).
The *default probability* is the normal tail beyond it. *Expected loss* is what it would cost to
insure the debt, and the *model spread* is that as a yearly yield. The barrier is short-term debt
plus half of long-term, or else a share of all liabilities. Equity volatility is GARCH(1,1),
averaged over the month.

**The system** is shown as one bank with the summed caps and barriers, in which strong firms carry
weak ones; and as the firms' mean by assets, in which they do not. An unlisted subsidiary is valued
through its parent, and not counted twice.

**Limits.** The probability is risk-neutral: good for ranking, and no forecast of how often firms
default. The model has no jumps, so its spreads lie far below CDS in calm times. It knows nothing of
state support. One GARCH fit covers the range, so early months are drawn with hindsight.
"""


page = Page(
    path="credit",
    title="Default risk",
    question="Who is near the barrier?",
    order=45,
    guide=GUIDE,
    tabs=tabs_of(__name__, "firms", "firm"),
)
