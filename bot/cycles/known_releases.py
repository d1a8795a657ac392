"""Merges a tracker's tags, milestones and pre-releases into one entry for each release."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import TypeVar

from bot.cycles.versions import Version, is_candidate, version_of, without_suffix
from connectors.releases import ListedRelease

HABIT = timedelta(days=731)  # back from the last release; how versions were named before that does not count
Release = TypeVar("Release", bound=ListedRelease)
_PARKING = re.compile(r"\b(backlog|future|icebox|later|someday|triage|unplanned|unscheduled|untagged|wishlist)\b")
_SPRINT = re.compile(r"\b(sprint|iteration)")


@dataclass(frozen=True, kw_only=True)
class KnownRelease(ListedRelease):
    """All that is listed of one release. `is_preview` says that only a pre-release tells of it."""

    preview: ListedRelease | None = None  # its newest candidate that is out, or else its newest pre-release
    line: tuple[int, ...] = ()  # the numbers that it shares with its patches

    @property
    def parsed(self) -> Version:
        """Its name, read as a version."""
        return version_of(self.version)

    @property
    def candidate(self) -> str | None:
        """The name of its newest release candidate that is out."""
        return self.preview.version if self.preview and is_candidate(self.preview.version) else None


def shipped_by(day: date, releases: Sequence[Release]) -> list[Release]:
    """Return the releases that were out by that day, oldest first."""
    return sorted((each for each in releases if each.released and each.released <= day), key=by_day)


def by_day(release: ListedRelease) -> tuple[date, tuple[int, ...], bool]:
    """Return a sort key: the day, then the version number, then a pre-release before its release."""
    return release.day, version_of(release.version).numbers, not version_of(release.version).is_preview


def known_releases(listed: Sequence[ListedRelease], last_day: date, *, previews: bool = False) -> list[KnownRelease]:
    """Return each release once, in the tracker's order. With `previews`, pre-releases are releases too.

    Drafts are left out, as only some tokens see them. What was published after `last_day` lends its name and day.
    """
    entries = [KnownRelease(**vars(each)) for each in listed if not each.is_draft]
    # A report is read on the day after the last one counted, so a milestone from that morning is known to it.
    entries = [each for each in entries if ((each.created or last_day) - last_day).days <= 1 or each.is_published]
    finals = [each for each in entries if previews or not (each.is_preview or each.parsed.is_preview)]
    shipped = shipped_by(last_day, finals)
    if published := [each for each in shipped if each.is_published]:  # from then on, closing a milestone ships nothing
        early = [each for each in shipped if each.day < published[0].day]
        # Nor did a milestone ship that is higher than all that was published since.
        early = [each for each in early if not all(each.parsed.is_after(tag.parsed) for tag in published)]
        finals = [each for each in finals if each.is_published or each not in shipped or each in early]
        finals = [each if each.is_published or each in shipped else replace(each, released=None) for each in finals]
        shipped = published
    finals.sort(key=lambda each: ((each.released or date.max) > last_day, not each.is_published, each.day))
    habit = [each for each in shipped if shipped[-1].day - each.day <= HABIT] or entries
    usual = max([1, *map(_likeness_to_a_version, habit)])
    merged: dict[object, KnownRelease] = {}
    for entry in finals if previews else (*finals, *_foretold(entries, last_day)):
        if _likeness_to_a_version(entry) >= usual:
            key = (not entry.parsed.is_preview and entry.parsed.numbers) or entry.parsed.text
            first = merged.get(key, entry)
            merged[key] = replace(first, planned=first.planned or entry.planned, preview=first.preview or entry.preview)
    places = {each.version: place for place, each in enumerate(entries)}
    return sorted(merged.values(), key=lambda each: places.get(each.version, len(places)))


def _foretold(entries: Sequence[KnownRelease], last_day: date) -> Iterator[KnownRelease]:
    """Yield the release that each pre-release leads to. Candidates come first, and the newest first among them."""
    for each in sorted(entries, key=lambda each: (is_candidate(each.version), each.day, each.version), reverse=True):
        name, out = without_suffix(each.version), each if each.is_published else None
        is_known = (each.is_preview or each.parsed.is_preview) and not (out and out.day > last_day)
        if is_known and each.parsed.numbers and not version_of(name).is_preview:
            yield KnownRelease(version=name, created=each.created, is_preview=bool(out), preview=out)


def _likeness_to_a_version(release: KnownRelease) -> int:
    """Rank a name: "Backlog" is 0, "Sprint 12" 1, "Aardvark" 2, "build-1234" or a date 3, and "v3" or "cli@2.1" 4."""
    version = release.parsed
    if not version.numbers:
        return 0 if _PARKING.search(version.text) else 1 if _SPRINT.search(version.text) else 2
    return 4 if version.is_dotted or not (version.prefix or version.is_by_year) else 3
