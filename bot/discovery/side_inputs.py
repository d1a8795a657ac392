"""Lays effort, changed code and a log of test runs beside the daily counts."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from bot.config.schema import PlannedDelivery
from bot.discovery.tally import Tally
from bot.discovery.workdays import LONGEST_WINDOW, ONE_DAY, WorkingDays, period_of
from bot.models.series import Delivery, Floats, Sightings
from connectors.files.runs import RunLog

EARLY_DELIVERY = 7 * ONE_DAY  # changes this long before a planned day may be that delivery
LONG_IDLE = 7  # periods without effort, before that is worth a warning


@dataclass(frozen=True, kw_only=True)
class SideInputs:
    effort: Mapping[date, float] | None = None
    changed_lines: Mapping[date, int] | None = None
    runs: RunLog | None = None
    planned: Sequence[PlannedDelivery] = ()

    def added_to(self, tally: Tally) -> Tally:
        """Return the tally with these inputs in its series, and with warnings about their gaps."""
        workdays = tally.timeline.workdays
        series, warnings = replace(tally.series, deliveries=self._deliveries(workdays, tally.as_of)), tally.warnings
        if self.changed_lines is not None:
            series = replace(series, code_changed=self._per_day(self.changed_lines, tally))
        if series.code_changed is not None:
            warnings += self._late(series.code_changed, tally)
        elif arrived := self._arrived(tally):
            series = replace(series, code_changed=self._per_day(arrived, tally))
        if self.effort is not None:
            effort, gaps = self._effort(self.effort, tally)
            series, warnings = replace(series, effort=effort), warnings + gaps
        if self.runs is not None:
            series = replace(series, sightings=_sightings(self.runs))
        return replace(tally, series=series, warnings=warnings + _idle(series.exposure, tally.days))

    def _per_day(self, amounts: Mapping[date, float], tally: Tally) -> Floats:
        totals = np.zeros(len(tally.days))
        for day, amount in amounts.items():
            if tally.days and tally.started <= day <= tally.as_of:
                totals[period_of(day, tally.days)] += amount
        return totals

    def _effort(self, logged: Mapping[date, float], tally: Tally) -> tuple[Floats, tuple[str, ...]]:
        """Sum each period's effort. A day with bugs and no entry gets a typical one, so that its bugs still count."""
        effort = self._per_day(logged, tally)
        has_entry = np.array([day in logged for day in tally.days], dtype=bool)
        forgotten = ~has_entry & (effort == 0) & (tally.series.found > 0)
        if not forgotten.any():
            return effort, ()
        effort[forgotten] = np.median(effort[effort > 0]) if effort.any() else 1.0
        return effort, (
            f"The effort file has no entry for {forgotten.sum()} of the days on which bugs were found, the latest "
            f"{tally.days[np.flatnonzero(forgotten)[-1]]}. "
            "A typical day's effort stands in; bring the file up to date.",
        )

    def _arrived(self, tally: Tally) -> dict[date, float]:
        """Return the lines of the planned deliveries whose day has come, since their bugs are still to be found."""
        lines: dict[date, float] = {}
        for planned in self.planned:
            if tally.started <= planned.date <= tally.as_of:
                lines[planned.date] = lines.get(planned.date, 0) + planned.lines
        return lines

    def _late(self, changed: Floats, tally: Tally) -> tuple[str, ...]:
        """Warn of deliveries whose day has passed, and that the recorded changes do not show."""
        return tuple(
            f"The delivery planned for {day} ({lines:,.0f} lines) does not show in the changed code. "
            "If it is late, move its date in code.planned: the verdict no longer waits for it."
            for day, lines in self._arrived(tally).items()
            if changed[bisect_left(tally.days, day - EARLY_DELIVERY) :].clip(0).sum() < lines / 2
        )

    def _deliveries(self, workdays: WorkingDays, as_of: date) -> tuple[Delivery, ...]:
        horizon = as_of + LONGEST_WINDOW * ONE_DAY
        return tuple(
            Delivery(max(len(workdays.between(as_of + ONE_DAY, min(planned.date, horizon))), 1), planned.lines)
            for planned in sorted(self.planned, key=lambda planned: planned.date)
            if planned.date > as_of
        )


def _idle(effort: Floats, days: Sequence[date]) -> tuple[str, ...]:
    """Warn when no effort has been recorded for a week."""
    if len(days) < LONG_IDLE or effort[-LONG_IDLE:].any():
        return ()
    since = f" after {days[np.flatnonzero(effort)[-1]]}" if effort.any() else ""
    return (f"No effort is recorded{since}. Days without it count as days without testing, not as quiet ones.",)


def _sightings(log: RunLog) -> Sightings:
    hits = np.array(list(log.hits.values()), dtype=np.int64).reshape(len(log.hits), len(log.runs_per_phase))
    return Sightings(hits, np.array(log.runs_per_phase, dtype=float), from_runs=True)
