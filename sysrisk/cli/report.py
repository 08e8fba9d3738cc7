"""Writing the briefing."""

import argparse
import sys
from pathlib import Path

from sysrisk.briefing import writing
from sysrisk.briefing.settings import BriefingSettings
from sysrisk.cli import sources
from sysrisk.cli.compiling import announce_compiling
from sysrisk.cli.reading_parser import source_words
from sysrisk.present.export import SIMULATED


def report(options: argparse.Namespace) -> None:
    targets = [Path(name) for name in options.out]
    for target in targets:
        writing.require_format(target)
    given = {name: getattr(options, name) for name in BriefingSettings.declared()}
    settings, workers = BriefingSettings(**given), sources.workers(options)
    if options.step is not None:
        sources.warn("--step has no effect on report.")
    announce_compiling()
    data = sources.selected(sources.load(options), options)
    with sources.cluster(options), sources.progress():
        briefing = writing.compose(data, source_words(options), settings, workers)
    sources.warn(SIMULATED * data.simulated, briefing.no_stress, *briefing.warnings)
    for target in targets:
        written, remark = writing.write(briefing, target)
        sources.warn(remark)
        print(f"Wrote {written}", file=sys.stderr)
