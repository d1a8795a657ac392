"""Applies the [release] table to what a calendar or a tracker lists."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from bot.config.release_table import ReleaseTable
from bot.cycles.cycle import Cycle, cycle_after
from bot.cycles.known_releases import KnownRelease, known_releases, shipped_by
from bot.cycles.lines import main_line, with_lines
from bot.cycles.products import matching
from bot.cycles.upcoming import is_ahead, next_in_line, own_prefixes
from bot.cycles.versions import version_of
from bot.discovery.workdays import ONE_DAY
from connectors.releases import ListedRelease


class ReleaseList:
    """The releases that a config covers, as they stood on one day."""

    def __init__(self, listed: Sequence[ListedRelease], config: ReleaseTable, day: date, adding: str | None) -> None:
        """Sift the list. `adding` names a release that is coming, listed or not; a calendar may lack only a patch."""
        self._config, self._day = config, day
        if adding and (not config.calendar or _is_unlisted_patch(adding, listed)):
            listed = [*listed, as_listed(adding)]
        covered = matching(listed, config.versions)
        known = self._each_once(covered)
        self.shipped = shipped_by(day, known) if config.calendar else self._main_line(known, day)
        names, coming = _names(covered), next_in_line(known, self.shipped)
        # "OpenSSL 3.0" may be the release after 2.3, but beside a 2.4 it is not surely one, and puts no bug off.
        possible, sure = (own_prefixes(names, self.shipped, some) for some in (coming, coming[:1]))
        self.known = [each for each in known if config.calendar or each.parsed.prefix in possible]
        self._unsure = possible - sure if self.shipped and not config.calendar else set()
        # A line that has shipped nothing yet has only its pattern to show the product's prefix.
        samples = [pattern.replace("[0-9]", "1").replace("*", "1.1") for pattern in config.versions]
        prefixes = {version_of(name).prefix for name in _names(self.shipped) or samples}
        left_out = set(listed) - set(covered)
        self._other_lines = self._each_once(
            [each for each in listed if each in left_out and version_of(each.version).prefix in prefixes]
        )

    def find(self, name: str) -> KnownRelease | None:
        """Return the covered release of that name, however it is spelled. The very same spelling comes first."""
        version = version_of(name)
        same = [each for each in self.known if each.parsed.is_same(version)]
        return min(same, key=lambda each: each.parsed.key != version.key, default=None)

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

    def strays(self) -> tuple[str, ...]:
        """Return the higher versions that were published after the last release, and not taken for the next one."""
        since = [
            each for each in shipped_by(self._day, self.known) for last in self.shipped[-1:] if each.day > last.day
        ]
        return _names([each for each in since if each.line > self.shipped[-1].line])

    def before(self, release: KnownRelease) -> list[KnownRelease]:
        """Return the releases that lead up to this one in its own line, even one that shipped only today."""
        lower = [each for each in self.known if each != release and not each.parsed.is_after(release.parsed)]
        day = min(release.released or date.max, self._day + ONE_DAY)
        own_line = shipped_by(
            day, [each for each in lower if each.line == release.line != () and not each.parsed.is_preview]
        )
        return own_line or self._main_line(lower, day)

    def lay_out(self, shipped: Sequence[KnownRelease], release: KnownRelease | None) -> list[Cycle]:
        """Return a cycle for each shipped release and, last, for the one that follows them.

        A new line borrows the releases of the line before it, which come first.
        """
        first = shipped[0] if shipped else release
        if first is None:
            return [cycle_after((), None)]
        first = replace(first, started=first.started or (self._config.testing_started if self._config.follow else None))
        lower = [each for each in self._other_lines if first.parsed.is_after(each.parsed)]
        borrowed = self._main_line(lower, min(first.started or first.released or date.max, self._day))
        ended = [*borrowed, first, *shipped[1:]] if shipped else borrowed
        cycles = [
            replace(cycle_after(ended[:at], each), planned=each.planned, shipped=each.released)
            for at, each in enumerate(ended)
        ]
        cycles.append(cycle_after(ended, release if shipped else first))
        cycles[len(borrowed)] = replace(cycles[len(borrowed)], after=None)  # or it would have the other line's key
        return cycles

    def later_than(self, cycle: Cycle) -> tuple[str, ...]:
        """Return the releases that are known to come after this one: by their number, else by their day."""
        version = version_of(cycle.version or cycle.after or "")
        # One without a name may turn out to be any covered release that has no day to come.
        covered = self.known if cycle.version else [each for each in self.waiting() if self._day < each.day < date.max]
        covered = [each for each in covered if each.parsed.prefix not in self._unsure]
        later = [each for each in (*covered, *self._other_lines) if each.parsed.is_after(version)]
        own = self.find(cycle.name)
        if own and (self._config.calendar or (self._config.follow and not version.numbers)):
            unordered = [each for each in self.waiting() if not each.parsed.is_comparable(version)]
            later += [each for each in unordered if own.day < each.day < date.max]
        return _names(later)

    def _each_once(self, listed: Sequence[ListedRelease]) -> list[KnownRelease]:
        if self._config.calendar:
            return with_lines([KnownRelease(**vars(row)) for row in listed], self._day)
        return with_lines(known_releases(listed, self._day, previews=self._config.include_prereleases), self._day)

    def _main_line(self, releases: Sequence[KnownRelease], day: date) -> list[KnownRelease]:
        return main_line(releases, day, patches=self._config.include_patches or bool(self._config.calendar))


def as_listed(name: str) -> ListedRelease:
    """Return an entry for a version that a person named. A bare number stands for any tag, as a milestone does."""
    return ListedRelease(version=name, is_milestone=name[:1].isdigit())


def _is_unlisted_patch(name: str, rows: Sequence[ListedRelease]) -> bool:
    version, listed = version_of(name), [version_of(row.version) for row in rows]
    return any(map(version.is_patch_of, listed)) and not any(map(version.is_same, listed))


def _names(releases: Sequence[ListedRelease]) -> tuple[str, ...]:
    return tuple(release.version for release in releases)
