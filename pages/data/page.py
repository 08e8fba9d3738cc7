from sysrisk.core import limits
from sysrisk.web.page import Page, tabs_of

from .routes import routes

GUIDE = f"""
**Drop files as they are**: CSV, Excel, ODS, Parquet, a zip or a folder, up to
{limits.FILE.text(limits.FILE.most)} a file. *Files* shows what was understood of each. Corrections
made there are saved with the data, and serve again when next month's file is added.

**A finding is a doubt, not a verdict.** A *false price* jumps and reverses at once, by far more
than the moves around it and the market's. A *split* is one step by a round ratio amid calm trading.
A *faulty adjustment* moves the adjusted close when the close did not move. A real crash can look
like a split, so look at the chart before accepting one.

**Nothing is repaired unless you accept it.** The values as read are kept, so a repair can be taken
back later. Results name the repairs, and the unrepaired findings, that they rest on.

**Nothing changes until you save.** Until then, the browser's Back button undoes each step. This
page always shows the whole data set, whatever is selected.
"""


page = Page(
    path="data",
    title="Data",
    question="What is loaded, and can I trust it?",
    order=100,
    guide=GUIDE,
    reads_store=True,
    routes={"_data": routes},
    tabs=tabs_of(__name__, "panes"),
)
