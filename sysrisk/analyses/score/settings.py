from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from sysrisk.analyses.network.settings import KIND, LinkSettings
from sysrisk.analyses.score.edits import USAGE, Edit
from sysrisk.core.errors import InputError
from sysrisk.core.settings import SEED, Choice, Day, Names
from sysrisk.core.words import split_names

MOST_EDITS, MOST_NEW_FIRMS = 500, 400
COMPROMISE = Choice(
    label="Measure of weakness",
    help="Das's compromise vector C. Default: the first of these that the data have.",
    options={
        "scores": "Given scores",
        "ratings": "Credit ratings",
        "cds": "CDS spreads",
        "default-probability": "Default probability",
        "var": "Value at risk",
        "expected-loss": "Expected loss",
    },
)


@dataclass(frozen=True, kw_only=True)
class Edits(Names):
    repeated_as = "--what-if", "EDIT"

    def parse(self, value: Any) -> tuple[str, ...]:
        if isinstance(value, str) and ' "' in value:
            # One edit may hold a comma in a quoted name; a list of them quotes the whole edit.
            with suppress(ValueError):
                return (str(Edit.read(value)),)
        if isinstance(value, str):
            value = () if value == "none" else split_names(value)
        edits = []
        for text in value:
            try:
                edits.append(Edit.read(str(text)))
            except ValueError as error:
                raise InputError(f'What if "{text}" {error}.') from None
        if len(edits) > MOST_EDITS:
            raise ValueError(f"has {len(edits):,} edits. Give up to {MOST_EDITS}")
        if sum(edit.value or 2 for edit in edits if edit.verb == "split") > MOST_NEW_FIRMS:
            raise ValueError(f"makes over {MOST_NEW_FIRMS} firms. Give fewer splits")
        return tuple(map(str, edits))


@dataclass(frozen=True, kw_only=True)
class SystemSettings(LinkSettings):
    """What makes E and C."""

    kind: str | None = replace(
        KIND, help="Where the links come from. Default: the given network, or else Granger."
    ).field()
    compromise: str | None = COMPROMISE.field()
    tail_links: str = Choice(
        label="Tail links count",
        help="Tail network: each link as 1, or as its weight over the largest so far.",
        default="equally",
        options={"equally": "Equally", "by-weight": "By weight"},
    ).field()


@dataclass(frozen=True, kw_only=True)
class ScoreSettings(SystemSettings):
    compare: str | None = Day(
        label="Compare with", help="An earlier date, from which to explain the change in the score."
    ).field()
    what_if: tuple[str, ...] | None = Edits(
        label="What if", help=f"An edit to the as-of date's system; repeatable. One of: {USAGE}."
    ).field()


@dataclass(frozen=True, kw_only=True)
class SimulationSettings(SystemSettings):
    seed: int = SEED.field()
