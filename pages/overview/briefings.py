"""The briefing of the view on the screen, as a download."""

from functools import partial

from sysrisk.briefing import writing
from sysrisk.briefing.content import UNKNOWN_SOURCE, Briefing
from sysrisk.briefing.settings import SUFFIXES, BriefingSettings
from sysrisk.web.page import Compute, File
from sysrisk.web.view import View

from ..stress import shared as stress
from . import shared as overview


def _content(suffix: str, view: View, compute: Compute) -> bytes:
    briefing = Briefing.of(
        view.data,
        view.library.source(view.get("data")) or UNKNOWN_SOURCE,
        stress.settings_of(view, BriefingSettings),
        compute(overview.task(view)),
        lambda: stress.stressed(view, compute),
    )
    return writing.content(briefing, suffix)


FILES = {
    f"briefing{suffix}": File(f"Briefing ({suffix[1:].upper()})", partial(_content, suffix))
    for suffix in SUFFIXES
}
