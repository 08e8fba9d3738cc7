from sysrisk.web.page import Page, tabs_of

GUIDE = """
**The selection holds on every page.** The system is the firms chosen here, so leaving firms out
changes everyone's ΔCoVaR, links and score.

**As of** is the last date that counts: nothing later enters any result. **From** bounds what is
fitted over the range and what is shown. A rolling window still reaches back before it.

**Coverage** is the share of the range's trading dates on which the firm has a price. A firm that
lists late or fails keeps its history, and never shortens another's. **Price change** runs from its
first to its last price in the range. Market caps are in the unit of the data.
"""


page = Page(
    path="banks",
    title="Banks",
    question="Whom am I looking at?",
    order=10,
    guide=GUIDE,
    tabs=tabs_of(__name__, "selection"),
)
