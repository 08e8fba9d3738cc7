"""Numbers as people write them: decimal marks, digit grouping, signs, and words for "missing"."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sysrisk.core.arrays import Booleans, Floats
from sysrisk.dataset.reading.grid import Cell, Column, mask

MISSING = frozenset(
    {"", ".", "..", "...", "…", "-", "--", "---", "–", "—", "−", "?", ":"}
    | {"na", "n/a", "n.a.", "n.a", "<na>", "nan", "nat", "null", "(null)", "\\n", "none", "nil"}
    | {"nd", "n.d.", "n/d", "nm", "n.m.", "k.a.", "n.v.", "missing", "no data", "not available"}
)
_PLAINLY_MISSING = pa.array(["", ".", "null", "NA", "NaN", "nan", "#N/A", "#N/A N/A"])
# Spreadsheets' and vendors' error values.
_ERROR = re.compile(r"#(n/a|na$|nv$|value!|ref!|div/0!|num!|null!|name\?|error)|\$\$er")
_CURRENCY = (
    r"(?:(?:us|hk|[acrs])?\$|[€£¥₹₽₩₺₴]|rs\.?|руб\.?|kr\.?|zł"
    r"|usd|eur|gbp|inr|jpy|chf|rub|cny|cad|aud|sek|nok|dkk|pln|hkd|sgd|brl|zar)"
)
_SCALES = {"k": 3, "m": 6, "mn": 6, "b": 9, "bn": 9, "t": 12, "tn": 12, "lakh": 5, "cr": 7}
_FORMATTED = re.compile(
    rf"'?(?P<before>[-+(\s]*(?:{_CURRENCY})?[-+(\s]*)"
    r"(?P<digits>[0-9.,]*[0-9][.,]?|[0-9]{1,3}(?:[\s'’][0-9]{2,3})*[\s'’][0-9]{3}(?:[.,][0-9]*)?)"
    rf"(?:e(?P<power>[-+]?[0-9]{{1,3}}))?\s*(?P<scale>%|{'|'.join(_SCALES)})?"
    rf"(?P<after>[)\s]*(?:{_CURRENCY}|%)?[-)\s]*)"
)
_GROUPED = r"[1-9][0-9]{0,2}(G[0-9]{3})+|[1-9][0-9]?(G[0-9]{2})+G[0-9]{3}"
_FORM = rf"^-?(({_GROUPED}|[0-9]+)(D[0-9]*)?|D[0-9]+)(e-?[0-9]+)?$"
MARKS = {"point": (".", ","), "comma": (",", ".")}
FORMS = {
    name: _FORM.replace("D", f"[{decimal}]").replace("G", f"[{group}]")
    for name, (decimal, group) in MARKS.items()
}
_SURELY_POINT = re.compile(r"-?(0?\.[0-9]+|[0-9]+\.([0-9]{1,2}|[0-9]{4,}))")
LONGEST = 60


def is_missing(text: str) -> bool:
    text = text.strip().lower()
    return text in MISSING or bool(_ERROR.match(text))


def with_scale(column: Column) -> Booleans:
    """Which cells name their own size, as 2.4bn does."""
    pattern = rf"[0-9.,]\s*({'|'.join(_SCALES)})\b"
    return mask(pc.match_substring_regex(column.text, pattern, ignore_case=True))


def is_currency(text: str) -> bool:
    return bool(re.fullmatch(_CURRENCY, text.lower()))


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or _unformat(cell) is not None


def _unformat(text: str) -> tuple[str, bool] | None:
    """The bare number, its marks still unread, and whether it had a percent sign."""
    text = text.strip().lower().replace("−", "-").replace("–", "-")
    if len(text) > LONGEST or not (match := _FORMATTED.fullmatch(text)):
        return None
    around = match["before"] + match["after"]
    signs = sum(map(around.count, "-+("))
    if signs > 1 or around.count("(") != around.count(")"):
        return None
    power = int(match["power"] or 0) + _SCALES.get(match["scale"], 0)
    digits = re.sub(r"[\s'’]", "", match["digits"])
    # Grouped by spaces, or in scientific form, its one mark can only be the decimal one.
    if (digits != match["digits"] or match["power"]) and re.fullmatch(r"\d+[.,]\d{3}", digits):
        digits += "0"
    sign = "-" if signs and "+" not in around else ""
    return f"{sign}{digits}{f'e{power}' if power else ''}", "%" in text


@dataclass(frozen=True)
class Numerals:
    """A column's numbers before its decimal mark is settled.

    Most columns are `plain`: they convert as they are, and some cell shows that the point is the
    decimal mark. The others keep `bare`, their text without currency, spaces and brackets.
    """

    plain: Floats | None
    bare: Any = None
    percent: Booleans | None = None
    shows_point: bool = False

    @classmethod
    def of(cls, column: Column) -> "Numerals":
        text = column.text
        if text.null_count == len(text):
            return cls(np.full(len(text), np.nan))
        absent = pa.scalar(None, pa.string())
        text = pc.if_else(pc.is_in(text, _PLAINLY_MISSING), absent, text)
        sample = text[:2000].drop_null()[:50].to_pylist() or text.drop_null()[:50].to_pylist()
        if any(map(_SURELY_POINT.fullmatch, sample)):
            try:
                return cls(np.asarray(text.cast(pa.float64())), shows_point=True)
            except pa.ArrowInvalid:
                pass
        formatted = mask(pc.invert(pc.match_substring_regex(text, r"^-?[0-9.,]*[0-9]$")))
        if not formatted.any():
            return cls(None, text)
        labels, codes = Column(text.filter(formatted)).distinct()
        found = [(None, False) if is_missing(t) else _unformat(t) or ("?", False) for t in labels]
        bare = pa.array([number for number, _ in found], pa.string()).take(codes)
        percent = np.zeros(len(text), dtype=bool)
        percent[formatted] = np.array([signed for _, signed in found])[codes]
        text = pc.replace_with_mask(text, pa.array(formatted), bare)
        return cls(None, text, percent if percent.any() else None)

    @cached_property
    def fits(self) -> dict[str, Booleans]:
        """Which cells can be read with each decimal mark."""
        return {name: mask(pc.match_substring_regex(self.bare, f)) for name, f in FORMS.items()}

    def votes(self) -> dict[str, int]:
        """How many cells can be read with that mark alone."""
        if self.plain is not None:
            return {"point": len(self.plain) * self.shows_point, "comma": 0}
        point, comma = self.fits["point"], self.fits["comma"]
        return {"point": int((point & ~comma).sum()), "comma": int((comma & ~point).sum())}

    def ambiguous_cells(self, character: str) -> Booleans:
        """Cells such as 1.234, whose value depends on the decimal mark."""
        marked = mask(pc.match_substring(self.bare, character))
        return marked & self.fits["point"] & self.fits["comma"]

    def has_bare_hundreds(self) -> bool:
        """Beside 987, the mark in 1,012 is likelier to group digits than to start decimals."""
        return bool(mask(pc.match_substring_regex(self.bare, r"^-?[1-9][0-9]{2}$")).any())

    def unreadable(self, mark: str) -> Booleans:
        return mask(self.bare.is_valid()) & ~self.fits[mark]

    def values(self, mark: str) -> Floats:
        decimal, group = MARKS[mark]
        text = pc.replace_substring(pc.replace_substring(self.bare, group, ""), decimal, ".")
        return np.asarray(text.cast(pa.float64()))
