"""Counts any release's bugs from a table with a row a day."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import compress

import numpy as np

from bot.cycles.cycle import Cycle
from bot.discovery.shipped import ShippedRelease
from bot.discovery.tally import Tally
from bot.discovery.timeline import Timeline
from bot.discovery.workdays import ONE_DAY, period_of
from bot.models.series import BugSeries, Floats, Ints
from connectors.files.counts import CountTable


@dataclass(frozen=True, eq=False)
class CountHistory:
    """A count table, with a day for each of its rows."""

    table: CountTable
    rows: Sequence[date]
    holds_earlier: bool = False  # rows before the start are those of earlier releases
    knows_open = False
    whole_since = None

    @property
    def how_read(self) -> tuple[str, ...]:
        return self.table.how_read

    def first_report(self, as_of: date) -> tuple[date | None, timedelta]:
        """Return the day of the first row. A table has no gaps between reports to allow for."""
        return self.rows[0], timedelta(0)

    def keys(self) -> list[str]:
        return []

    def tally(self, cycle: Cycle, line: Timeline) -> Tally:
        """Lay the rows of the timeline on its working days."""
        table, rows = self.table, self.rows
        kept = [index for index, day in enumerate(rows) if line.started <= day <= line.as_of]
        days = line.days if kept else line.working_days
        periods = np.array([period_of(rows[index], days) for index in kept], dtype=np.int64)

        def per_period(column: Sequence[float]) -> Floats:
            return np.bincount(periods, [column[index] for index in kept], minlength=len(days)).astype(float)

        warnings, missing = list(table.warnings), np.bincount(periods, minlength=len(days)) == 0
        if missing.any():
            warnings.append(
                f"The table has no row for {missing.sum()} of {len(days)} working days; "
                "they count as days without bugs."
            )
        early = sum(found for found, day in zip(table.found, rows, strict=True) if day < line.started)
        if early and not self.holds_earlier:
            warnings.append(
                f"Left out, as found before testing started on {line.started}: {early} of the table's bugs."
            )
        return Tally(
            timeline=line,
            days=tuple(days),
            per_date=self._per_date(line),
            found_since=sum(compress(table.found, (day == line.as_of + ONE_DAY for day in rows))) * line.live,
            series=BugSeries(
                found=per_period(table.found).astype(np.int64),
                effort=None if table.effort is None else per_period(table.effort),
                code_changed=None if table.code_changed is None else per_period(table.code_changed),
            ),
            # A table that lists only days with bugs means its gaps as zeros. One that writes its zeros may not.
            missing_rows=None if all(table.found) else missing,
            warnings=tuple(warnings),
            notes=table.notes,
        )

    def shipped(self, cycle: Cycle, line: Timeline) -> ShippedRelease:
        """Count the bugs of a release that has shipped, those reported since as well."""
        return ShippedRelease(cycle, line, self._per_date(line))

    def _per_date(self, line: Timeline) -> Ints:
        found = np.zeros(len(line.dates), dtype=np.int64)
        for day, bugs in zip(self.rows, self.table.found, strict=True):
            if line.started <= day <= line.as_of:
                found[(day - line.started).days] += bugs
        return found
