"""A briefing, from data to file."""

import warnings
from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from sysrisk import cache
from sysrisk.analyses.overview.analysis import risk_overview
from sysrisk.analyses.overview.settings import OverviewSettings
from sysrisk.analyses.stress.analysis import stress_test
from sysrisk.analyses.stress.settings import StressSettings
from sysrisk.briefing.content import UNKNOWN_SOURCE, Briefing
from sysrisk.briefing.document import document
from sysrisk.briefing.printing import PrintError, printed
from sysrisk.briefing.settings import SUFFIXES, BriefingSettings
from sysrisk.briefing.workbook import workbook
from sysrisk.core.errors import InputError
from sysrisk.dataset.dataset import Dataset
from sysrisk.present.export import write_files


def write_briefing(data: Dataset, path: str | PathLike[str], settings: BriefingSettings) -> Path:
    """Writes the overview and one scenario to an .html, .pdf or .xlsx file. Returns its path.

    The default scenario is "severe". With no browser to print a PDF, it warns and writes the HTML,
    with .html added to the name. Unlike the analyses, it keeps the overview in the cache on disk.

    >>> sysrisk.write_briefing(data, "briefing.xlsx", scenario="adverse").name
    'briefing.xlsx'
    """
    require_format(target := Path(path))
    briefing = compose(data, UNKNOWN_SOURCE, settings)
    written, remark = write(briefing, target)
    if remark:
        # The caller is beyond the two wrappers that `interface.published` adds.
        warnings.warn(remark, stacklevel=4)
    return written


def require_format(target: Path) -> None:
    if target.suffix.lower() not in SUFFIXES:
        raise InputError(f"{target}: a briefing's name must end in .html, .pdf or .xlsx.")


def compose(
    data: Dataset, source: Sequence[str], settings: BriefingSettings, workers: int | None = None
) -> Briefing:
    settings = settings.with_scenario().resolved()
    own, scenario = OverviewSettings.taken_from(settings), StressSettings.taken_from(settings)
    overview = cache.remembered(
        cache.label(risk_overview),
        data,
        own,
        lambda: risk_overview(data, own, workers=workers),
    )
    return Briefing.of(data, source, settings, overview, lambda: stress_test(data, scenario))


def content(briefing: Briefing, suffix: str) -> bytes:
    if suffix == ".xlsx":
        return workbook(briefing)
    html = document(briefing, suffix)
    return printed(html) if suffix == ".pdf" else html


def write(briefing: Briefing, target: Path) -> tuple[Path, str]:
    """The file written, and what to tell the user if it is not the one asked for."""
    try:
        made, remark = content(briefing, target.suffix.lower()), ""
    except PrintError as error:
        made, remark, target = error.html, str(error), target.with_name(f"{target.name}.html")
    write_files({target: made}, target)
    return target, remark
