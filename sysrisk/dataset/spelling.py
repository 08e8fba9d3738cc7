"""Telling when two spellings are one firm."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache

_LISTED = re.compile(
    r"^(?P<prefix>nse|bse|nyse|nasdaq|lon|etr):"
    r"|\.(?P<suffix>ns|bo|de|pa|mi|mc|as|br|sw|st|ol|co|he|vi|ls|wa|me|hk|ks|ss|sz|to|ax|sa|l|n|o|t)$"
    r"| (?P<country>[a-z]{2}) equity$| equity$|-eq$"
)
_LEGAL = re.compile(r"^the | (ltd|limited|inc|plc|corp|corporation|ag|sa|spa|nv|ab|asa|pjsc)$")
_SAME_MARKET = {"ns": "in", "bo": "in", "nse": "in", "bse": "in", "ib": "in", "is": "in"}
_SAME_MARKET |= dict.fromkeys(("n", "o", "nyse", "nasdaq", "un", "uw"), "us")


@lru_cache(maxsize=50_000)
def bare(name: str) -> tuple[str, str]:
    """A name without case, accents, punctuation, exchange or legal form; and its exchange."""
    text = unicodedata.normalize("NFKD", name.casefold().strip())
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    market = ""
    if listed := _LISTED.search(text):
        market = listed["prefix"] or listed["suffix"] or listed["country"] or ""
        text = _LISTED.sub("", text)
    words = " ".join(re.findall(r"[^\W_]+", text.replace("&", " and ").replace(".", "")))
    return _LEGAL.sub("", words).replace(" ", "") or name, _SAME_MARKET.get(market, market)


def may_be_same(first: str, second: str) -> bool:
    """SAN.MC and SAN.PA are different firms."""
    (one, here), (other, there) = bare(first), bare(second)
    return one == other and (here == there or not here or not there)


class Matcher:
    """Finds a known firm by its code or by another name for it, where only one can be meant."""

    def __init__(self, codes: Iterable[str], aliases: Mapping[str, str] | None = None) -> None:
        self._codes = dict.fromkeys(codes)
        self._spellings: dict[str, list[tuple[str, str]]] = defaultdict(list)
        for spelling, code in [*((code, code) for code in self._codes), *(aliases or {}).items()]:
            self._spellings[bare(spelling)[0]].append((spelling, code))

    def find(self, name: str) -> str | None:
        if name in self._codes:
            return name
        near = self._spellings.get(bare(name)[0], [])
        codes = {code for spelling, code in near if may_be_same(name, spelling)}
        # By way of its alias PNB, PNB.DE must not become PNB.NS.
        codes = {c for c in codes if bare(c)[0] != bare(name)[0] or may_be_same(name, c)}
        return codes.pop() if len(codes) == 1 else None

    def renames(self, names: Iterable[str]) -> dict[str, str]:
        """The known code for each of one table's names. Two names never get the same code."""
        by_code = defaultdict(list)
        for name in dict.fromkeys(names):
            by_code[self.find(name)].append(name)
        return {
            found[0]: code
            for code, found in by_code.items()
            if code is not None and len(found) == 1 and found[0] != code
        }
