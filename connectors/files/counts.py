"""Reads amounts per day or period: a count table of bugs, effort and changed code, or a file of effort alone."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import pairwise
from math import fsum
from pathlib import Path
from statistics import median

from connectors.errors import InputError, SettingName
from connectors.files.columns import EFFORT
from connectors.files.dates import filled, read_dates
from connectors.files.failure_times import failures_per_period
from connectors.files.layout import Layout
from connectors.files.moments import is_date
from connectors.files.numbers import read_numbers
from connectors.files.table import Table, read_table
from connectors.vocabulary.words import plain

_PERIOD = re.compile(r"(?:[^\W\d]+\.? ?)?(\d{1,3}(?:[,. ]\d{3})|\d{1,7})(?:[.,]0{1,2})?")  # 7, 7.0, Week 7, 1,007
_LONG_RISE = 8  # rows that never fall, before that is worth a warning


@dataclass(frozen=True, kw_only=True)
class CountTable:
    """Amounts per row, never cumulative, in order of time."""

    found: tuple[int, ...]
    days: tuple[date, ...] | None = None  # each once, perhaps with gaps; None for numbered periods, which have none
    effort: tuple[float, ...] | None = None
    code_changed: tuple[float, ...] | None = None  # negative where more was removed than added
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = field(default=(), compare=False)  # sure guesses, for "What was counted"
    how_read: tuple[str, ...] = field(default=(), compare=False)  # for `doctor`


def count_table(table: Table, *, cumulative: bool | None) -> CountTable:
    """Read a table of counts or of failure times. `cumulative` overrules what the headings say of running totals."""
    if not table.lines:
        raise InputError(f"{table.grid.name} has a header and no rows. Add a row for each day or period.")
    counts = _counts(table, cumulative) if table.has("found") else CountTable(found=failures_per_period(table))
    remarks = table.remarks
    return replace(
        counts, warnings=tuple(remarks.warnings), notes=tuple(remarks.notes), how_read=tuple(remarks.how_read)
    )


def read_effort(
    path: Path, *, date_format: str | None = None, encoding: str | None = None, setting: SettingName = str
) -> dict[date, float]:
    """Read the effort of each day, in order of days. Several rows of a day add up."""
    layout = Layout(
        known=EFFORT,
        suffices=lambda names: "date" in names and "effort" in names,
        needs="An effort file needs the columns 'date' and 'effort'.",
        encoding=encoding,
        date_format=date_format,
        setting=setting,
    )
    table = read_table(path, layout)
    table = table.only(table.cells["effort"])  # a blank cell is a day without an entry
    if not table.lines:
        raise InputError(f"{path} has no rows with an effort. Add a row for each day of testing.")
    rows = _rows_by_day(table, "date")
    return dict(zip(rows, _amounts(table, "effort", list(rows.values()), cumulative=None), strict=True))


def _counts(table: Table, cumulative: bool | None) -> CountTable:
    """Read the bugs, effort and changed lines of each date or numbered period. `cumulative` means running totals."""
    time = next(name for name in ("date", "period", "created") if name in table.columns)
    first, heading, warnings = table.cells[time][0], plain(table.columns[time].heading), table.remarks.warnings
    days, lengths = None, None
    if heading in ("t", "time") and not is_date(first):
        groups, lengths = _rows_by_time(table, time)
    elif time == "period" and not table.layout.date_format and (_is_period(first) or not re.search(r"\d\d", first)):
        groups = _rows_by_period(table)
    else:  # a column headed "Day" or "Week" may hold dates
        by_day = _rows_by_day(table, time)
        days, groups = tuple(by_day), list(by_day.values())

    def optional(name: str) -> tuple[float, ...] | None:
        return _amounts(table, name, groups, cumulative=cumulative) if any(table.cells.get(name, ())) else None

    found, effort = tuple(map(int, _amounts(table, "found", groups, cumulative=cumulative))), optional("effort")
    if days is None and heading == "week":
        warnings.append(f"Each week in {table.grid.name} is taken as one day, so the cost of testing must be a week's.")
    if cumulative is None and len(found) >= _LONG_RISE and _only_rises(found):
        setting = table.layout.setting("cumulative")
        warnings.append(
            f"The counts in {table.grid.name} never fall. If they are running totals, set {setting} = true."
        )
    return CountTable(
        found=found,
        days=days,
        effort=_fill_in_effort(table, effort, found, groups) if effort else lengths,
        code_changed=optional("code_changed"),
    )


def _fill_in_effort(
    table: Table, effort: Sequence[float], found: Sequence[int], groups: Sequence[Sequence[int]]
) -> tuple[float, ...]:
    """Give a typical effort to each day that has bugs but no entry. Any other day without one had no testing."""
    cells = table.cells["effort"]
    forgotten = [bool(bugs) and not any(cells[row] for row in rows) for bugs, rows in zip(found, groups, strict=True)]
    if any(forgotten):
        table.remarks.warnings.append(
            f"The table has no effort for {sum(forgotten)} of the days on which bugs were found. "
            "A typical day's effort stands in."
        )
    typical = median([amount for amount in effort if amount] or [1.0])
    return tuple(typical if stands_in else amount for amount, stands_in in zip(effort, forgotten, strict=True))


def _rows_by_day(table: Table, name: str) -> dict[date, list[int]]:
    """Group the rows by the day that is written in them, whatever its time or zone, in order of days."""
    (moments,) = read_dates(table, [name])
    rows: dict[date, list[int]] = {}
    for row, moment in enumerate(filled(table, name, moments)):
        rows.setdefault(moment.date(), []).append(row)
    return dict(sorted(rows.items()))


def _amounts(table: Table, name: str, groups: Sequence[Sequence[int]], *, cumulative: bool | None) -> tuple[float, ...]:
    """Return the amount of each group of rows: their sum, or the rise of a running total."""
    column, setting = table.columns[name], table.layout.setting("cumulative")
    entered = [bool(cell) or name != "effort" for cell in table.cells[name]]  # a blank effort adds nothing
    numbers = iter(read_numbers(table.only(entered), name, whole=name == "found", signed=name == "code_changed"))
    values = [next(numbers) if is_entered else 0.0 for is_entered in entered]
    sums = tuple(fsum(values[row] for row in rows) for rows in groups)
    if cumulative is None and column.says_total and not column.says_cumulative and _only_rises(sums):
        raise InputError(
            f"{table.grid.name}: {column.heading!r} may be a running total or an amount per row. "
            f"Head it 'cumulative {name}' or '{name}'{f', or set {setting}' * table.has('found')}."
        )
    if not (column.says_cumulative if cumulative is None else cumulative):
        return sums

    table.remarks.how_read.append(f"{column.heading!r} is a running total.")
    rises, before = [], 0.0
    for row, *repeats in groups:
        if repeats:
            raise table.error(repeats[0], name, ", a second running total for its day. Keep one row a day.")
        if not entered[row]:
            values[row] = before
        if values[row] < before and name != "code_changed":
            raise table.error(
                row,
                name,
                f", less than the {before:g} before it, but a running total cannot fall. Correct it."
                + f" If only some columns are totals, say so in their headings and unset {setting}." * bool(cumulative),
            )
        rises.append(round(values[row] - before, 9))  # 6.0 - 4.8 is not quite 1.2
        before = values[row]
    return tuple(rises)


def _only_rises(values: Sequence[float]) -> bool:
    return len(values) > 1 and values[0] < values[-1] and all(a <= b for a, b in pairwise(values))


def _is_period(text: str) -> bool:
    """Tell whether a cell numbers a period. Five digits or more are a date in Excel's form."""
    return bool(_PERIOD.fullmatch(text)) and not re.match(r"\d{5}", text)


def _rows_by_time(table: Table, name: str) -> tuple[list[list[int]], tuple[float, ...] | None]:
    """Order the rows by SFRAT's T, the end of each period. If the lengths differ, return those as the effort."""
    ends = sorted((end, row) for row, end in enumerate(read_numbers(table, name)))
    lengths = [round(end - before, 9) for (before, _), (end, _) in pairwise(ends)]
    if 0 in lengths:
        raise table.error(ends[lengths.index(0) + 1][1], name, ", as in another row. Keep one row a period.")
    usual = median(lengths or [1.0])
    if set(lengths) - {1}:
        table.remarks.warnings.append(
            f"Each row of {table.grid.name} is taken as one day, so the cost of testing must be that of "
            f"{usual:g} in {table.columns[name].heading}."
        )
    effort = tuple(length / usual for length in (ends[0][0] or usual, *lengths)) if len(set(lengths)) > 1 else None
    return [[row] for _, row in ends], effort


def _rows_by_period(table: Table) -> list[list[int]]:
    """Order the rows by their periods. Refuse a period that is missing or there twice."""
    numbered = []
    for row, text in enumerate(table.cells["period"]):
        if not (period := _PERIOD.fullmatch(text)):
            raise table.error(row, "period", ". Number the periods 1, 2, 3 and so on.")
        numbered.append((int(re.sub(r"\D", "", period[1])), row))
    numbered.sort()
    for (before, before_row), (number, row) in pairwise(numbered):
        if number == before:
            raise table.error(row, "period", f", as on line {table.lines[before_row]}. Keep one row a period.")
        if number > before + 1:
            raise table.error(row, "period", f", but period {before + 1} is missing. Add it, with 0 if none was found.")
    return [[row] for _, row in numbered]
