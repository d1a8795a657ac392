"""Chooses which of a tracker's releases and milestones start a cycle of testing."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta

from bot.cycles.sequence import by_day, has_shipped
from bot.cycles.versions import Version, version_of
from connectors.releases import ListedRelease

HABIT = timedelta(days=731)  # back from the last release; how versions were named before that does not count
MOST_BACKPORTS = 2  # in a row; with more, the higher number was a stray and the lower ones are the main line

_PARKING = re.compile(r"\b(backlog|future|icebox|later|someday|triage|unplanned|unscheduled|wishlist)\b")


def cycle_starters(
    listed: Sequence[ListedRelease], last_day: date, *, patches: bool, previews: bool
) -> list[ListedRelease]:
    """Return the releases that start a cycle of testing, each version once, as known on `last_day`."""
    known = _versions_only([release for release in listed if _is_known(release, last_day)], last_day)
    final = [release for release in known if previews or not _is_preview(release)]
    published = [release for release in final if not release.is_milestone]
    shipped = sorted((release for release in published if has_shipped(release, last_day)), key=by_day)
    announced = [
        *_milestones(final, shipped[0].released if shipped else None, last_day),
        *(_foretold(each) for each in known if _is_preview(each) and not previews and _foretells(each, last_day)),
    ]
    if shipped and (latest := version_of(shipped[-1].version)).numbers:
        announced = [release for release in announced if version_of(release.version).is_comparable(latest)]
    to_come = [release for release in published if not has_shipped(release, last_day)]
    closed = [release for release in announced if has_shipped(release, last_day)]
    entries = _each_once([*shipped, *closed, *to_come, *announced], apart=previews)
    kept = {release.version: release for release in _main_line(entries, last_day, patches=patches)}
    places = {release.version: place for place, release in enumerate(known)}
    return sorted(kept.values(), key=lambda release: places.get(release.version, len(places)))


def _is_known(release: ListedRelease, last_day: date) -> bool:
    """Say whether the release was listed by `last_day`, or was published later and so lends its name and day."""
    return (release.created or last_day) <= last_day or bool(release.released and not release.is_milestone)


def _versions_only(listed: Sequence[ListedRelease], last_day: date) -> list[ListedRelease]:
    """Drop the entries that are no releases, such as "Sprint 12", "latest" and "Backlog"."""
    shipped = sorted((each for each in listed if has_shipped(each, last_day) and not _is_preview(each)), key=by_day)
    shipped = [release for release in shipped if not release.is_milestone] or shipped
    recent = [release for release in shipped if by_day(shipped[-1])[0] - by_day(release)[0] <= HABIT]
    if any(version_of(release.version).numbers for release in recent or listed):
        return [release for release in listed if version_of(release.version).numbers]
    return [release for release in listed if not _PARKING.search(release.version.lower())]


def _milestones(listed: Sequence[ListedRelease], first: date | None, last_day: date) -> Iterator[ListedRelease]:
    """Yield the open milestones, and those that were closed before the `first` published release."""
    for milestone in (release for release in listed if release.is_milestone):
        if first is None or (milestone.released or date.max) < first:
            yield milestone
        elif not has_shipped(milestone, last_day):
            yield replace(milestone, released=None)


def _is_preview(release: ListedRelease) -> bool:
    return release.is_preview or version_of(release.version).is_preview


def _foretells(preview: ListedRelease, last_day: date) -> bool:
    """Say whether a draft or pre-release names a release that is to come."""
    return bool(version_of(preview.version).numbers or not preview.released) and (
        preview.is_milestone or (preview.released or last_day) <= last_day
    )


def _foretold(preview: ListedRelease) -> ListedRelease:
    """Return the release that a pre-release leads to: 2.1.0 for 2.1.0-rc1."""
    version = version_of(preview.version)
    name = preview.version[: version.span[1]] if version.is_preview else preview.version
    return ListedRelease(version=name, created=preview.created)


def _each_once(listed: Sequence[ListedRelease], *, apart: bool) -> list[ListedRelease]:
    """Merge the entries of each version into the first. With `apart`, pre-releases stay separate."""
    kept: dict[tuple[object, ...], list[ListedRelease]] = {}
    for release in listed:
        version = version_of(release.version)
        stands_alone = (apart and version.is_preview) or not version.numbers
        alike = kept.setdefault((version.text,) if stands_alone else version.numbers, [])
        twin = next((at for at, other in enumerate(alike) if _are_twins(release, other)), None)
        if twin is None:
            alike.append(release)
        else:
            alike[twin] = replace(alike[twin], planned=alike[twin].planned or release.planned)
    return [release for alike in kept.values() for release in alike]


def _are_twins(one: ListedRelease, other: ListedRelease) -> bool:
    """Say whether two entries are one release. Two tags with different prefixes are not."""
    first, second = version_of(one.version), version_of(other.version)
    both_published = all(release.released and not release.is_milestone for release in (one, other))
    return first.is_same(second) and not (both_published and first.prefix != second.prefix)


def _main_line(listed: Sequence[ListedRelease], last_day: date, *, patches: bool) -> Iterator[ListedRelease]:
    """Yield the releases without backports and, unless `patches`, without patches."""
    shipped = [version_of(release.version) for release in listed if has_shipped(release, last_day)]
    usual = _usual_parts(shipped or [version_of(release.version) for release in listed])
    heads: dict[str, Version] = {}
    backports = 0
    for release in sorted(listed, key=by_day):
        version = version_of(release.version)
        head = heads.get(version.prefix)
        opens_line = release.released and head and version.is_after(head) and not version.is_patch_of(head)
        parts = usual.get(_family(version), 2)
        if not patches and version.is_patch and len(version.numbers) > parts and not (opens_line and parts == 2):
            continue
        if release.released and not version.is_preview:
            backports = backports + 1 if head and head.is_after(version) else 0
            if 0 < backports <= MOST_BACKPORTS:
                continue
            heads[version.prefix] = version
        yield release


def _usual_parts(versions: Sequence[Version]) -> dict[tuple[str, bool], int]:
    """Return how many parts a version that is no patch has, for each way of naming versions."""
    parts: dict[tuple[str, bool], int] = {}
    for version in versions:
        own = len(version.numbers) if version.is_patch else 2
        parts[_family(version)] = min(own, parts.get(_family(version), own))
    return parts


def _family(version: Version) -> tuple[str, bool]:
    return version.prefix, version.is_by_year
