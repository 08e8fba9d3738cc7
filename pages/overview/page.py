from sysrisk.analyses.overview import guide
from sysrisk.web.page import Page

from . import briefings, firms, history, shared, summary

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
