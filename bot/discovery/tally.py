"""A release's testing up to one day: what the models see, and what the report says of how it was counted."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from bot.discovery.backlog import Backlog, Week
from bot.discovery.bugs import Bug, Bugs
from bot.discovery.release_issues import LeftOut
from bot.discovery.serious_bugs import SeriousBugs
from bot.discovery.shipped import ShippedRelease
from bot.discovery.timeline import Timeline
from bot.models.series import BugSeries, Flags, Ints

COMPONENT_WEEKS = 8  # as far back as anything looks at a component's pace


@dataclass(frozen=True, kw_only=True)
class ComponentCounts:
    found: int
    open: int
    lately: Ints = field(compare=False)  # bugs in each period of the last COMPONENT_WEEKS


@dataclass(frozen=True, kw_only=True)
class Tally:
    timeline: Timeline = field(compare=False)
    days: tuple[date, ...]  # the working day of each period
    series: BugSeries
    per_date: Ints = field(compare=False)  # the bugs found on each day, days off too
    found_since: int = 0  # bugs after the last day counted, if they are judged as they are now
    earlier: tuple[ShippedRelease, ...] = ()  # the last few releases as they stood on this day, oldest first
    serious: SeriousBugs | None = field(default=None, compare=False)  # None for a count table, which knows no issues
    backlog: Backlog | None = field(default=None, compare=False)  # None where the source does not say what is open
    missing_rows: Flags | None = field(default=None, compare=False)  # periods left out of a table that lists its zeros
    components: Mapping[str, ComponentCounts] = field(default_factory=dict)
    can_block: bool = False  # whether anything in the source could have been an open blocker
    left_out: Mapping[LeftOut, int] = field(default_factory=dict)
    labels_seen: Mapping[str, int] = field(default_factory=dict)  # and issue types; commonest first
    weeks: tuple[Week, ...] = ()
    url: str | None = None
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()  # on how it was counted; nothing to act on

    @property
    def started(self) -> date:
        return self.timeline.started

    @property
    def as_of(self) -> date:
        return self.timeline.as_of

    @property
    def bugs(self) -> Bugs | None:
        """The bugs that testing found. None for a count table."""
        return self.serious.selection.finds if self.serious else None

    @property
    def blockers(self) -> tuple[Bug, ...]:
        """The open blockers of any age, oldest first, before any waiver."""
        return self.serious.blockers if self.serious else ()

    @property
    def reports(self) -> int:
        """The reports of this release's bugs, with duplicates and those that turned out to be no bug."""
        return self.series.total + sum(self.left_out.get(why, 0) for why in (LeftOut.DUPLICATE, LeftOut.NO_BUG))
