"""Finds the release under test and those before it, from a calendar or the tracker."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from bot.config.release_table import ReleaseTable
from bot.cycles.cycle import Cycle, Cycles, Rival, cycle_after
from bot.cycles.known_releases import KnownRelease
from bot.cycles.products import SeveralProducts, matching, require_one_product
from bot.cycles.upcoming import first_due, is_far_off, sign_of_testing
from bot.cycles.versions import is_candidate, version_of, without_suffix
from bot.quoting import quoted, some_of, toml_value
from bot.reading.release_list import ReleaseList, as_listed
from bot.sources.protocol import Description, Source
from connectors.errors import InputError, ServiceError
from connectors.files.calendar import read_calendar
from connectors.releases import ListedRelease

Listed = tuple[ListedRelease, ...]


def find_cycles(
    release: ReleaseTable,
    source: Source,
    last_day: date,
    place: str,
    *,
    or_last: bool = False,
    version: str | None = None,
) -> Cycles:
    """Find the release under test on `last_day`, or take `version` as about to ship.

    With `or_last`, take the last release if all have shipped.
    """
    about = source.describe()
    if not release.follow:
        return _configured(release, source, last_day, place, version)
    if key := about.version_key:
        raise InputError(
            f"{place}: follow = true moves from release to release, but source.{key} names one. Remove it."
        )
    try:
        listed = _read_releases(release, source, last_day)
    except SeveralProducts as error:
        raise InputError(f"{place}: {error}") from None
    cycles = _followed(release, listed, last_day, goes_on_unnamed=not about.lists_upcoming)
    if version is not None:
        cycles = _about_to_ship(_followed_version(release, listed, last_day, cycles, version, place), version)
    elif cycles.current not in cycles.nightly:
        if not (or_last and cycles.shipped and cycles.shipped[-1].started):
            raise InputError(f"{place}: there is no release to follow. {_why_none(release, about, cycles)}")
        return replace(cycles, current=cycles.shipped[-1], shipped=cycles.shipped[:-1], warnings=())
    if cycles.current.started is None:
        previews = "" if release.calendar else " If pre-releases are your releases, set include_prereleases = true."
        raise InputError(
            f"{place}: no release shipped before {cycles.current.name}, so nothing tells when its testing started. "
            f"Add testing_started = 2026-10-01, with the day, under [release].{previews}"
        )
    return cycles


def _read_releases(release: ReleaseTable, source: Source, last_day: date) -> Listed:
    """Read the calendar if there is one, else ask the tracker."""
    if release.calendar:
        return read_calendar(
            release.calendar,
            date_format=release.calendar_date_format,
            encoding=release.calendar_encoding,
            setting="release.calendar_{}".format,
        )
    listed = source.list_releases(release.zone)
    if not release.versions:
        require_one_product(listed, last_day, source.describe().product)
    return listed


def _followed(release: ReleaseTable, listed: Listed, last_day: date, *, goes_on_unnamed: bool) -> Cycles:
    """Return the cycles of the nightly report. With no release to follow, the current one is not among `nightly`."""
    releases = ReleaseList(listed, release, last_day, release.next)
    shipped, waiting = releases.shipped, releases.waiting()
    if release.calendar:
        aside = [each for each in waiting if each.day == date.max and releases.is_behind(each)]
        first = first_due([each for each in waiting if each not in aside] or waiting, last_day)
    else:
        aside = [each for each in waiting if is_far_off(each, shipped, last_day)]
        near = [each for each in waiting if each not in aside]
        first = first_due([each for each in near if each.released] or near, last_day)
    answer, warnings = _next(release, releases, last_day)
    first = answer or first
    own = releases.before(answer) if answer and answer not in waiting else shipped
    *before, current = releases.lay_out(own, first)
    # The config's day is for tonight's release: not one that has shipped since `last_day`, nor left over from one.
    is_past = first and (first.released or date.max) < release.today()
    if release.planned and release.planned > (current.started or date.max) and not is_past:
        current = replace(current, planned=release.planned)
    if first and first.is_published and first.released == release.today() > last_day and not release.calendar:
        warnings.append(f"{first.version} was published today. From tomorrow, the report is on the release after it.")
    is_settled = answer or (first and first.released and not release.calendar)
    rivals = [
        Rival(releases.lay_out(shipped, each)[-1], sign)
        for each in waiting
        if each != first and current.started and not is_settled
        if (sign := sign_of_testing(each, current.started, current.planned, last_day))
    ]
    goes_on = first or (shipped and not release.calendar and (aside or goes_on_unnamed))
    passed_over = some_of(each.version for each in aside)
    return Cycles(
        current=current,
        shipped=before,
        later=releases.later_than(current),
        rivals=tuple(rivals),
        follows=True,
        nightly=before[len(before) - len(own) :] + [current] * bool(goes_on),
        warnings=(*warnings, *_warnings(release, current, passed_over if release.calendar else "", last_day)),
        notes=tuple(_notes("" if first else passed_over, some_of(releases.strays()))),
    )


def _warnings(release: ReleaseTable, current: Cycle, overtaken: str, last_day: date) -> Iterator[str]:
    if current.started and current.started > last_day:
        yield f"Testing of {current.name} starts on {current.started}, so no day of it is counted yet."
    if overtaken:
        yield (
            f"The calendar has no day for {overtaken}, though a higher version has shipped. "
            "Add the day, or delete the row."
        )
    if release.shipped:
        yield "With follow = true, release.shipped has no effect. Remove it."


def _notes(far_off: str, strays: str) -> Iterator[str]:
    if far_off:
        yield f"Other releases are taken to come before {far_off}. If not, give it a nearer day."
    if strays:
        yield f"{strays} is taken for a slip and starts no cycle. If it was meant, set release.next to the next one."


def _next(release: ReleaseTable, releases: ReleaseList, last_day: date) -> tuple[KnownRelease | None, list[str]]:
    """Return the release that `release.next` names until it has shipped, or a warning that it cannot be followed."""
    if release.next is None:
        return None, []
    named, last = releases.find(release.next), releases.shipped[-1:]
    if named is None:
        fault = "it is not among the releases that this config follows"
    elif (named.released or date.max) <= last_day:
        return None, []
    elif releases.is_behind(named) and all(each.day <= last[0].day for each in releases.before(named)):
        fault = f"{last[0].version} has shipped since. To follow an older line, set release.versions"
    else:
        return named, []
    return None, [f"release.next = {quoted(release.next)} has no effect, as {fault}."]


def _followed_version(
    release: ReleaseTable, listed: Listed, last_day: date, nightly: Cycles, version: str, place: str
) -> Cycles:
    """Return the cycle of a version that --release names, from the release before it in its own line."""
    name = version if release.include_prereleases else without_suffix(version)
    releases = ReleaseList(listed, release, last_day, name)
    if (named := releases.find(name)) is None:
        like = some_of(each.version for each in releases.shipped[-3:]) or "1.0"
        kind = f"the rows of {release.calendar.name} and their patches" if release.calendar else f"versions like {like}"
        raise _not_covered(version, release, f"follows {kind}", place)
    *before, current = releases.lay_out(releases.before(named), named)
    in_turn = list(nightly.nightly)
    if not current.is_patch and (nightly.current.version, nightly.current.after) == (None, current.after):
        in_turn = [*(each for each in in_turn if each.shipped), current]  # it is the one that had no name so far
    return Cycles(
        current=replace(current, started=current.started and min(current.started, last_day)),
        shipped=[] if current.is_patch else [each for each in before if (each.shipped or last_day) <= last_day],
        later=releases.later_than(current),
        follows=True,
        nightly=in_turn,
    )


def _configured(release: ReleaseTable, source: Source, last_day: date, place: str, version: str | None) -> Cycles:
    """Return the release that the config names, or a patch of it, with the earlier ones that are listed."""
    name = release.name or ""
    notes: tuple[str, ...] = ()
    try:
        listed = _read_releases(release, source, last_day) if release.earlier or release.calendar else ()
    except (SeveralProducts, ServiceError) as error:
        reason = error if isinstance(error, SeveralProducts) else "The tracker did not list its releases."
        listed, notes = (), (f"No earlier release is taken into account. {reason}",)
    releases = ReleaseList(listed, release, last_day, None)
    own, entry = version_of(name), releases.find(name)
    row = entry if release.calendar else None
    ships = release.shipped or (row.released if row else None)
    rows_before = [each for each in releases.shipped if each != row and each.day <= (ships or last_day)]
    current = Cycle(
        version=name,
        started=release.testing_started or (cycle_after(rows_before, row).started if row else None),
        planned=release.planned or ships or (row.planned if row else None),
        shipped=ships if ships and ships <= last_day else None,
        has_own_start=True,
        candidate=entry.candidate if entry else None,
        is_patch=bool(entry and cycle_after(releases.before(entry), entry).is_patch),
    )
    shipped = [
        cycle
        for cycle in releases.lay_out(releases.shipped, None)[:-1]
        if not (version_of(cycle.name).is_same(own) or version_of(cycle.name).is_after(own))
        and (cycle.started or date.min) < (current.started or date.max)
    ]
    warnings = ("release.next has no effect without follow = true. Remove it.",) if release.next else ()
    later = releases.later_than(current)
    cycles = Cycles(current=current, shipped=shipped, later=later, nightly=[current], warnings=warnings, notes=notes)
    if version is None:
        return cycles
    asked, names = version_of(version), [own, version_of(source.describe().version or name)]
    if asked.numbers and not any(each.numbers for each in names) and not _is_left_out(version, release):
        return _about_to_ship(cycles, version)  # a name such as "Spring release" does not say which tag it gets
    if not any(asked.is_same(each) or asked.is_patch_of(each) for each in names) or _is_left_out(version, release):
        raise _not_covered(version, release, f"is for {name} and its patches", place)
    if not any(map(asked.is_same, names)):
        cycles = _configured_patch(release, listed, last_day, cycles, without_suffix(version))
    elif asked.is_patch and not (asked.is_by_year or releases.shipped):  # nothing is listed, so the number must tell
        cycles = replace(cycles, current=replace(current, is_patch=True))
    return _about_to_ship(cycles, version)


def _configured_patch(release: ReleaseTable, listed: Listed, last_day: date, named: Cycles, patch: str) -> Cycles:
    """Return the cycle of a patch of the named release, from the last of its line that is known to have shipped."""
    releases = ReleaseList(listed, release, last_day, patch)
    entry = releases.find(patch)
    cycle = cycle_after(releases.before(entry) if entry else [], entry)
    started = cycle.started if cycle.is_patch else named.current.shipped or named.current.started
    current = Cycle(version=patch, started=started and min(started, last_day), has_own_start=True, is_patch=True)
    return replace(named, current=current, shipped=(), later=releases.later_than(current))


def _about_to_ship(cycles: Cycles, version: str) -> Cycles:
    """Mark the current cycle as one that ships now, whatever is listed or planned for it."""
    candidate = version if version_of(version).is_preview and is_candidate(version) else cycles.current.candidate
    current = replace(cycles.current, planned=None, shipped=None, is_named=True, candidate=candidate)
    return replace(cycles, current=current)


def _is_left_out(version: str, release: ReleaseTable) -> bool:
    return not matching([as_listed(without_suffix(version))], release.versions)


def _not_covered(version: str, release: ReleaseTable, scope: str, place: str) -> InputError:
    """Return the error for a version that is not the config's. `scope` says which are."""
    scope = f"takes only versions = {toml_value(release.versions)}" if _is_left_out(version, release) else scope
    return InputError(
        f"{place}: the config does not cover --release {quoted(version)}, as it {scope}. "
        "Check the version, or give the config that covers it with -c."
    )


def _why_none(release: ReleaseTable, about: Description, cycles: Cycles) -> str:
    """Say why there is no release to follow, and what to do about it."""
    where = release.calendar.name if release.calendar else about.name
    if cycles.shipped:
        last = cycles.shipped[-1]
        return f"The last in {where}, {last.name}, shipped on {last.shipped}. Add the next one there."
    if about.why_no_releases and not release.calendar:
        return about.why_no_releases
    if about.file and not release.calendar:
        return 'A file of bugs lists no releases. Add calendar = "releases.csv", with the columns version and released.'
    which = "that matches release.versions" if release.versions else "other than drafts, pre-releases and patches"
    return (
        f"{where} has none {which}. Add one, list them in a file named by release.calendar, "
        "or give name and testing_started in place of follow."
    )
