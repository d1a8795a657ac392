"""Turns a tracker's issues into daily counts."""

from collections import Counter
from collections.abc import Sequence
from datetime import date, datetime, time, tzinfo

import numpy as np

from bot.config.schema import CLASSES, Config
from bot.discovery.bugs import Bug, Found, find_bugs
from bot.discovery.defects import weekly_table
from bot.discovery.history import History
from bot.discovery.severity import UNRATED
from bot.discovery.workdays import ONE_DAY, Calendar, period_of
from bot.models.evidence import Evidence, Floats, Sightings
from connectors.issue import Reading


def midnight(day: date, zone: tzinfo) -> datetime:
    return datetime.combine(day, time(), zone)


def history_from_issues(reading: Reading, config: Config, started: date, as_of: date) -> History:
    zone = config.release.zone
    start, end = midnight(started, zone), midnight(as_of + ONE_DAY, zone)
    found = find_bugs(reading, config, start, end)
    # Bugs reported before the first working day still need a day to stand on.
    days = Calendar.of(config.release).between(started, as_of) or [as_of] * bool(found.bugs)
    times = _times(found.bugs, days, zone)
    periods = times.astype(np.int64)
    classes = np.array([bug.severity for bug in found.bugs], dtype=str)
    seen = Counter(
        name
        for issue in reading.issues
        if start <= issue.created < end
        for name in (issue.issue_type, *issue.labels)
        if name
    )
    return History(
        as_of=as_of,
        days=tuple(days),
        evidence=Evidence(
            found=np.bincount(periods, minlength=len(days)),
            by_class={
                name: np.bincount(periods[classes == name], minlength=len(days))
                for name in (*CLASSES, UNRATED)
                if name in classes
            },
            times=np.sort(times),
            sightings=_sightings(found.bugs, config.models.size_biased.phases, days, zone),
        ),
        bugs=found.bugs,
        blockers=found.blockers,
        left_out=found.left_out,
        labels_seen=dict(sorted(seen.items(), key=lambda entry: (-entry[1], entry[0]))),
        weeks=weekly_table(found.bugs, start, end),
        url=reading.url,
        warnings=reading.warnings + _unassigned_warning(found),
    )


def _times(bugs: Sequence[Bug], days: Sequence[date], zone: tzinfo) -> Floats:
    """When each bug was first reported, in periods: the whole part is its working day, the rest its time of day."""
    moments = (bug.reports[0].created.astimezone(zone) for bug in bugs)
    return np.array(
        [period_of(at.date(), days) + (at.hour * 3600 + at.minute * 60 + at.second) / 86400 for at in moments],
        dtype=float,
    )


def _sightings(bugs: Sequence[Bug], phases: Sequence[date], days: Sequence[date], zone: tzinfo) -> Sightings | None:
    """Every report is a hit. A configured date begins a phase, and so does the first day."""
    if not phases or not days:
        return None
    starts = sorted({0} | {period_of(day, days) for day in phases if day <= days[-1]})
    hits = np.zeros((len(bugs), len(starts)), dtype=np.int64)
    phase_of = np.searchsorted(starts, np.arange(len(days)), side="right") - 1
    for row, bug in enumerate(bugs):
        for report in bug.reports:
            hits[row, phase_of[period_of(report.created.astimezone(zone).date(), days)]] += 1
    return Sightings(hits, np.diff([*starts, len(days)]).astype(float), from_runs=False)


def _unassigned_warning(found: Found) -> tuple[str, ...]:
    if not found.unassigned_blockers:
        return ()
    keys = ", ".join(issue.key for issue in found.unassigned_blockers[-5:])
    return (
        f"Open blockers with no milestone or version are not held against this release "
        f"({len(found.unassigned_blockers)}, the latest {keys}). Assign any that belong to it.",
    )
