"""Sorts releases into lines, such as 2.1 with its patches, and follows the main line through them."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from bot.cycles.known_releases import KnownRelease, shipped_by

LOCKSTEP = 3  # times that two majors shipped on one day, before two-part versions are taken for patches
LEAP = 10  # minor numbers that a release may advance without looking like a slip


def with_lines(releases: Sequence[KnownRelease], last_day: date) -> list[KnownRelease]:
    """Give each release its line: two numbers, but three if all have three, and one if 16.1 and 15.5 ship together."""
    seen = [each for each in shipped_by(last_day, releases) or releases if each.parsed.numbers]
    minors = {(each.released, each.parsed.numbers[0]) for each in seen if each.released and each.parsed.numbers[1:]}
    in_lockstep = len(minors) - len(dict(minors)) >= LOCKSTEP
    has_two_parts = not any(re.search(r"\d[._]\d+[._]\d", each.version) for each in seen)
    lengths: dict[bool, int] = {}
    for version in (each.parsed for each in seen):
        own = 1 if in_lockstep and has_two_parts else len(version.numbers) if version.is_patch else 2
        lengths[version.is_by_year] = min(own, lengths.get(version.is_by_year, own))

    def line_of(release: KnownRelease) -> tuple[int, ...]:
        version, length = release.parsed, lengths.get(release.parsed.is_by_year, 2)
        return version.numbers and (version.line if length == 2 else (*version.numbers, *[0] * length)[:length])

    return [replace(each, line=line_of(each)) for each in releases]


def main_line(releases: Sequence[KnownRelease], last_day: date, *, patches: bool = False) -> list[KnownRelease]:
    """Return the shipped releases that start a cycle, oldest first: each is higher than the one before."""
    line: list[KnownRelease] = []
    head = None
    for release in shipped_by(last_day, releases):
        is_patch = release.line and release.line == head.line if head else release.parsed.numbers > release.line
        if (patches or not is_patch) and (head is None or _takes_over(release, head, line, releases, last_day)):
            line.append(release)
            head = head if release.parsed.is_preview else release
    return line


def _takes_over(
    release: KnownRelease, head: KnownRelease, line: Sequence[KnownRelease], others: Sequence[KnownRelease], day: date
) -> bool:
    """Say whether the main line goes on from its `head` to this release, which is no backport and no stray."""
    if not (release.line and head.line):
        return (release.created or release.day) >= (head.created or date.min)  # else it is an old draft
    version, keeps_prefix = release.parsed, release.parsed.prefix == head.parsed.prefix
    if version.numbers <= head.parsed.numbers and any(version.is_comparable(each.parsed) for each in line):
        return False
    if keeps_prefix and _is_step(release, head):
        return True
    # A leap in the number, or a new prefix. What has shipped or is planned since tells whether it was meant.
    since = [each for each in others if each.day >= release.day and (each.released or day) <= day and each != release]
    if any(_is_step(each, release) and each.parsed.prefix == version.prefix for each in since):
        return True
    old_line = [each for each in since if _is_step(each, head) and each.line != head.line and not each.is_preview]
    is_plausible = _is_step(release, head) or ((keeps_prefix or not version.prefix) and version.numbers <= release.line)
    return is_plausible and (release.preview is not None or all(_is_step(each, release) for each in old_line))


def _is_step(release: KnownRelease, before: KnownRelease) -> bool:
    """Say whether the release is higher than the one before, without skipping a major or many minors."""
    (major, minor), (old_major, old_minor) = ((*each.parsed.numbers, 0, 0)[:2] for each in (release, before))
    is_near = minor - old_minor <= LEAP if major == old_major else major - old_major == 1
    return is_near and release.parsed.numbers > before.parsed.numbers
