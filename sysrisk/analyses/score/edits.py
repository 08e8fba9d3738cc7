"""How a what-if is written: a verb, then firms, then a number, as in "cap AIG GS 0.5"."""

import csv
import math
from dataclasses import dataclass

from sysrisk.core.settings import as_text

# For each verb, its forms: how many firms it names, and whether a number follows.
FORMS = {
    "score": {(1, True)},
    "link": {(2, False), (2, True)},
    "cut": {(1, False), (2, False)},
    "cap": {(0, True), (2, True)},
    "remove": {(1, False)},
    "merge": {(2, False), (2, True)},
    "split": {(1, False), (1, True)},
}
USAGE = (
    "score FIRM C; link SOURCE TARGET [WEIGHT]; cut SOURCE TARGET; cut FIRM; "
    "cap [SOURCE TARGET] WEIGHT; remove FIRM; merge FIRM FIRM [C]; split FIRM [PARTS]"
)
MOST_PARTS = 20
MOST_WEAKNESS = 1e100


@dataclass(frozen=True)
class Edit:
    verb: str
    firms: tuple[str, ...] = ()
    value: float | None = None

    @classmethod
    def read(cls, text: str) -> "Edit":
        """A name with a space in it goes in double quotes."""
        line = " ".join(text.splitlines()).strip()
        verb, *words = next(csv.reader([line], delimiter=" ", skipinitialspace=True)) or [""]
        verb = verb.lower()
        for firms, numbered in FORMS.get(verb, ()):
            if firms + numbered == len(words):
                value = _number(verb, words[-1]) if numbered else None
                if len(set(words[:firms])) < firms:
                    raise ValueError(f"names {words[0]} twice")
                return cls(verb, tuple(words[:firms]), value)
        raise ValueError(f"is not one of: {USAGE}")

    def __str__(self) -> str:
        names = (
            '"' + firm.replace('"', '""') + '"' if set(firm) & set(' "') else firm
            for firm in self.firms
        )
        return " ".join([self.verb, *names, as_text(self.value)]).strip()


def _number(verb: str, text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if verb == "split" and value not in range(2, MOST_PARTS + 1):
        raise ValueError(f"needs a whole number of parts, from 2 to {MOST_PARTS}")
    if verb in ("link", "cap") and not 0 <= value <= 1:
        raise ValueError("needs a weight from 0 to 1")
    if not 0 <= value <= MOST_WEAKNESS:
        raise ValueError("needs a weakness of 0 or more")
    return value
