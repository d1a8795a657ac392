"""Applies the [release] table to what a calendar or a tracker lists."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from bot.config.release_table import ReleaseTable
from bot.cycles.cycle import Cycle, cycle_after
from bot.cycles.known_releases import KnownRelease, known_releases, shipped_by
from bot.cycles.lines import main_line, with_lines
from bot.cycles.products import matching
from bot.cycles.upcoming import is_ahead, of_product
from bot.cycles.versions import version_of
from bot.discovery.workdays import ONE_DAY
from connectors.releases import ListedRelease


class ReleaseList:
    """The releases that a config covers, as they stood on one day."""

    def __init__(self, listed: Sequence[ListedRelease], config: ReleaseTable, day: date, adding: str | None) -> None:
        """`adding` names a release that is known to be coming, whether it is listed or not."""
        self._config, self._day = config, day
        if adding and not (config.calendar and any(_are_same(adding, each.version) for each in listed)):
            listed = [*listed, as_listed(adding)]
        covered = matching(listed, config.versions)
        known = self._each_once(covered)
        self.shipped = shipped_by(day, known) if config.calendar else self._main_line(known, day)
        self.known = known if config.calendar else of_product(known, self.shipped)
        prefixes = {each.parsed.prefix for each in self.shipped} or {version_of(each).prefix for each in self._tags()}
        others = [each for each in listed if each not in covered and version_of(each.version).prefix in prefixes]
        self.other_lines = self._each_once(others)

    def find(self, name: str) -> KnownRelease | None:
        """Return the covered release of that name, however it is spelled. The very same spelling comes first."""
        same = [each for each in self.known if _are_same(name, each.version)]
        return min(same, key=lambda each: each.parsed.key != version_of(name).key, default=None)

    def waiting(self) -> list[KnownRelease]:
        """Return the releases that may be the next to ship. Every row of a calendar may."""
        waiting = [each for each in self.known if (each.released or date.max) > self._day]
        if self._config.calendar:
            return waiting
        last = self.shipped[-1] if self.shipped else None

        def opens_a_line(release: KnownRelease) -> bool:
            if last and release.released:
                return not release.line or release.line != last.line
            return release.parsed.numbers <= release.line

        waiting = [each for each in waiting if self._config.include_patches or opens_a_line(each)]
        return [each for each in waiting if last is None or is_ahead(each, last, self.known)]

    def is_behind(self, release: KnownRelease) -> bool:
        """Say whether the last release to ship has a higher version."""
        return any(last.parsed.is_after(release.parsed) for last in self.shipped[-1:])

    def before(self, release: KnownRelease) -> list[KnownRelease]:
        """Return the releases that lead up to this one in its own line, even one that shipped only today."""
        lower = [each for each in self.known if each != release and not each.parsed.is_after(release.parsed)]
        day = min(release.released or date.max, self._day + ONE_DAY)
        own_line = shipped_by(day, [each for each in lower if each.line == release.line != ()])
        return own_line or self._main_line(lower, day)

    def lay_out(self, shipped: Sequence[KnownRelease], release: KnownRelease | None) -> list[Cycle]:
        """Return a cycle for each shipped release and, last, for the one that follows them.

        A new line borrows the releases of the line before it, which come first.
        """
        own = [*shipped, release]
        if first := own[0]:
            own[0] = replace(
                first, started=first.started or (self._config.testing_started if self._config.follow else None)
            )
        borrowed = self._borrowed_by(own[0]) if own[0] else []
        every = [*borrowed, *own]
        before = [each for each in every[:-1] if each]
        cycles = [cycle_after(before[:at], each) for at, each in enumerate(every)]
        cycles[len(borrowed)] = replace(cycles[len(borrowed)], after=None)  # its key is not the other line's
        ended = (
            replace(cycle, planned=each.planned, shipped=each.released)
            for cycle, each in zip(cycles, before, strict=False)
        )
        return [*ended, cycles[-1]]

    def later_than(self, cycle: Cycle) -> tuple[str, ...]:
        """Return the releases that are known to come after this one: by their number, else by their day."""
        own = self.find(cycle.version) if cycle.version else None
        if own is None:  # it may turn out to be any covered release that has no day to come
            line = version_of(cycle.version or cycle.after or "")
            higher = [each for each in self.other_lines if each.parsed.is_after(line)]
            return _names([*(each for each in self.waiting() if self._day < each.day < date.max), *higher])
        higher = [each for each in (*self.known, *self.other_lines) if each.parsed.is_after(own.parsed)]
        due = date.max if self._config.calendar else date.max - ONE_DAY  # a row with no day is a release all the same
        waiting = [each for each in self.waiting() if not each.parsed.is_comparable(own.parsed)]
        return _names([*higher, *(each for each in waiting if own.day < each.day <= due)])

    def _borrowed_by(self, first: KnownRelease) -> list[KnownRelease]:
        lower = [each for each in self.other_lines if first.parsed.is_after(each.parsed)]
        return self._main_line(lower, min(first.started or first.released or date.max, self._day))

    def _tags(self) -> list[str]:
        """Return a made-up tag for each pattern, which shows the prefix of a line that has shipped nothing yet."""
        return [pattern.replace("[0-9]", "1").replace("*", "1.1") for pattern in self._config.versions]

    def _each_once(self, listed: Sequence[ListedRelease]) -> list[KnownRelease]:
        if self._config.calendar:
            return with_lines([KnownRelease(**vars(row)) for row in listed], self._day)
        return with_lines(known_releases(listed, self._day, previews=self._config.include_prereleases), self._day)

    def _main_line(self, releases: Sequence[KnownRelease], day: date) -> list[KnownRelease]:
        return main_line(releases, day, patches=self._config.include_patches or bool(self._config.calendar))


def as_listed(name: str) -> ListedRelease:
    """Return an entry for a version that a person named. A bare number stands for any tag, as a milestone does."""
    return ListedRelease(version=name, is_milestone=name[:1].isdigit())


def _are_same(one: str, other: str) -> bool:
    return version_of(one).is_same(version_of(other))


def _names(releases: Sequence[KnownRelease]) -> tuple[str, ...]:
    return tuple(release.version for release in releases)
