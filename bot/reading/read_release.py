"""Reads all that a config points at, and hands each layer below the part of the config that it uses."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from functools import cache

from bot.classification.classifier import Classifier
from bot.classification.severity import Severities
from bot.config.kinds import Chat
from bot.config.schema import Config
from bot.cycles.cycle import Cycle, Cycles
from bot.discovery import scope
from bot.discovery.from_table import DatedTable
from bot.discovery.inputs import ReleaseInputs, Window
from bot.discovery.issue_table import IssueTable
from bot.discovery.workdays import ONE_DAY, WorkingDays
from bot.reading import earlier_releases
from bot.reading.dates import check_dates, check_window, last_day, missing_start, planned_day
from bot.reading.file_coverage import STALE_AFTER, with_window
from bot.reading.find_cycles import find_cycles
from bot.reading.request import Progress, issue_request
from bot.reading.requirements import require_measure, require_open_bugs
from bot.reading.side_inputs import read_side_inputs
from connectors.issue import IssueList, release_title


def check_request(config: Config, as_of: date | None, ship_on: date | None = None) -> None:
    """All that can be refused before anything is read."""
    release, is_file = config.release, config.source.describe().file is not None
    check_dates(release, as_of, ship_on, config.place)
    if release.testing_started and not (is_file or release.follow):
        check_window(release.testing_started, last_day(release, as_of), _start_place(config))
    if not (release.testing_started or release.follow or is_file):
        raise missing_start(_start_place(config))


def read_release(
    config: Config,
    as_of: date | None = None,
    progress: Progress = lambda count: None,
    *,
    ship_on: date | None = None,
    whole_calendar: bool = False,
    to_judge: bool = True,
) -> ReleaseInputs:
    """Leave `as_of` out for tonight's verdict: then a blocker filed since midnight counts too.

    Without `to_judge`, it may lack both costs and earlier releases.
    """
    check_request(config, as_of, ship_on)
    release, about, day = config.release, config.source.describe(), last_day(config.release, as_of)
    cycles, before, limits = _cycles_on(day, config, whole_calendar)
    # A file may end amid the calendar, and then the replay ends with it.
    from_first = bool(whole_calendar and about.file and before)
    opening = before[0] if from_first else cycles.current
    first_night = before[0].started if whole_calendar and before else None
    source, window = _read_source(config, opening, before, as_of, first_night, progress)
    if from_first:
        if as_of is None and window.newest and (window.as_of - window.newest).days > STALE_AFTER:
            window = window.cut("Nothing in the export is newer than", window.newest)
        cycles, before, limits = _cycles_on(day := window.as_of, config, whole_calendar)
        window = replace(window, started=cycles.current.started or window.started)
    check_window(window.started, window.as_of, _start_place(config))
    before, cut, lacking = earlier_releases.usable(before, source, window.as_of, release.zone)
    cycle = _as_counted(cycles.current, window)
    cycle, late = planned_day(cycle, day, ship_on)
    warnings, notes = cut + cycles.warnings + late, cycles.notes + (() if cut else lacking or limits)
    window = replace(window, warnings=window.warnings + warnings, notes=window.notes + notes)
    if window.as_of == release.today() and not cycle.shipped:
        window = window.warn("Today is not over, so its count is too low and the decline looks steeper than it is.")
    listed = source.listed if isinstance(source, IssueTable) else None
    require_open_bugs(config.limits, listed, about.name, config.place("limits", "open"))
    if to_judge:
        require_measure(config.costs.for_models(), len(before), release.earlier, config.place("costs"), cut + notes)
    since = min([window.started, *(each.started for each in before if each.started and release.follow)])
    size_biased, fix_in = config.models.size_biased, config.source.rules.version_means == "fix_in"
    return ReleaseInputs(
        source=source,
        window=window,
        cycle=cycle,
        zone=release.zone,
        workdays=WorkingDays.of(release),
        rules_for=lambda each: classifier_of(config, listed or IssueList(issues=()), each.version),
        scope_for=scopes(replace(cycles, current=cycle), about.version, fix_in=fix_in, follows=release.follow),
        before=before,
        unread=[each for each in cycles.shipped if each not in before],
        recalled=release.earlier,
        follows=release.follow,
        quiet_confirmed=release.quiet_confirmed,
        version_key=about.version_key,
        finders=config.bug_formula,
        prices_severities=bool(config.costs.by_severity),
        phases=size_biased.phases,
        side=read_side_inputs(config.effort, config.code, size_biased.runs, since, release.zone),
    )


def classifier_of(config: Config, listed: IssueList, version: str | None) -> Classifier:
    about = config.source.describe()
    keys = (report.key_in(about) for report in config.report if not isinstance(report, Chat))
    return Classifier(
        config.source.rules,
        Severities(
            config.severity,
            listed.glossary.priorities,
            version,
            limits_critical=not {"critical", "total"}.isdisjoint(config.limits.open),
            vocabulary=listed.vocabulary,
            scale=listed.offered.priorities,
        ),
        glossary=listed.glossary,
        all_bugs=listed.all_bugs,
        own_title=release_title(config.subject),
        own_keys=frozenset(filter(None, keys)),
    )


def _cycles_on(day: date, config: Config, whole_calendar: bool) -> tuple[Cycles, list[Cycle], tuple[str, ...]]:
    """With the earlier ones to read, and a word on how they were chosen."""
    release, is_file = config.release, config.source.describe().file is not None
    cycles = find_cycles(release, config.source, day, config.place("release", "follow"), or_last=whole_calendar)
    shipped, assumed = (
        (cycles.shipped, ()) if config.costs.for_models() else earlier_releases.with_first(cycles.shipped)
    )
    most = None if whole_calendar else release.earlier
    before, limits = earlier_releases.worth_reading(shipped, day, most, is_file=is_file)
    return replace(cycles, shipped=shipped), before, limits or assumed


def _read_source(
    config: Config,
    cycle: Cycle,
    before: Sequence[Cycle],
    as_of: date | None,
    first_night: date | None,
    progress: Progress,
) -> tuple[IssueTable | DatedTable, Window]:
    """`first_night` is that of a replay, which needs the old blockers that have been closed since."""
    release, about, day = config.release, config.source.describe(), last_day(config.release, as_of)
    request = issue_request(
        classifier_of(config, IssueList(issues=()), cycle.version).severities,
        started=min(cycle.started or day, day),
        last_day=first_night or (cycle.shipped - ONE_DAY if cycle.shipped else day),
        earliest=min((each.started for each in before if each.started), default=None),
        version=cycle.version if release.follow else about.version,
        zone=release.zone,
        progress=progress,
    )
    content = config.source.read(request, release.zone)
    asked = release.model_copy(update={"testing_started": cycle.started})
    return with_window(content, about.file, asked, as_of, _start_place(config))


def _as_counted(cycle: Cycle, window: Window) -> Cycle:
    """A file may end before the release shipped."""
    has_shipped = cycle.shipped is not None and window.started < cycle.shipped <= window.as_of + ONE_DAY
    return replace(cycle, started=window.started, shipped=cycle.shipped if has_shipped else None)


def _start_place(config: Config) -> str:
    return config.place("release", "testing_started")


def scopes(cycles: Cycles, picked: str | None, *, fix_in: bool, follows: bool) -> Callable[[Cycle], scope.Scope]:
    """Which issues are each cycle's. `picked` is the milestone or version that the config names."""

    @cache
    def scope_for(cycle: Cycle) -> scope.Scope:
        if follows:
            return scope.followed(cycle, [*cycles.shipped, cycles.current], cycles.later)
        if picked:
            is_current = cycle == cycles.current
            return scope.by_version(picked if is_current else cycle.name, fix_in=fix_in, is_current=is_current)
        return scope.as_picked

    return scope_for
