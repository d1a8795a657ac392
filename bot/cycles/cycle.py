"""A release's stretch of testing, and the one under test among the others."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from bot.cycles.known_releases import KnownRelease
from bot.cycles.versions import version_of

NAMELESS = "the release after "


@dataclass(frozen=True, kw_only=True)
class Cycle:
    """A release, with the days on which its testing started and ends."""

    version: str | None  # None until the tracker names it
    started: date | None  # None where nothing tells
    planned: date | None = None
    overdue: date | None = None  # in place of a planned day that has passed
    shipped: date | None = None  # only once that day is among those counted
    after: str | None = None  # the version that shipped before it, unless that is of a line that `versions` leaves out
    has_own_start: bool = False  # the config, the calendar or the tracker says when its testing started
    candidate: str | None = None  # the newest release candidate of it that is out
    is_named: bool = False  # --release named it, so it is about to ship
    is_patch: bool = False  # a fix release of a line that has shipped, such as 2.1.1

    @property
    def name(self) -> str:
        """The version, or "the release after ..." while it has none."""
        return self.version or f"{NAMELESS}{self.after}"

    @property
    def key(self) -> str:
        """An identifier that stays the same while the release goes from nameless to a milestone to a tag."""
        number, suffix = version_of(self.after or self.name).key
        return f"after {number}{suffix}" if self.after else number


@dataclass(frozen=True)
class Rival:
    """Another release that may be the one under test."""

    cycle: Cycle
    sign: str  # a whole sentence on why it may be


@dataclass(frozen=True, kw_only=True)
class Cycles:
    """The release under test, with those before and after it."""

    current: Cycle
    shipped: Sequence[Cycle] = ()  # before it, oldest first
    later: tuple[str, ...] = ()  # the listed versions that come after it, also those of higher lines
    rivals: tuple[Rival, ...] = ()
    follows: bool = False  # the config moves from release to release
    nightly: Sequence[Cycle] = ()  # those that the nightly report is on in turn, whatever --release names
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def release_on(self, day: date) -> str | None:
        """Return the name of the release that the nightly report had under test on that day, its ship day included."""
        return next((each.name for each in self.nightly if not self.follows or day <= (each.shipped or day)), None)


def cycle_after(before: Sequence[KnownRelease], release: KnownRelease | None) -> Cycle:
    """Return the cycle of a release. It starts when the last one `before` it shipped, unless it has a start."""
    start, after = (before[-1].released, before[-1].version) if before else (None, None)
    if release is None:
        return Cycle(version=None, started=start, after=after)
    return Cycle(
        version=release.version,
        started=release.started or start,
        planned=release.released or release.planned,
        after=after,
        has_own_start=release.started is not None,
        candidate=release.candidate,
        is_patch=any(release.line == each.line != () and not each.parsed.is_preview for each in before),
    )
