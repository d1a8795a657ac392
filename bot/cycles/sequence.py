"""Lays releases end to end, as they stood on one day."""

from collections.abc import Sequence
from datetime import date

from bot.cycles.cycle import Cycle
from bot.cycles.versions import version_of
from connectors.releases import ListedRelease


def shipped_cycles(listed: Sequence[ListedRelease], last_day: date, first_start: date | None = None) -> list[Cycle]:
    """Return a cycle for each shipped release, oldest first. Each starts when the one before it shipped."""
    cycles: list[Cycle] = []
    for release in sorted((each for each in listed if has_shipped(each, last_day)), key=by_day):
        last = cycles[-1] if cycles else None
        cycles.append(
            Cycle(
                version=release.version,
                started=release.started or (last.shipped if last else first_start),
                planned=release.planned,
                shipped=release.released,
                after=last.version if last else None,
            )
        )
    return cycles


def next_cycle(release: ListedRelease | None, shipped: Sequence[Cycle], first_start: date | None = None) -> Cycle:
    """Return the cycle that follows the shipped ones. Without a `release`, it has no name."""
    start, after = (shipped[-1].shipped, shipped[-1].version) if shipped else (first_start, None)
    if release is None:
        return Cycle(version=None, started=start, after=after)
    planned = release.released or release.planned
    return Cycle(version=release.version, started=release.started or start, planned=planned, after=after)


def has_shipped(release: ListedRelease, last_day: date) -> bool:
    """Say whether the release was out by `last_day`."""
    return release.released is not None and release.released <= last_day


def by_day(release: ListedRelease) -> tuple[date, tuple[int, ...], bool]:
    """Return a sort key: the day, then the version number, then a pre-release before its release."""
    version = version_of(release.version)
    return release.released or release.planned or release.started or date.max, version.numbers, not version.is_preview
