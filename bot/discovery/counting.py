"""Puts together a release's tally on any day, with its earlier releases and side inputs."""

from bisect import bisect_right
from dataclasses import replace
from datetime import date

from bot.cycles.cycle import Cycle
from bot.discovery.inputs import ReleaseInputs
from bot.discovery.overlap import count_overlap
from bot.discovery.shipped import ShippedRelease
from bot.discovery.tally import Tally
from bot.discovery.timeline import Timeline
from bot.discovery.workdays import ONE_DAY, WorkingDays

CONFIRMATION_STANDS = 7 * ONE_DAY

_NO_SEVERITIES = (
    "No bug has a known severity, so costs.by_severity has no effect. "
    "Name the tracker's labels or priorities under [severity]; a count table has none."
)


def tally_on(inputs: ReleaseInputs, day: date | None = None) -> Tally:
    """Count the release's bugs up to a day, by default the last one."""
    config, day = inputs.config, day or inputs.last_day
    line = _timeline(inputs, inputs.started, day, live=day == inputs.window.live_day)
    tally, earlier = inputs.history.tally(inputs.cycle, line), earlier_releases_on(inputs, day)
    warnings = inputs.window.warnings + tally.warnings
    if config.costs.by_severity and tally.series.total and not tally.series.by_class:
        warnings += (_NO_SEVERITIES,)
    tally = inputs.side.added_to(replace(tally, warnings=warnings))
    series = replace(
        tally.series,
        overlap=count_overlap(tally.bugs, config.bug_formula),
        confirmed=_confirmed_periods(tally, config.release.quiet_confirmed),
        earlier=tuple(release.series() for release in earlier),
        periods_per_week=len(line.workdays.weekdays),
        # Without a start of its own, its days were not all days of testing; the check `scope` judges those.
        judge_length=inputs.cycle.has_own_start and not inputs.cycle.is_named,
    )
    return replace(tally, series=series, earlier=earlier, notes=inputs.window.notes + tally.notes)


def earlier_releases_on(inputs: ReleaseInputs, day: date) -> tuple[ShippedRelease, ...]:
    """Count the last few releases before this one, as they stood on a day. The oldest comes first."""
    cycles = [cycle for cycle in inputs.before if cycle.shipped and cycle.shipped <= day]
    recalled = cycles[max(len(cycles) - inputs.config.release.earlier, 0) :]
    return tuple(shipped_release_on(inputs, cycle, day) for cycle in recalled)


def shipped_release_on(inputs: ReleaseInputs, cycle: Cycle, day: date) -> ShippedRelease:
    """Count a shipped release's bugs from its start up to a day."""
    assert cycle.started
    return inputs.history.shipped(cycle, _timeline(inputs, cycle.started, day))


def is_confirmed(quiet_confirmed: date | None, day: date) -> bool:
    """Tell whether `release.quiet_confirmed` still speaks for this day."""
    return quiet_confirmed is not None and day <= quiet_confirmed + CONFIRMATION_STANDS


def _timeline(inputs: ReleaseInputs, first: date, last: date, *, live: bool = False) -> Timeline:
    release = inputs.config.release
    return Timeline(first, last, release.zone, WorkingDays.of(release), live=live)


def _confirmed_periods(tally: Tally, quiet_confirmed: date | None) -> int:
    """Count the leading periods in which testing is known to have gone on. Recorded effort confirms them all."""
    if tally.series.effort is not None or is_confirmed(quiet_confirmed, tally.as_of):
        return tally.series.periods
    return bisect_right(tally.days, quiet_confirmed) if quiet_confirmed else 0
