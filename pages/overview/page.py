from sysrisk.analyses.overview import guide
from sysrisk.web.page import Page, tabs_of

from . import briefings

page = Page(
    path="overview",
    title="Overview",
    question="How bad is it, and what changed?",
    order=0,
    guide="\n\n".join(f"**{title}.** {text}" for title, text in guide.OVERVIEW.items()),
    files=briefings.FILES,
    tabs=tabs_of(__name__, "summary", "history", "firms"),
)
