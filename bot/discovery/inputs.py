"""All that was read for a release, from which the tally up to any of its days follows."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, tzinfo
from functools import cached_property

from bot.classification.classifier import Classifier
from bot.config.schema import BugFormula
from bot.cycles.cycle import Cycle
from bot.discovery.backlog import Backlog
from bot.discovery.bugs import Sorter
from bot.discovery.from_issues import tally_from_issues
from bot.discovery.from_table import DatedTable, tally_from_table
from bot.discovery.issue_table import IssueTable
from bot.discovery.overlap import count_overlap
from bot.discovery.scope import Scope, as_picked
from bot.discovery.shipped import ShippedRelease, carried
from bot.discovery.side_inputs import SideInputs
from bot.discovery.tally import Tally
from bot.discovery.timeline import Timeline
from bot.discovery.workdays import ONE_DAY, WorkingDays
from bot.models.series import RECENT_RELEASES, BugSeries

CONFIRMATION_STANDS = 7 * ONE_DAY

_NO_SEVERITIES = (
    "No bug has a known severity, so costs.by_severity has no effect. "
    "Name the tracker's labels or priorities under [severity]; a count table has none."
)


def still_stands(confirmed: date | None, day: date) -> bool:
    """Whether `release.quiet_confirmed` speaks for this day."""
    return confirmed is not None and day <= confirmed + CONFIRMATION_STANDS


@dataclass(frozen=True, kw_only=True)
class Window:
    """The days that the source speaks for."""

    started: date
    as_of: date
    live: bool = False  # no day was asked for, so a blocker filed since `as_of` counts as well
    outdated: bool = False  # the file ends before the day asked for, so `as_of` is where it ends
    newest: date | None = None  # of a file's rows
    today: date | None = None
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def warn(self, warning: str) -> "Window":
        return replace(self, warnings=(*self.warnings, warning))

    def cut(self, file_ends: str, day: date) -> "Window":
        return replace(self, as_of=day, outdated=True).warn(f"{file_ends} {day}, so this verdict is for that day.")


@dataclass(frozen=True, kw_only=True)
class ReleaseInputs:
    source: IssueTable | DatedTable
    window: Window
    cycle: Cycle
    zone: tzinfo
    workdays: WorkingDays
    rules_for: Callable[[Cycle], Classifier]
    scope_for: Callable[[Cycle], Scope] = lambda cycle: as_picked
    before: Sequence[Cycle] = ()  # those that shipped and whose bugs were read, oldest first
    unread: Sequence[Cycle] = ()  # the others that shipped
    recalled: int = RECENT_RELEASES  # how many of them inform a verdict
    follows: bool = False
    quiet_confirmed: date | None = None
    version_key: str | None = None  # of [source], if it picks this release's issues
    finders: BugFormula = field(default_factory=BugFormula)
    prices_severities: bool = False
    phases: Sequence[date] = ()
    side: SideInputs = field(default_factory=SideInputs)

    @property
    def last_day(self) -> date:
        """The last day of testing that is counted."""
        return self.cycle.shipped - ONE_DAY if self.cycle.shipped else self.window.as_of

    @cached_property
    def rules(self) -> Classifier:
        return self.rules_for(self.cycle)

    @cached_property
    def sorter(self) -> Sorter | None:
        return self._sorter_of(self.cycle)

    @cached_property
    def _sorters(self) -> dict[Scope, Sorter]:
        return {}

    def is_live(self, day: date) -> bool:
        return self.window.live and day == self.window.as_of

    def timeline(self, as_of: date) -> Timeline:
        return Timeline(self.window.started, as_of, self.zone, self.workdays)

    def tally(self, as_of: date | None = None) -> Tally:
        day = as_of or self.last_day
        if isinstance(self.source, DatedTable):
            tally = tally_from_table(self.source, self.timeline(day))
        else:
            assert self.sorter
            tally = tally_from_issues(self.sorter, self.timeline(day), self.phases, live=self.is_live(day))
        warnings = self.window.warnings + tally.warnings
        if self.prices_severities and tally.series.total and not tally.series.by_class:
            warnings += (_NO_SEVERITIES,)
        tally = self.side.added_to(replace(tally, warnings=warnings), self.workdays)
        series = replace(
            tally.series,
            overlap=count_overlap(tally.bugs, self.finders),
            confirmed=self._confirmed(tally.series, tally.days, day),
            earlier=tuple(release.series() for release in self.earlier(day)),
            periods_per_week=len(self.workdays.weekdays),
        )
        return replace(tally, series=series, notes=self.window.notes + tally.notes)

    def earlier(self, as_of: date) -> list[ShippedRelease]:
        """The last few releases before this one, as they stood on that day. Oldest first."""
        cycles = [cycle for cycle in self.before if cycle.shipped and cycle.shipped <= as_of]
        return [self.shipped(cycle, as_of) for cycle in cycles[max(len(cycles) - self.recalled, 0) :]]

    def shipped(self, cycle: Cycle, as_of: date) -> ShippedRelease:
        assert cycle.started and cycle.shipped
        line, backlog = Timeline(cycle.started, as_of, self.zone, self.workdays), None
        if isinstance(self.source, DatedTable):
            found = self.source.per_date(line)
        else:
            sorter = self._sorter_of(cycle)
            assert sorter
            issues = sorter.sort(line.start, line.end)
            found = line.per_date(issues.bugs.came)
            backlog = Backlog(carried(issues), line) if self.source.listed.knows_open else None
        return ShippedRelease(cycle, line, found, (cycle.shipped - cycle.started).days, backlog)

    def previous(self) -> "ReleaseInputs | None":
        """The same for the release that shipped last."""
        if not self.before:
            return None
        *before, cycle = self.before
        assert cycle.started
        window = Window(started=cycle.started, as_of=self.window.as_of, outdated=self.window.outdated)
        previous = replace(self, cycle=cycle, window=window, before=before, side=replace(self.side, planned=()))
        previous._sorters.update(self._sorters)
        return previous

    def _sorter_of(self, cycle: Cycle) -> Sorter | None:
        """Releases that only their dates tell apart share one."""
        if isinstance(self.source, DatedTable):
            return None
        if (scope := self.scope_for(cycle)) not in self._sorters:
            self._sorters[scope] = Sorter(self.source, self.rules, scope)
        return self._sorters[scope].under(self.rules) if cycle == self.cycle else self._sorters[scope]

    def _confirmed(self, series: BugSeries, days: Sequence[date], as_of: date) -> int:
        """Recorded effort says for itself on which days testing went on."""
        until = self.quiet_confirmed
        if series.effort is not None or still_stands(until, as_of):
            return series.periods
        return bisect_right(days, until) if until else 0
