"""Reads columns of dates, deciding the order of day and month once for the whole file."""

import re
from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import lru_cache

from connectors.files.table import Table

_YEARS = range(1950, 2200)
_NO_DATE = ("", "-", "--", "---", "n/a", "none", "null")
_NEVER = "0001-01-01"  # gh's closing date for an open issue
_EXCEL_DAY_0 = datetime(1899, 12, 30, tzinfo=UTC)

# Jira writes months in its user's language: English, German, French, Spanish, Italian, Dutch, Portuguese.
_MONTH_NAMES = (
    "jan january januar jän janv janvier ene gen",
    "feb february februar févr février fev",
    "mar march mär märz mrz mars mrt",
    "apr april avr avril abr",
    "may mai mag mei",
    "jun june juni juin giu",
    "jul july juli juil juillet lug",
    "aug august août ago",
    "sep sept september septembre set",
    "oct october okt oktober octobre ott out",
    "nov november novembre",
    "dec december dez dezember déc décembre dic",
)
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
# Not CST, IST or BST, each of which names several zones.
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "cet": 1, "cest": 2, "jst": 9, "est": -5, "edt": -4, "pst": -8, "pdt": -7}

_TIME = re.compile(
    r"(?:t|,?\s+(?:at\s)?)(?P<hour>\d\d?)[:.](?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?"
    r"\s*(?:(?P<half>[ap])\.?\s?m\.?)?\s*(?P<zone>[a-z]{1,4})?\s*(?P<offset>[+-]\d\d?(?::?\d\d)?)?$"
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+)?"
_NAME = r"(?P<month>[^\W\d_]{3,9})\.?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_NUMERIC = re.compile(rf"{_WEEKDAY}(?P<a>\d\d?)(?P<mark>[-/.])\s*(?P<b>\d\d?)(?P=mark)\s*{_YEAR}", re.IGNORECASE)
_FORMS = (
    re.compile(rf"{_WEEKDAY}(?P<day>\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?{_NAME}[-/, ]*{_YEAR}"),
    re.compile(rf"{_WEEKDAY}(?P<year>\d{{4}})[-/.年] ?(?P<month>\d\d?|[a-z]{{3}})[-/.月] ?(?P<day>\d\d?)[.日]?"),
    re.compile(rf"{_WEEKDAY}{_NAME}[-/ ](?P<day>\d\d?)(?:st|nd|rd|th)?[-/, ]+{_YEAR}"),
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)?)?|\d{8}(?:T\d{4,6}Z?)?")
_EXCEL = re.compile(r"[2-6]\d{4}(?:[.,]\d+)?")  # days since 1899: the years 1954 to 2091
_UNIX = re.compile(r"(1\d{9})(?:\d{3})?")  # seconds or milliseconds since 1970


def read_dates(
    table: Table, names: Sequence[str], *, zone: tzinfo, date_format: str | None, setting: str
) -> list[list[datetime | None]]:
    """The named columns, with None for an empty cell. `setting` is the config key that holds `date_format`."""
    pattern = None if date_format in ("day-first", "month-first") else date_format
    day_first = date_format == "day-first" if date_format else _day_is_first(table, names, setting)
    if not date_format:
        _check_year_is_last(table, names[0], setting)
    if table.grid.form == "workbook":
        _check_not_half_converted(table, names[0])
    columns = []
    for name in names:
        own_zone = UTC if table.columns[name].says_utc else zone
        moments: dict[str, datetime | None] = {}
        for row, text in enumerate(table.cells[name]):
            if text in moments:
                continue
            try:
                moments[text] = _moment(text, own_zone, pattern, day_first, table.grid.form == "workbook")
            except (ValueError, OverflowError, re.error):
                if date_format:
                    problem = f", which is no date by {setting} = {date_format!r}. Correct the cell or the setting."
                else:
                    problem = (
                        f", which is no date. Correct it, or give its form in {setting}, such as '%d/%m/%Y %H:%M'."
                    )
                raise table.error(row, name, problem) from None
        columns.append([moments[text] for text in table.cells[name]])
    return columns


def filled(table: Table, name: str, moments: Sequence[datetime | None]) -> list[datetime]:
    """A column of dates that every row must have."""
    if None in moments:
        raise table.error(moments.index(None), name, ". Give the row its date, or delete it.")
    return [moment for moment in moments if moment]


def _day_is_first(table: Table, names: Sequence[str], setting: str) -> bool:
    proofs: dict[bool, tuple[int, str]] = {}  # the first cell that fits only day-first, and only month-first
    doubtful: tuple[int, str] | None = None
    for name in names:
        for row, text in enumerate(table.cells[name]):
            if not (parts := _NUMERIC.match(text)):
                continue
            a, b = int(parts["a"]), int(parts["b"])
            if min(a, b) <= 12 < max(a, b) <= 31:
                proofs.setdefault(a > b, (row, name))
            elif a != b and max(a, b) <= 12 and parts["mark"] != ".":  # no country puts the month first with dots
                doubtful = doubtful or (row, name)
    if len(proofs) == 2:
        other = table.lines[proofs[True][0]]
        raise table.error(
            *proofs[False], f", with the month first, but line {other} has the day first. Write all dates one way."
        )
    if doubtful and not proofs:
        raise table.error(
            *doubtful,
            f', and no date in the file tells day from month. Set {setting} to "day-first" or "month-first".',
        )
    return False not in proofs


def _check_year_is_last(table: Table, name: str, setting: str) -> None:
    """26/10/01, 26/10/02 and 26/10/03 are three days of one year, not the same day of three years."""
    dates = {parts.group("a", "year") for text in set(table.cells[name]) if (parts := _NUMERIC.match(text))}
    firsts, lasts = {int(first) for first, _ in dates}, {int(last) for _, last in dates}
    if len(lasts) > len(firsts) and min(firsts) > 12 and max(firsts) - min(firsts) <= 2 and max(lasts) <= 31:
        row = next(row for row, text in enumerate(table.cells[name]) if _NUMERIC.match(text))
        raise table.error(
            row, name, f", which may begin with the year. Give its form in {setting}, such as '%y/%m/%d'."
        )


def _check_not_half_converted(table: Table, name: str) -> None:
    """Excel, given dates in the other order, swaps day and month where it can and leaves the rest as text."""
    cells = table.cells[name]
    written = [parts for text in cells if (parts := _NUMERIC.match(text))]
    if not written or any(max(int(parts["a"]), int(parts["b"])) <= 12 for parts in written):
        return
    converted = [row for row, text in enumerate(cells) if _ISO.fullmatch(text) and "-" in text]
    if converted and all(int(cells[row][8:10]) <= 12 for row in converted):
        raise table.error(
            converted[0],
            name,
            ", but other dates were left as text, so Excel may have swapped day and month. Use the original CSV.",
        )


def _moment(text: str, zone: tzinfo, pattern: str | None, day_first: bool, in_workbook: bool) -> datetime | None:
    if text.lower() in _NO_DATE or text.startswith(_NEVER):
        return None
    if pattern and not (in_workbook and _ISO.fullmatch(text)):  # a date cell has no written form
        moment = datetime.strptime(text, pattern)  # noqa: DTZ007 - the zone is added below
    elif _ISO.fullmatch(text):
        moment = datetime.fromisoformat(text)
    else:
        moment = _written(" ".join(text.lower().split()), zone, day_first)
    if moment.year not in _YEARS:
        raise ValueError(text)
    return moment if moment.tzinfo else moment.replace(tzinfo=zone)


def _written(text: str, zone: tzinfo, day_first: bool) -> datetime:
    if _EXCEL.fullmatch(text):
        return (_EXCEL_DAY_0 + timedelta(seconds=round(float(text.replace(",", ".")) * 86400))).replace(tzinfo=zone)
    if unix := _UNIX.fullmatch(text):
        return datetime.fromtimestamp(int(unix[1]), UTC)
    if not (clock := _TIME.search(text, 6)):  # no date is shorter
        return datetime.combine(_day(text, day_first), time(), zone)
    time_of_day, own_zone = _clock(clock.groups(""))
    return datetime.combine(_day(text[: clock.start()], day_first), time_of_day, own_zone or zone)


@lru_cache(maxsize=4096)
def _clock(parts: tuple[str, ...]) -> tuple[time, tzinfo | None]:
    hour, minute, second, fraction, half, zone_name, offset = parts
    hours = int(hour)
    if half and hours <= 12:
        hours = hours % 12 + (12 if half == "p" else 0)
    return time(hours, int(minute), int(second or 0), int(fraction[:6].ljust(6, "0"))), _zone(zone_name, offset)


@lru_cache(maxsize=4096)
def _day(text: str, day_first: bool) -> date:
    if parts := _NUMERIC.fullmatch(text):
        day, month = (parts["a"], parts["b"]) if day_first else (parts["b"], parts["a"])
    elif parts := next((match for form in _FORMS if (match := form.fullmatch(text))), None):
        day, month = parts["day"], parts["month"]
    else:
        raise ValueError(text)
    year = int(parts["year"])
    if len(parts["year"]) == 2:
        year += 2000 if year < 69 else 1900
    return date(year, _MONTHS.get(month) or int(month), int(day))


def _zone(name: str, offset: str) -> tzinfo | None:
    if name and name not in _ZONES:
        raise ValueError(name)
    if offset:
        digits = offset[1:].replace(":", "")
        hours, minutes = (digits[:-2], digits[-2:]) if len(digits) > 2 else (digits, "0")
        return timezone(timedelta(hours=int(hours), minutes=int(minutes)) * (-1 if offset[0] == "-" else 1))
    return timezone(timedelta(hours=_ZONES[name])) if name else None
