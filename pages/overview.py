"""Overview: how bad it is, and what changed."""

from sysrisk.report import guide
from sysrisk.web import briefings
from sysrisk.web.overview_tabs import firms, history, shared, summary
from sysrisk.web.page import Page

page = Page(
    path="overview",
    title="Overview",
    question="How bad is it, and what changed?",
    order=0,
    tabs=(summary.tab, history.tab, firms.tab),
    tables={
        "headlines": "Headline figures",
        "watchlist": "Watchlist",
        "changes": "Changes by firm",
        "firms": "All firms",
        "history": "Headline figures by month",
    },
    export=lambda view, compute: compute(shared.task(view)),
    guide="\n\n".join(f"**{title}.** {text}" for title, text in guide.OVERVIEW.items()),
    files=briefings.FILES,
)
