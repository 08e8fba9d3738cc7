"""The briefing of the view on the screen, as a download."""

from functools import partial

from sysrisk.briefing import writing
from sysrisk.briefing.content import UNKNOWN_SOURCE, Briefing
from sysrisk.briefing.settings import SUFFIXES, BriefingSettings
from sysrisk.web.library import DEMO
from sysrisk.web.overview_tabs import shared as overview
from sysrisk.web.page import Compute, File
from sysrisk.web.stress_tabs import shared as stress
from sysrisk.web.view import View


def _source(view: View) -> tuple[str, ...]:
    name = view.get("data")
    if stored := view.library.stored_name(name):
        return (stored,)
    return (DEMO,) if name == DEMO else UNKNOWN_SOURCE


def _content(suffix: str, view: View, compute: Compute) -> bytes:
    briefing = Briefing.of(
        view.data,
        _source(view),
        stress.settings_of(view, BriefingSettings),
        compute(overview.task(view)),
        lambda: stress.outcome(view, compute(stress.task(view))),
    )
    return writing.content(briefing, suffix)


FILES = {
    f"briefing{suffix}": File(f"Briefing ({suffix[1:].upper()})", partial(_content, suffix))
    for suffix in SUFFIXES
}
