"""Reads one date, with or without its time, in any of the forms that trackers and spreadsheets write."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import cache
from itertools import product

from connectors.vocabulary.date_names import half_of_day, is_weekday, month_number

_YEARS = range(1950, 2200)
_NO_DATE = ("", "-", "--", "---", "n/a", "none", "null", "nat")
_NEVER = "0001-01-01"  # gh's closing date for an open issue
_EXCEL_DAY_0 = datetime(1899, 12, 30, tzinfo=UTC)
_LONGEST = 100  # characters
# Not CST, IST or BST, each of which names several zones.
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "cet": 1, "cest": 2, "mez": 1, "mesz": 2, "eet": 2, "eest": 3, "msk": 3}
_ZONES |= {"jst": 9, "brt": -3, "est": -5, "edt": -4, "pst": -8, "pdt": -7, "mdt": -6, "mst": -7, "cdt": -5}
_ZONES |= {"wet": 0, "west": 1, "sgt": 8, "hkt": 8, "kst": 9, "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13}

_WORD = r"[^\W\d_]+"
_BEFORE_CLOCK = r"(?:t|,?\s+(?:(?:at|um|à|às|a las|alle|ore|o|в|-)\s)?)"
_CLOCK = re.compile(
    r"(?P<early>[上下]午|午[前後]|오[전후])?\s?"
    r"(?P<hour>\d\d?)[:.h](?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?"
    rf"\s*(?P<words>(?:[ap]\.\s?m\.?|{_WORD})?(?:\s{_WORD})?)\s*(?P<offset>[+-]\d\d?(?::?\d\d)?)?"
    r"(?:\s\([^()]*\)|\[[\w/]+\])?$"
)
_TIME = re.compile(_BEFORE_CLOCK + _CLOCK.pattern)
_DAY_END = re.compile(rf"{_BEFORE_CLOCK} ?$")
_YEAR_LAST = re.compile(r"(.* \d\d?) (\d\d:\d\d:\d\d(?: [a-z+\-\d]+)?) (\d{4})")  # Java: Thu Oct 01 09:15:00 UTC 2026
_WEEKDAY = re.compile(rf"({_WORD}(?:-feira)?)\.?,?\s+(.*)")
_AFTER_DAY = re.compile(r"\s?(?:\([^\W\d_]{1,3}\)|\u0433\.?|r\.|星期.|.曜日)$")
_NAME = rf"(?P<month>{_WORD}|\d\d?月)\.?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_FORMS = (
    re.compile(rf"(?P<day>\d\d?)(?:st|nd|rd|th|er|\.)? ?[-/ ]? ?(?:de |of )?{_NAME}[-/, ']*(?:de )?{_YEAR}"),
    re.compile(rf"(?P<year>\d{{4}})[-/.年년] ?(?P<month>\d\d?|{_WORD})[-/.月월] ?(?P<day>\d\d?)[.日일]?"),
    re.compile(rf"{_NAME}[-/ ](?P<day>\d\d?)(?:st|nd|rd|th)?[-/, ]+{_YEAR}"),
)
_TWO_DIGITS = re.compile(r"\d\d")
_EXCEL = re.compile(r"[2-6]\d{4}(?:[.,]\d+)?")  # days since 1899: the years 1954 to 2091
_UNIX = re.compile(r"(1\d{9})(?:\d{3})?(?:\.0)?")  # seconds or milliseconds since 1970

NUMERIC = re.compile(rf"(?:{_WORD}\.?,?\s+)?(?P<a>\d\d?)(?P<mark>[-/.])\s*(?P<b>\d\d?)(?P=mark)\s*{_YEAR}")
ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)?)?|\d{8}(?:T\d{4,6}Z?)?")
BAD_DATE = (ValueError, OverflowError, re.error)


def moment_of(text: str, zone: tzinfo, *, day_first: bool, pattern: str | None = None) -> datetime | None:
    """Read a date. Return None if the text says that there is none, and raise one of `BAD_DATE` if it is no date."""
    if text.lower() in _NO_DATE or text.startswith(_NEVER):
        return None
    if pattern:
        moment = datetime.strptime(text, pattern)  # noqa: DTZ007 - the zone is added below
    elif ISO.fullmatch(text):
        moment = datetime.fromisoformat(text)
    else:
        moment = _read_written(_tidy(text), zone, day_first)
    if moment.year not in _YEARS:
        raise ValueError(text)
    return moment if moment.tzinfo else moment.replace(tzinfo=zone)


def date_in(text: str, pattern: str | None, orders: Sequence[bool] = (True, False)) -> date | None:
    """Read a text as a day if that can be done, with or without the pattern. An order is True for day-first."""
    for day_first, form in product(orders, dict.fromkeys((pattern, None))):
        with suppress(*BAD_DATE):
            moment = moment_of(text, UTC, day_first=day_first, pattern=form)
            return moment.date() if moment else None
    return None


def is_date(text: str, pattern: str | None = None) -> bool:
    """Tell whether a text is written as a date, in either order of day and month. A bare number is not."""
    is_number = not pattern and text.replace(".", "", 1).replace(",", "", 1).isdecimal()
    return not is_number and bool(_TWO_DIGITS.search(text) and date_in(text, pattern))


def day_part(text: str, *, day_first: bool) -> date | None:
    """Read the part of a cell that stands before its time. Return None unless it is just a day."""
    with suppress(*BAD_DATE):
        day = _day(_DAY_END.sub("", _tidy(text) + " ").strip(), day_first)
        return day if day.year in _YEARS else None
    return None


def time_part(text: str, zone: tzinfo) -> time | None:
    """Read a time of day with its zone. Return None unless the text is just that."""
    with suppress(*BAD_DATE):
        return _clock(parts, zone) if (parts := _CLOCK.match(_tidy(text))) else None
    return None


def _tidy(text: str) -> str:
    """Bring a text to lower case, with plain letters and single spaces."""
    if len(text) > _LONGEST:
        raise ValueError(text)
    return " ".join(unicodedata.normalize("NFKC", text).lower().split())


def _read_written(text: str, zone: tzinfo, day_first: bool) -> datetime:
    """Read a date in any form but ISO: as a number, or as a day with or without a time."""
    if _EXCEL.fullmatch(text):
        return (_EXCEL_DAY_0 + timedelta(seconds=round(float(text.replace(",", ".")) * 86400))).replace(tzinfo=zone)
    if unix := _UNIX.fullmatch(text):
        return datetime.fromtimestamp(int(unix[1]), UTC)
    if java := _YEAR_LAST.fullmatch(text):
        text = f"{java[1]} {java[3]} {java[2]}"
    if not (clock := _TIME.search(text, 6)):  # no date is shorter
        return datetime.combine(_day(text, day_first), time(), zone)
    return datetime.combine(_day(text[: clock.start()], day_first), _clock(clock, zone))


def _clock(parts: re.Match[str], zone: tzinfo) -> time:
    """Make a time of a match of `_CLOCK`, in its own zone if it names one."""
    hours, own_zone = int(parts["hour"]), None
    for word in filter(None, [parts["early"], *parts["words"].replace(". m", ".m").split()]):
        if word in _ZONES:
            own_zone = _offset(_ZONES[word] * 60)
        elif word in ("h", "uhr"):
            continue
        elif not (half := half_of_day(word)):
            raise ValueError(word)
        elif hours <= 12:
            hours = hours % 12 + (12 if half == "pm" else 0)
    if offset := parts["offset"]:
        digits = offset[1:].replace(":", "")
        minutes = int(digits[:-2]) * 60 + int(digits[-2:]) if len(digits) > 2 else int(digits) * 60
        own_zone = _offset(-minutes if offset[0] == "-" else minutes)
    microseconds = int((parts["fraction"] or "")[:6].ljust(6, "0"))
    return time(hours, int(parts["minute"]), int(parts["second"] or 0), microseconds, own_zone or zone)


@cache
def _offset(minutes: int) -> tzinfo:
    """Return one object for each offset, since times compare several times faster when they share it."""
    return timezone(timedelta(minutes=minutes))


def _day(text: str, day_first: bool) -> date:
    """Read a day that is written in numbers or with the name of its month, perhaps after a weekday."""
    text = _AFTER_DAY.sub("", text)
    if text[:1].isdecimal() and (parts := NUMERIC.fullmatch(text)):
        day, month = (parts["a"], parts["b"]) if day_first else (parts["b"], parts["a"])
    elif parts := next((match for form in _FORMS if (match := form.fullmatch(text))), None):
        day, month = parts["day"], parts["month"]
    elif (weekday := _WEEKDAY.fullmatch(text)) and sum(map(str.isdecimal, text)) >= 3:
        found = _day(weekday[2], day_first)
        if not is_weekday(weekday[1]):
            raise ValueError(text)
        return found
    else:
        raise ValueError(text)
    year = int(parts["year"])
    if len(parts["year"]) == 2:
        year += 2000 if year < 69 else 1900
    number = month.removesuffix("月")
    return date(year, int(number) if number.isdecimal() else month_number(month) or 0, int(day))
