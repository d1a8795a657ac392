"""Finds the release under test and those before it, from a calendar or the tracker."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from bot.config.release_table import ReleaseTable
from bot.cycles.choice import cycle_starters
from bot.cycles.cycle import Cycle
from bot.cycles.products import SeveralProducts, matching, require_one_product
from bot.cycles.sequence import next_cycle, shipped_cycles
from bot.cycles.upcoming import Upcoming, in_calendar, in_tracker
from bot.cycles.versions import version_of
from bot.quoting import some_of
from bot.sources.protocol import Description, Source
from connectors.errors import InputError, ServiceError
from connectors.files.calendar import read_calendar
from connectors.releases import ListedRelease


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
    later: tuple[str, ...] = ()  # the versions that are planned for after it
    rivals: tuple[Rival, ...] = ()
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


def find_cycles(
    release: ReleaseTable,
    source: Source,
    last_day: date,
    place: str,
    *,
    or_last: bool = False,
    version: str | None = None,
) -> Cycles:
    """Find the release under test on `last_day`. With `or_last`, take the last one if all have shipped."""
    if not release.follow:
        return _named(release, source, last_day)
    if key := source.describe().version_key:
        raise InputError(
            f"{place}: follow = true moves from release to release, but source.{key} names one. Remove it."
        )
    try:
        listed = _listed(release, source, last_day)
    except SeveralProducts as error:
        raise InputError(f"{place}: {error}") from None
    return _followed(release, source.describe(), listed, last_day, place, or_last=or_last)


def _followed(
    release: ReleaseTable,
    about: Description,
    listed: Sequence[ListedRelease],
    last_day: date,
    place: str,
    *,
    or_last: bool,
) -> Cycles:
    shipped = shipped_cycles(listed, last_day, release.testing_started)
    upcoming = (in_calendar if release.calendar else in_tracker)(listed, shipped, last_day)
    goes_on_unnamed = shipped and not release.calendar and (upcoming.far_off or not about.lists_upcoming)
    if not (upcoming.first or goes_on_unnamed):
        if or_last and shipped and shipped[-1].started:
            return Cycles(current=shipped[-1], shipped=shipped[:-1])
        raise InputError(f"{place}: there is no release to follow. {_lack(release, about, shipped)}")
    current = next_cycle(upcoming.first, shipped, release.testing_started)
    if current.started is None:
        previews = "" if release.calendar else " If pre-releases are your releases, set include_prereleases = true."
        raise InputError(
            f"{place}: no release shipped before {current.name}, so nothing tells when its testing started. "
            f"Add testing_started = 2026-10-01, with the day, under [release].{previews}"
        )
    # The config's day is for tonight's release: not one that has shipped since `last_day`, nor left over from one.
    is_past = upcoming.first and (upcoming.first.released or date.max) < release.today()
    if release.planned and release.planned > current.started and not is_past:
        current = replace(current, planned=release.planned)
    return Cycles(
        current=current,
        shipped=shipped,
        later=upcoming.later,
        warnings=_warnings(release, upcoming, current, last_day),
        notes=_notes(upcoming),
    )


def _warnings(release: ReleaseTable, upcoming: Upcoming, current: Cycle, last_day: date) -> tuple[str, ...]:
    warnings = []
    if current.started and current.started > last_day:
        warnings.append(f"Testing of {current.name} starts on {current.started}, so no day of it is counted yet.")
    if upcoming.overtaken:
        warnings.append(
            f"The calendar has no day for {some_of(upcoming.overtaken)}, though a higher version has shipped. "
            "Add the day, or delete the row."
        )
    if release.shipped:
        warnings.append("With follow = true, release.shipped has no effect. Remove it.")
    return tuple(warnings)


def _notes(upcoming: Upcoming) -> tuple[str, ...]:
    if not upcoming.far_off:
        return ()
    return (f"Other releases are taken to come before {some_of(upcoming.far_off)}. If not, give it a nearer day.",)


def _named(release: ReleaseTable, source: Source, last_day: date) -> Cycles:
    """Return the release that the config names, with the earlier ones if the tracker lists them."""
    try:
        listed = _listed(release, source, last_day) if release.earlier or release.calendar else []
    except (SeveralProducts, ServiceError) as error:
        reason = error if isinstance(error, SeveralProducts) else "The tracker did not list its releases."
        note = f"No earlier release is taken into account. {reason}"
        return Cycles(current=_as_configured(release, (), last_day), notes=(note,))
    current = _as_configured(release, listed if release.calendar else (), last_day)
    own = version_of(current.name)
    shipped = [
        cycle
        for cycle in shipped_cycles(listed, last_day)
        if not (version_of(cycle.name).is_same(own) or version_of(cycle.name).is_after(own))
        and (cycle.started or date.min) < (current.started or date.max)
    ]
    return Cycles(current=current, shipped=shipped)


def _as_configured(release: ReleaseTable, calendar: Sequence[ListedRelease], last_day: date) -> Cycle:
    """Return the named release, taking the days that the config leaves out from its row in the calendar."""
    name = release.name or ""
    row = next((row for row in calendar if version_of(row.version).is_same(version_of(name))), None)
    ships = release.shipped or (row.released if row else None)
    before = shipped_cycles([each for each in calendar if each != row], min(ships or last_day, last_day))
    return Cycle(
        version=name,
        started=release.testing_started or (next_cycle(row, before).started if row else None),
        planned=release.planned or ships or (row.planned if row else None),
        shipped=ships if ships and ships <= last_day else None,
    )


def _listed(release: ReleaseTable, source: Source, last_day: date) -> list[ListedRelease]:
    """Return all the calendar's rows, or those of the tracker's releases that start a cycle."""
    if release.calendar:
        rows = read_calendar(
            release.calendar, date_format=release.calendar_date_format, encoding=release.calendar_encoding
        )
        return matching(rows, release.versions)
    listed = matching(source.list_releases(release.zone), release.versions)
    starters = cycle_starters(listed, last_day, patches=release.include_patches, previews=release.include_prereleases)
    if not release.versions:
        require_one_product([cycle.name for cycle in shipped_cycles(starters, last_day)])
    return starters


def _lack(release: ReleaseTable, about: Description, shipped: Sequence[Cycle]) -> str:
    where = release.calendar.name if release.calendar else about.name
    if shipped:
        return f"The last in {where}, {shipped[-1].name}, shipped on {shipped[-1].shipped}. Add the next one there."
    if about.file and not release.calendar:
        return 'A file of bugs lists no releases. Add calendar = "releases.csv", with the columns version and released.'
    which = "that matches release.versions" if release.versions else "other than drafts, pre-releases and patches"
    return (
        f"{where} has none {which}. Add one, list them in a file named by release.calendar, "
        "or give name and testing_started in place of follow."
    )
