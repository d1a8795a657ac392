"""Reads columns of dates, deciding the order of day and month once for the whole file."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from datetime import UTC, datetime, tzinfo
from functools import cache, partial
from itertools import islice
from sys import intern
from typing import cast

from connectors.files.moments import BAD_DATE, ISO, NUMERIC, day_part, moment_of, time_part
from connectors.files.remarks import quoted
from connectors.files.table import Table

_SAMPLE = 200  # rows
_ISO_DAY = re.compile(r"\d{4}-\d\d-\d\d[T ]?")
_STATED_ORDER = re.compile(r"\b(dd|mm)[-/](?:mm|dd)[-/]yy")  # in a heading
_SPELLING = re.compile(r"\w+")

Moments = list[datetime | None]


def read_dates(table: Table, names: Sequence[str], zone: tzinfo = UTC) -> list[Moments]:
    """Read the named columns, with None for an empty cell. `zone` is that of the times which carry none."""
    # Each different cell is read once, and so is each day and each time of day within the cells.
    texts = {name: list(dict.fromkeys(table.column(name))) for name in names}
    starts = {name: _without_times(texts[name]) for name in names}
    distinct = {name: dict.fromkeys(starts[name]) for name in names}
    if date_format := table.layout.date_format:
        day_first = date_format == "day-first"
    else:
        day_first = _day_is_first(table, distinct)
        _check_year_is_last(table, names[0], distinct[names[0]])
    if table.grid.form == "workbook":
        _check_not_half_converted(table, names[0])
    return [_read_column(table, name, texts.pop(name), starts.pop(name), zone, day_first) for name in names]


def _read_column(
    table: Table, name: str, texts: list[str], starts: list[str], zone: tzinfo, day_first: bool
) -> Moments:
    """Read one column. `texts` are its different cells, and `starts` what each has before its time of day."""
    cells, pattern = table.column(name), table.layout.pattern
    if not any(texts):
        return [None] * len(cells)
    zone = UTC if table.columns[name].says_utc else zone

    def whole(text: str) -> datetime | None:
        typed = table.grid.form == "workbook" and ISO.fullmatch(text)  # a date cell has no written form
        try:
            return moment_of(text, zone, day_first=day_first, pattern=None if typed else pattern)
        except BAD_DATE:
            raise table.error(cells.index(text), name, _no_date(table)) from None

    moments = {text: whole(text) for text in texts} if pattern else _in_parts(texts, starts, whole, zone, day_first)
    table.remarks.how_read.extend(_examples(table.columns[name].heading, moments))
    return list(map(moments.get, cells))  # an empty cell may have no entry


def _in_parts(
    texts: list[str], starts: list[str], whole: Callable[[str], datetime | None], zone: tzinfo, day_first: bool
) -> dict[str, datetime | None]:
    """Read each text as a day and a time of day. Leave to `whole` any that is not just those two."""
    day_of, combine = {start: day_part(start, day_first=day_first) for start in set(starts)}, datetime.combine
    with suppress(ValueError):  # such as a zone by name, which only the slower way below can read
        if all(day and _ISO_DAY.fullmatch(start) for start, day in day_of.items() if start):
            read = ((text, datetime.fromisoformat(text)) for text in texts if text)
            return {text: at if at.tzinfo else combine(at, at.time(), zone) for text, at in read}
    clocks = map(cache(partial(time_part, zone=zone)), map(str.removeprefix, texts, starts))
    parts = zip(texts, map(day_of.get, starts), clocks, strict=True)
    return {text: combine(day, clock) if day and clock else whole(text) for text, day, clock in parts}


def filled(table: Table, name: str, moments: Moments) -> list[datetime]:
    """Return a column of dates, and refuse it if a row has none."""
    if not all(moments):
        raise table.error(moments.index(None), name, ". Give the row its date, or delete it.")
    return cast(list[datetime], moments)


def _examples(heading: str, moments: Mapping[str, datetime | None]) -> list[str]:
    """Say how each spelling near the top of a column was understood."""
    dated = [(text, moment) for text, moment in islice(moments.items(), _SAMPLE) if moment]
    dated.sort(key=lambda each: each[1].day != each[1].month)  # the last of a spelling is shown
    shown = islice({_SPELLING.sub("0", text): (text, moment) for text, moment in dated}.values(), 5)
    return [f"Date {quoted(text)} in {quoted(heading)}: {moment:%d %B %Y, %H:%M %Z}." for text, moment in shown]


def _no_date(table: Table) -> str:
    setting = table.layout.setting("date_format")
    if date_format := table.layout.date_format:
        return f", which is no date by {setting} = {date_format!r}. Correct the cell or the setting."
    return f", which is no date. Correct it, or give its form in {setting}, such as '%d/%m/%Y %H:%M'."


def _without_times(cells: Sequence[str]) -> list[str]:
    """Cut each cell off at the hour before its first colon."""
    return [intern(text[: colon - 2]) if (colon := text.find(":")) > 6 else text for text in cells]


def _first_row_of(table: Table, name: str, day: str) -> int:
    return next(row for row, text in enumerate(table.cells[name]) if text.startswith(day))


def _day_is_first(table: Table, days: Mapping[str, Collection[str]]) -> bool:
    """Tell from the dates that fit only one order whether the day comes before the month."""
    proofs: dict[bool, tuple[int, str]] = {}  # the first cell that fits only day-first, and only month-first
    doubtful: tuple[int, str] | None = None
    for name, texts in days.items():
        for parts in filter(None, map(NUMERIC.match, texts)):
            a, b = int(parts["a"]), int(parts["b"])
            if min(a, b) <= 12 < max(a, b) <= 31 and (a > b) not in proofs:
                proofs[a > b] = (_first_row_of(table, name, parts.string), name)
            elif a != b and max(a, b) <= 12 and parts["mark"] != ".":  # no country puts the month first with dots
                doubtful = doubtful or (_first_row_of(table, name, parts.string), name)
    if len(proofs) == 2:
        other = table.lines[proofs[True][0]]
        raise table.error(
            *proofs[False], f", with the month first, but line {other} has the day first. Write all dates one way."
        )
    if doubtful and not proofs:
        if stated := _STATED_ORDER.search(table.columns[doubtful[1]].heading.lower()):
            return stated[1] != "mm"
        fix = f'Set {table.layout.setting("date_format")} to "day-first" or "month-first".'
        raise table.error(*doubtful, f", and no date in the file tells day from month. {fix}")
    return False not in proofs


def _check_year_is_last(table: Table, name: str, days: Collection[str]) -> None:
    """Refuse dates such as 26/10/01 and 26/10/02, which seem to be days of one year and not of several."""
    dates = list(filter(None, map(NUMERIC.match, days)))
    firsts, lasts = {int(parts["a"]) for parts in dates}, {int(parts["year"]) for parts in dates}
    if len(lasts) > len(firsts) and min(firsts) > 12 and max(firsts) - min(firsts) <= 2 and max(lasts) <= 31:
        fix = f"Give its form in {table.layout.setting('date_format')}, such as '%y/%m/%d'."
        raise table.error(_first_row_of(table, name, dates[0].string), name, f", which may begin with the year. {fix}")


def _check_not_half_converted(table: Table, name: str) -> None:
    """Refuse a column in which Excel has swapped day and month where it could, and left the rest as text."""
    cells = table.cells[name]
    written = [parts for text in cells if (parts := NUMERIC.match(text))]
    if not written or any(max(int(parts["a"]), int(parts["b"])) <= 12 for parts in written):
        return
    converted = [row for row, text in enumerate(cells) if ISO.fullmatch(text) and "-" in text]
    if converted and all(int(cells[row][8:10]) <= 12 for row in converted):
        problem = ", but other dates were left as text, so Excel may have swapped day and month. Use the original CSV."
        raise table.error(converted[0], name, problem)
