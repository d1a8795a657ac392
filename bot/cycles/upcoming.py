"""Picks the release under test from those still to come, and says which others it might be."""

from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise
from statistics import median

from bot.cycles.known_releases import KnownRelease, by_day
from bot.cycles.versions import version_of
from bot.models.series import RECENT_RELEASES

FAR = 3  # usual cycles
PASSED_OVER = 2  # releases that shipped while it waited
NEAR = timedelta(days=7)  # or the last quarter of a cycle


def next_in_line(releases: Sequence[KnownRelease], shipped: Sequence[KnownRelease]) -> list[KnownRelease]:
    """Return the releases whose numbers naturally follow the last that shipped, lowest first: 2.4 and 3.0 after 2.3."""
    last = shipped[-1].line if shipped else ()
    return sorted((each for each in releases if not last or each.line in _next_lines(last)), key=lambda each: each.line)


def own_prefixes(names: Sequence[str], shipped: Sequence[KnownRelease], coming: Sequence[KnownRelease]) -> set[str]:
    """Return the words that stand before this product's versions, to tell "Widget 2.5" from "Python 3.14".

    They are those of its tags, and of any name that has the number of the last release or of a coming one.
    """
    numbers = {each.parsed.numbers for each in (*shipped[-1:], *coming)}
    alike = (version for version in map(version_of, names) if version.numbers in numbers)
    return {"", *(each.parsed.prefix for each in shipped), *(version.prefix for version in alike)}


def is_ahead(release: KnownRelease, last: KnownRelease, listed: Sequence[KnownRelease]) -> bool:
    """Say whether a release may follow the `last` that shipped: by its number, else its day or place in the list."""
    if release.is_preview and release.preview and release.preview.day <= last.day and not release.candidate:
        return False  # an early build, which another release has overtaken
    if release.line and last.line:
        return by_day(release)[1:] > by_day(last)[1:]
    return release.day >= last.day if release.day < date.max else listed.index(release) > listed.index(last)


def is_far_off(release: KnownRelease, shipped: Sequence[KnownRelease], last_day: date) -> bool:
    """Say whether other releases will ship before this one, as 2.8 and 2.9 may before 3.0."""
    days = sorted({each.day for each in shipped[-RECENT_RELEASES - 1 :]})
    if len(days) <= PASSED_OVER or release.released or (release.started or date.max) <= last_day:
        return False
    last, has_minors = shipped[-1].line, any(any(each.line[1:]) for each in shipped[-2:])
    far = timedelta(days=FAR * median((end - start).days for start, end in pairwise(days)))
    if not last or release.line <= _next_lines(last)[-1 if has_minors else 0] or last_day - days[-1] > far:
        return False
    if release.planned and release.planned > days[-1]:
        return release.planned - last_day > far
    return sum(day > (release.created or date.max) for day in days) >= PASSED_OVER


def first_due(waiting: Sequence[KnownRelease], last_day: date) -> KnownRelease | None:
    """Return the release that is due first, or the lowest version where a day is missing or has passed."""
    if (first := min(waiting, key=by_day, default=None)) is None:
        return None
    is_overdue = (first.released or first.planned or last_day) <= last_day
    lower = [each for each in waiting if first.parsed.is_after(each.parsed) and (is_overdue or each.day == date.max)]
    return min(lower, key=lambda each: each.parsed.numbers, default=first)


def sign_of_testing(release: KnownRelease, started: date, planned: date | None, last_day: date) -> str | None:
    """Say why this release may be under test in place of the chosen one, which has that start and planned day."""
    preview, due = release.preview, release.released or release.planned
    if preview and (release.candidate or ("beta" in preview.version.lower() and preview.day > started)):
        return f"{preview.version} came out on {preview.released}."
    if due and due > started and due - last_day <= max(NEAR, (due - started) / 4) and (planned or last_day) <= last_day:
        return f"{release.version} {'is' if due > last_day else 'was'} due on {due}."
    return None


def _next_lines(line: tuple[int, ...]) -> list[tuple[int, ...]]:
    """Return the lines that naturally follow one: (3, 0) and (2, 4) for (2, 3)."""
    return [(*line[:at], number + 1, *[0] * len(line[at + 1 :])) for at, number in enumerate(line)]
