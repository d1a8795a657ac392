"""Spreads a table with a row a week or a month over its days, so that the days between rows do not look quiet."""

from calendar import monthrange
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise

from bot.config.release_table import ReleaseTable
from bot.discovery.workdays import ONE_DAY, WorkingDays
from connectors.files.counts import CountTable

FEWEST_ROWS = 3  # two rows a week apart may be chance


def spread_rows(table: CountTable, release: ReleaseTable, started: date | None) -> CountTable:
    """Turn weekly or monthly rows into a row a working day, with the same totals. Return any other table as it is."""
    rows = table.days or ()
    lengths = _lengths(rows)
    if not lengths:
        return table
    # A row on or before the first day of testing cannot be for the days that lead up to it.
    on_first_days = all(day.weekday() == 0 for day in rows) or all(day.day == 1 for day in rows)
    begins = on_first_days or (started is not None and rows[0] <= started)
    workdays, yesterday = WorkingDays.of(release), release.today() - ONE_DAY
    spans = []
    for index, (day, length) in enumerate(zip(rows, lengths, strict=True)):
        if begins:
            following = rows[index + 1] if index + 1 < len(rows) else date.max
            first, last = day, min(day + (length - 1) * ONE_DAY, following - ONE_DAY, yesterday)
        else:
            before = rows[index - 1] if index else date.min
            first, last = max(day - (length - 1) * ONE_DAY, before + ONE_DAY), day
        if started and first < started <= last:
            first = started
        spans.append(workdays.between(first, last) or [day])

    def each(column: Sequence[float]) -> list[tuple[float, int, int]]:
        return [(total, at, len(span)) for total, span in zip(column, spans, strict=True) for at in range(len(span))]

    every = "month" if lengths[0] > 28 or len(set(lengths)) > 1 else "week" if lengths[0] == 7 else f"{lengths[0]} days"
    return replace(
        table,
        days=tuple(day for span in spans for day in span),
        found=tuple(int(total * (at + 1) // days - total * at // days) for total, at, days in each(table.found)),
        effort=table.effort and tuple(total / days for total, _, days in each(table.effort)),
        code_changed=table.code_changed
        and tuple(total * (at == days - 1) for total, at, days in each(table.code_changed)),
        warnings=(
            *table.warnings,
            f"The table has a row every {every}, so each row is spread evenly over the days that "
            f"{'begin' if begins else 'end'} on its date. A row a day gives a surer verdict.",
        ),
    )


def _lengths(rows: Sequence[date]) -> list[int]:
    """Return the days that each row stands for, where rows come whole weeks or months apart."""
    if len(rows) < FEWEST_ROWS:
        return []
    gaps = [(later - earlier).days for earlier, later in pairwise(rows)]
    step = min(gaps)
    if step <= 28 and step % 7 == 0 and all(gap % step == 0 for gap in gaps):
        return [step] * len(rows)
    if all(28 <= gap <= 31 for gap in gaps):
        return [monthrange(day.year, day.month)[1] for day in rows]
    return []
