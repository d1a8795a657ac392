"""Says which of the releases still to come is under test."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from statistics import median

from bot.cycles.cycle import Cycle
from bot.cycles.sequence import by_day, has_shipped
from bot.cycles.versions import version_of
from bot.models.series import RECENT_RELEASES
from connectors.releases import ListedRelease

FAR = 3  # usual cycles
PASSED_OVER = 2  # releases that shipped while it waited


@dataclass(frozen=True, kw_only=True)
class Upcoming:
    """The releases still to come, split into the one under test and the others."""

    first: ListedRelease | None
    later: tuple[str, ...] = ()  # planned for after it
    far_off: tuple[str, ...] = ()  # left aside, as others will ship before them
    overtaken: tuple[str, ...] = ()  # a calendar's rows with no day, though a higher version has shipped


def in_calendar(listed: Sequence[ListedRelease], shipped: Sequence[Cycle], last_day: date) -> Upcoming:
    """Pick the release under test from a calendar's rows."""
    waiting = [release for release in listed if not has_shipped(release, last_day)]
    overtaken = [release for release in waiting if _is_undated(release) and _is_behind(release, shipped)]
    first = _first([release for release in waiting if release not in overtaken] or waiting, last_day)
    return Upcoming(first=first, later=_later(waiting, first), overtaken=_names(overtaken))


def in_tracker(listed: Sequence[ListedRelease], shipped: Sequence[Cycle], last_day: date) -> Upcoming:
    """Pick the release under test, skipping abandoned and far-off versions."""
    waiting = [release for release in listed if not has_shipped(release, last_day)]
    if shipped and not any(release.released for release in waiting):
        waiting = _not_forgotten(waiting, listed, shipped)
    far_off = [release for release in waiting if _is_far_off(release, shipped, last_day)]
    near = [release for release in waiting if release not in far_off]
    first = _first([release for release in near if release.released] or near, last_day)
    if first:
        return Upcoming(first=first, later=_later(waiting, first))
    dated = [release for release in far_off if (release.planned or last_day) > last_day]
    return Upcoming(first=None, later=_names(dated), far_off=_names(far_off))


def _first(waiting: Sequence[ListedRelease], last_day: date) -> ListedRelease | None:
    """Return the release that is due first, or the lowest version where a day is missing or has passed."""
    first = min(waiting, key=by_day, default=None)
    for release in waiting:
        assert first
        is_open = _is_undated(release) or (first.released or first.planned or last_day) <= last_day
        if is_open and version_of(first.version).is_after(version_of(release.version)):
            first = release
    return first


def _later(waiting: Sequence[ListedRelease], first: ListedRelease | None) -> tuple[str, ...]:
    days = {release.version: by_day(release)[0] for release in waiting if not _is_undated(release)}
    own = days.get(first.version, date.max) if first else date.max
    return tuple(name for name, day in days.items() if day > own)


def _not_forgotten(
    waiting: Sequence[ListedRelease], listed: Sequence[ListedRelease], shipped: Sequence[Cycle]
) -> list[ListedRelease]:
    """Return the waiting releases that come after the last shipped one, by number, day or place in the list."""
    last, names = shipped[-1], _names(listed)
    numbered = [each for each in waiting if version_of(each.version).is_comparable(version_of(last.name))]

    def is_ahead(release: ListedRelease) -> bool:
        if release.planned and last.shipped:
            return release.planned >= last.shipped
        return names.index(release.version) > names.index(last.name)

    ahead = [release for release in numbered if not _is_behind(release, shipped)]
    return ahead or [release for release in waiting if release not in numbered and is_ahead(release)]


def _is_far_off(release: ListedRelease, shipped: Sequence[Cycle], last_day: date) -> bool:
    """Say whether other releases will ship before this one, as 2.8 and 2.9 may before 3.0."""
    recent = [(each.started, each.shipped) for each in shipped[-RECENT_RELEASES:] if each.started and each.shipped]
    lengths = [(end - start).days for start, end in recent if start < end]
    if release.released or len(lengths) < PASSED_OVER or not _skips(release, shipped):
        return False
    far, began = timedelta(days=FAR * median(lengths)), recent[-1][1]
    if last_day - began > far or (release.started or date.max) <= last_day:
        return False
    if release.planned and release.planned > began:
        return release.planned - last_day > far
    return sum(end > (release.created or date.max) for _, end in recent) >= PASSED_OVER


def _skips(release: ListedRelease, shipped: Sequence[Cycle]) -> bool:
    """Say whether the release skips the number that would naturally follow the last two."""
    before, last, own = (version_of(name) for name in (shipped[-2].name, shipped[-1].name, release.version))
    if not own.is_after(last) or own.is_patch_of(last):
        return False
    counts_majors = len(before.numbers) == len(last.numbers) == 1
    steps = [(*last.line[:-1], last.line[-1] + 1), *([(last.line[0] + 1, 0)] if counts_majors else [])]
    return own.line not in steps


def _is_behind(release: ListedRelease, shipped: Sequence[Cycle]) -> bool:
    return any(version_of(cycle.name).is_after(version_of(release.version)) for cycle in shipped[-1:])


def _is_undated(release: ListedRelease) -> bool:
    return not (release.released or release.planned or release.started)


def _names(releases: Sequence[ListedRelease]) -> tuple[str, ...]:
    return tuple(release.version for release in releases)
