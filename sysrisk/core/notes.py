"""Warnings that say what they are. Code decides by a note's fields, never by its text."""

import datetime as dt
from collections.abc import Iterable
from enum import IntEnum, StrEnum
from typing import Any, Self


class Weight(IntEnum):
    ASIDE = 0
    CAUTION = 1
    GRAVE = 2  # may change the conclusion, so it comes first and is never folded away


class Kind(StrEnum):
    meaning: str
    weight: Weight

    def __new__(cls, value: str, meaning: str, weight: Weight = Weight.CAUTION) -> Self:
        kind = str.__new__(cls, value)
        kind._value_, kind.meaning, kind.weight = value, meaning, weight
        return kind

    DOUBTFUL = "doubtful", "It rests on values that are likely false, or doubled.", Weight.GRAVE
    UNTRUSTED = "untrusted", "The model breaks down for these firms.", Weight.GRAVE
    LEFT_OUT = "left-out", "These firms have no result; `left_out` has the same reasons."
    DROPPED = "dropped", "Some firms, dates or variables are not used in a part of it."
    SKIPPED = "skipped", "A method or a part cannot be computed."
    NO_RECORD = "no-record", "A period has no track record."
    MISSING_INPUT = "missing-input", "More data would add figures."
    ROUGH = "rough", "There is too little evidence for a close estimate."
    ASSUMED = "assumed", "Something that the data do not give is assumed."
    CAVEAT = "caveat", "A limit of the method, which bears on how to read it."
    HINDSIGHT = "hindsight", "Earlier dates rest on a fit that saw later ones."
    NO_EFFECT = "no-effect", "A setting changes nothing here."
    FINDING = "finding", "The checks found something in the data that may be harmless."
    GUESSED = "guessed", "The roles of some files or columns were guessed."
    READING = "reading", "Something in the files was matched, assumed or not used."
    UPDATE = "update", "The last update revised what was stored."
    REPAIRED = "repaired", "It rests on accepted repairs.", Weight.ASIDE
    SOLVER = "solver", "A slower solver stood in, with the same exactness.", Weight.ASIDE


class Note(str):
    """A warning. It is its own text, and also has `kind`, `weight`, `firms` and `date`.

    `about` tells apart the notes of one kind, such as by the sort of finding. One that is
    `in_history` concerns earlier dates only.
    """

    def __new__(cls, kind: Kind | str, text: str, *_: Any, **__: Any) -> Self:
        return super().__new__(cls, text)

    def __init__(
        self,
        kind: Kind | str,
        text: str,
        firms: Iterable[object] = (),
        date: dt.date | None = None,
        about: str = "",
        in_history: bool = False,
    ) -> None:
        self.kind, self.text = Kind(kind), str(text)  # type: ignore[call-arg]
        self.firms = tuple(dict.fromkeys(map(str, firms)))
        self.date, self.about, self.in_history = date, about, in_history

    def __reduce__(self) -> tuple[type[Self], tuple[Any, ...]]:
        fields = self.kind.value, self.text, self.firms, self.date, self.about, self.in_history
        return type(self), fields

    @property
    def weight(self) -> Weight:
        return self.kind.weight

    def of_history(self, text: str, date: dt.date | None = None) -> "Note":
        """The same concern, said of earlier dates."""
        text = f"In the history, {text}"
        return Note(self.kind, text, self.firms, date or self.date, self.about, in_history=True)


class Notes(list[Note]):
    def add(self, kind: Kind, text: str, firms: Iterable[object] = (), **more: Any) -> None:
        self.append(Note(kind, text, firms, **more))


def of_kind(notes: Iterable[Note], *kinds: Kind) -> list[Note]:
    return [note for note in notes if note.kind in kinds]


def without(notes: Iterable[Note], *kinds: Kind) -> list[Note]:
    return [note for note in notes if note.kind not in kinds]


def weightiest_first(notes: Iterable[Note]) -> list[Note]:
    return sorted(notes, key=lambda note: -note.weight)
