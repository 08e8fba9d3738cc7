"""What a briefing holds, and what it rests on."""

import hashlib
import shlex
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from sysrisk.analyses.overview.analysis import OverviewResult
from sysrisk.analyses.stress import sentences
from sysrisk.analyses.stress.analysis import StressResult
from sysrisk.briefing.settings import BriefingSettings
from sysrisk.core.errors import InputError
from sysrisk.core.notes import Note
from sysrisk.core.settings import as_text
from sysrisk.core.words import counted, listing, without_flags
from sysrisk.dataset.dataset import Dataset, declared_kinds, with_all_firms
from sysrisk.dataset.roles import ROLES
from sysrisk.present import export, formats
from sysrisk.version import __version__

UNKNOWN_SOURCE = ("DATA",)


@dataclass(frozen=True)
class Briefing:
    """`source` is the command line's words for the data. Without a stress test, `no_stress` says
    why."""

    data: Dataset
    source: Sequence[str]
    settings: BriefingSettings
    overview: OverviewResult
    stress: StressResult | None
    no_stress: str = ""

    @classmethod
    def of(
        cls,
        data: Dataset,
        source: Sequence[str],
        settings: BriefingSettings,
        overview: OverviewResult,
        stress: Callable[[], StressResult],
    ) -> "Briefing":
        """A scenario that was asked for must run. The usual one is left out where it cannot."""
        used = replace(settings, compare=overview.settings.compare)
        try:
            return cls(data, source, used, overview, stress())
        except InputError as error:
            if settings.shocks or settings.reverse or settings.scenario not in (None, "severe"):
                raise
            return cls(data, source, used, overview, None, f"There is no stress test. {error}")

    @property
    def names(self) -> pd.Series:
        return self.data.firms["name"]

    @property
    def selection(self) -> str:
        chosen, everyone = self.data.firms, with_all_firms(self.data).firms
        firms = counted(len(everyone), "firm")
        firms = f"all {firms}" if len(chosen) == len(everyone) else f"{len(chosen)} of {firms}"
        since = f", from {formats.day(self.data.start)}" if self.data.start else ""
        return f"{self.data.name}: {firms}{since}"

    @property
    def stress_sentences(self) -> list[str]:
        if self.stress is None:
            return [without_flags(self.no_stress)]
        said = [sentences.stress(self.stress), sentences.rarity(self.stress)]
        return [*filter(None, said), sentences.system(self.stress)]

    @property
    def warnings(self) -> list[Note]:
        found = [*self.overview.warnings, *(self.stress.warnings if self.stress else ())]
        return list(dict.fromkeys(found))

    @cached_property
    def data_hash(self) -> str:
        """Of all that was known on the as-of date, so that later data leave it as it is."""
        known = with_all_firms(self.data).select(end=self.overview.as_of)
        digest = hashlib.sha256(export.csv_text(known.firms).encode())
        for role in ROLES:
            if (table := known.table(role)) is not None:
                kinds = sorted(declared_kinds(known, role).items())
                digest.update(f"{role}{kinds}\n{export.csv_text(table)}".encode())
        return digest.hexdigest()

    def command(self, suffix: str) -> str:
        """With its dates written out, so that it gives the same after the data have grown."""
        firms = tuple(self.data.firms.index)
        given = [
            ("start", self.data.start and f"{self.data.start:%Y-%m-%d}"),
            ("end", f"{self.overview.as_of:%Y-%m-%d}"),
            ("firms", len(firms) < len(with_all_firms(self.data).firms) and as_text(firms)),
        ]
        for name, setting in self.settings.declared().items():
            value = getattr(self.settings, name)
            if name == "shocks":
                given += [("shock", shock) for shock in value or ()]
            elif value != setting.default:
                given.append((name.replace("_", "-"), as_text(value)))
        words = ["sysrisk", "report", *self.source]
        for name, text in ((name, str(text)) for name, text in given if text):
            words += [f"--{name}={text}"] if text.startswith("-") else [f"--{name}", text]
        return shlex.join([*words, "--out", f"briefing{suffix}"])

    def record(self, suffix: str) -> dict[str, str]:
        """What a reader needs to check it or make it again."""
        used = self.overview.settings.options()
        used |= self.stress.settings.options() if self.stress else {}
        settings = (
            f"{name} {as_text(value).replace(',', ', ')}"
            for name, value in used.items()
            if value is not None
        )
        unnamed = "For DATA, give the files or the stored name that have the hash above."
        return {
            "Data": self.selection,
            "Firms": listing(self.data.firms.index, len(self.data.firms)),
            "Data hash (SHA-256)": self.data_hash,
            "Settings": "; ".join(settings),
            "Version": f"sysrisk {__version__}",
            "To reproduce": self.command(suffix),
            **({"Note": unnamed} if self.source == UNKNOWN_SOURCE else {}),
        }
