from sysrisk.web import cards
from sysrisk.web.page import Page, Tab

from .agenda import Agenda
from .routes import routes

GUIDE = """
**Pin**, at the top of a page, adds what it shows to this list: its firms, dates and settings. Each
data set has a list of its own, which stays in this browser tab until you save it.

**Present** steps through the list full screen, by ← and → or Page Up and Page Down. Escape leaves.
The controls stay live, and one that you are using keeps the arrow keys; *Settings* unfolds the
page's tabs and menus. Once you change a view its caption is marked, since it may no longer be true.

**Limits.** A meeting keeps settings, not figures. Each view is computed from the data as they are
then, and one without an as-of date shows the latest. Read the captions again after an update.
To have every view ready, run `sysrisk warm` on the data beforehand.
"""

page = Page(
    path="meeting",
    title="Meeting",
    question="What will I show?",
    order=110,
    tabs=(Tab(cards.div("section ready", Agenda, id="meeting")),),
    guide=GUIDE,
    pinnable=False,
    routes={"_meetings": routes},
)
