"""Dates in their usual spellings. A time and its zone are ignored, which keeps the local date."""

import calendar
import datetime as dt
import re
import unicodedata
from collections import Counter
from functools import lru_cache
from itertools import pairwise
from statistics import median
from typing import NamedTuple

ORDERS = ("day-first", "month-first", "year-first")
_MONTH_NAMES = (
    "january januar janvier enero gennaio janeiro janner",
    "february februar fevrier febrero febbraio fevereiro",
    "march marz mrz mars marzo marco",
    "april avril abril aprile",
    "may mai mayo maggio maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_TIME = re.compile(
    r"(?:,?\s+|t|_)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[ap]\.?m\.?)?"
    r"(?:\s*[a-z]{1,4})?(?:\s*[+-]\d\d?(?::?\d\d)?)?(?:\s*[\[(]?[a-z/_ ]+[\])]?)?(?= \d{4}$|$)"
    r"|(?<=^\d{8})t\d{4,6}(?:z|[+-]\d+)?$|(?<=^\d{4}-\d\d-\d\d)(?:z|[+-]\d\d:\d\d)$"
)
_WEEKDAY = re.compile(r"^(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b[.,]?\s*")
_YEAR_FIRST = re.compile(r"(\d{4})\s?[-/. 年]\s?(\d\d?)\s?[-/. 月]\s?(\d\d?)[日.]?")
_NUMERIC = re.compile(r"(\d\d?)([-/. ])\s?(\d\d?)\2\s?(\d{4}|\d\d)")
_MONTH = re.compile(r"(?P<y>\d{4})[-/: ]?[-/m](?P<m>\d\d?)|(?P<m2>\d\d?)[-/](?P<y2>\d{4})")
_QUARTER = re.compile(
    r"(?:q(?P<q>[1-4])|(?P<q2>[1-4])q)[-/ ']*(?P<y>\d{4}|\d\d)"
    r"|(?P<y2>\d{4})[-/: ]*(?:q(?P<q3>[1-4])|(?P<q4>[1-4])q)"
)
_SPREADSHEET_EPOCH = dt.date(1899, 12, 30)
SERIALS = range(10_000, 80_000)  # 1927 to 2119
YEARS = range(1800, 2201)


class DateText(NamedTuple):
    """What a text can mean as a date. `days` has its last day under each of ORDERS, and `first` the
    first day of its month, quarter or year. `numeric` is its form if it is a plain number."""

    days: tuple[dt.date | None, ...]
    first: dt.date | None = None
    numeric: str = ""


def _day(year: int, month: int, day: int) -> dt.date | None:
    try:
        return dt.date(year, month, day) if year in YEARS else None
    except ValueError:
        return None


def _certain(day: dt.date | None, numeric: str = "") -> DateText | None:
    return None if day is None else DateText((day,) * len(ORDERS), numeric=numeric)


def _period(year: int, first: int, last: int, numeric: str = "") -> DateText | None:
    if (start := _day(year, first, 1)) is None:
        return None
    end = dt.date(year, last, calendar.monthrange(year, last)[1])
    return DateText((end,) * len(ORDERS), start, numeric)


def _year(text: str) -> int:
    return int(text) if len(text) > 2 else int(text) + (2000 if int(text) < 50 else 1900)


@lru_cache(maxsize=100_000)
def read_date(text: str) -> DateText | None:
    text = re.sub(r"\s*(\((p|r|e|pe)\)|\*+)$", "", text.strip().lstrip("'").lower())
    if not 4 <= len(text) <= 70:
        return None
    if re.fullmatch(r"[0-9]+([.,][0-9]+)?", text):
        return _from_number(text.replace(",", "."))
    text = _WEEKDAY.sub("", _TIME.sub("", " ".join(text.split())))
    if re.fullmatch(r"[0-9]{8}", text):
        return _certain(_day(int(text[:4]), int(text[4:6]), int(text[6:])))
    if match := _YEAR_FIRST.fullmatch(text):
        return _certain(_day(*map(int, match.groups())))
    if match := _NUMERIC.fullmatch(text):
        a, b, year = int(match[1]), int(match[3]), _year(match[4])
        short = len(match[1]) == len(match[4]) == 2
        turned = _day(_year(match[1]), b, int(match[4])) if short else None
        days = (_day(year, b, a), _day(year, a, b), turned)
        return DateText(days) if any(days) else None
    if match := _MONTH.fullmatch(text):
        month = int(match["m"] or match["m2"])
        return _period(int(match["y"] or match["y2"]), month, month)
    if match := _QUARTER.fullmatch(text):
        quarter = int(match["q"] or match["q2"] or match["q3"] or match["q4"])
        return _period(_year(match["y"] or match["y2"]), 3 * quarter - 2, 3 * quarter)
    return _from_words(text)


def _from_number(text: str) -> DateText | None:
    whole, _, fraction = text.partition(".")
    number = int(whole)
    if number in SERIALS:
        return _certain(_SPREADSHEET_EPOCH + dt.timedelta(number), "serial")
    if fraction.strip("0"):
        return None
    if len(whole) == 8:
        return _certain(_day(number // 10_000, number // 100 % 100, number % 100), "digits")
    if len(whole) == 6:
        return _period(number // 100, number % 100, number % 100, "digits")
    if len(whole) in (9, 10, 12, 13):
        seconds = number if len(whole) <= 10 else number // 1000
        day = dt.date(1970, 1, 1) + dt.timedelta(seconds // 86_400)
        return _certain(day if day.year < 2100 else None, "seconds")
    return _period(number, 1, 12, "year") if 1900 <= number <= 2100 else None


@lru_cache(maxsize=1000)
def month_number(word: str) -> int | None:
    word = unicodedata.normalize("NFKD", word).encode("ascii", "ignore").decode()
    months = [
        number
        for number, names in enumerate(_MONTH_NAMES, start=1)
        if len(word) >= 3 and any(name.startswith(word) for name in names.split())
    ]
    return months[0] if len(months) == 1 else None


def _from_words(text: str) -> DateText | None:
    text = re.sub(r"(?<=\d)(st|nd|rd|th|er)\b|\b(of|de)\b", "", text)
    if re.search(r"[^\w\s,./'-]", text):
        return None
    words, numbers = re.findall(r"[^\W\d_]+", text), re.findall(r"[0-9]+", text)
    if len(words) != 1 or (month := month_number(words[0])) is None:
        return None
    if len(numbers) == 2 and len(numbers[0]) == 4:
        numbers.reverse()
    if not numbers or len(numbers) > 2 or len(numbers[-1]) not in (2, 4):
        return None
    if len(numbers) == 1:
        return _period(_year(numbers[0]), month, month)
    return _certain(_day(_year(numbers[1]), month, int(numbers[0][:3])))


def settle_order(written: list[DateText]) -> int | None:
    """The place in ORDERS that the dates themselves show; None if they do not."""
    varying = [item.days for item in written if len(set(item.days)) > 1]
    counts = [sum(days[order] is not None for days in varying) for order in range(len(ORDERS))]
    best = [order for order, count in enumerate(counts) if count == max(counts)]
    readings = {order: sorted(filter(None, {days[order] for days in varying})) for order in best}
    # 19-01-02 is read year first only if no other order gives evenly spaced dates.
    if varying and 2 in best:
        even = [order for order in best if len(best) == 1 or _is_even(readings[order])]
        # Days of one month, read the other way, are one day in each year.
        yearly = [readings[order] for order in best[:-1] if _is_yearly(readings[order])]
        if even == [2] and not any((days[0] + dt.timedelta(1)).day == 1 for days in yearly):
            return None if yearly else 2
        best.remove(2)
    if len(best) == 1 or all(days[0] == days[1] for days in varying):
        return best[0]
    # FRED-MD writes the first of each month as 1/1/1959, 2/1/1959 and so on. Read day first, that
    # is a few days of each January, so over several years the part that never changes is the day.
    for order in best:
        days = readings[order]
        years = Counter(day.year for day in days)
        if len({day.day for day in days}) == 1 and sum(n >= 3 for n in years.values()) > 1:
            return order
    return None


def _is_yearly(days: list[dt.date]) -> bool:
    same_day = len({(day.month, day.day) for day in days}) == 1
    return same_day and days[-1].year - days[0].year < len(days)


def _is_even(days: list[dt.date]) -> bool:
    gaps = [(later - earlier).days for earlier, later in pairwise(days)]
    return len(gaps) > 1 and max(gaps) <= min(7 * median(gaps), median(gaps) + 10) and gaps[0] < 300
