"""Lays a count table's rows on the release's working days."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from bot.config.release_table import ReleaseTable
from bot.discovery.tally import Tally
from bot.discovery.timeline import Timeline
from bot.discovery.workdays import WorkingDays, period_of
from bot.models.series import BugSeries, Floats, Ints
from connectors.files.counts import CountTable


@dataclass(frozen=True)
class DatedTable:
    table: CountTable
    rows: Sequence[date]  # the day of each
    holds_earlier: bool = False  # rows before the start are those of earlier releases

    def per_date(self, line: Timeline) -> Ints:
        found = np.zeros(len(line.dates), dtype=np.int64)
        for day, bugs in zip(self.rows, self.table.found, strict=True):
            if line.started <= day <= line.as_of:
                found[(day - line.started).days] += bugs
        return found


def row_days(table: CountTable, release: ReleaseTable, last_day: date) -> Sequence[date]:
    """Numbered rows are working days from the start of testing or, with no start given, up to `last_day`."""
    if table.days is not None:
        return table.days
    workdays, rows = WorkingDays.of(release), len(table.found)
    return (
        workdays.starting(release.testing_started, rows) if release.testing_started else workdays.ending(last_day, rows)
    )


def tally_from_table(dated: DatedTable, line: Timeline) -> Tally:
    table, rows, started, as_of = dated.table, dated.rows, line.started, line.as_of
    kept = [index for index, day in enumerate(rows) if started <= day <= as_of]
    days = line.days if kept else line.working_days
    periods = np.array([period_of(rows[index], days) for index in kept], dtype=np.int64)

    def per_day(column: Sequence[float]) -> Floats:
        return np.bincount(periods, [column[index] for index in kept], minlength=len(days)).astype(float)

    warnings = list(table.warnings)
    if missing := len(days) - len(set(periods.tolist())):
        warnings.append(
            f"The table has no row for {missing} of {len(days)} working days; they count as days without bugs."
        )
    early = sum(found for found, day in zip(table.found, rows, strict=True) if day < started)
    if early and not dated.holds_earlier:
        warnings.append(f"Left out, as found before testing started on {started}: {early} of the table's bugs.")
    return Tally(
        started=started,
        as_of=as_of,
        days=tuple(days),
        per_date=dated.per_date(line),
        series=BugSeries(
            found=per_day(table.found).astype(np.int64),
            effort=None if table.effort is None else per_day(table.effort),
            code_changed=None if table.code_changed is None else per_day(table.code_changed),
        ),
        warnings=tuple(warnings),
        notes=table.notes,
    )
