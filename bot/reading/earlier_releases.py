"""Settles how far back to read, and which earlier releases the bugs that were read can speak for."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta, tzinfo

from bot.cycles.cycle import Cycle
from bot.discovery.from_table import DatedTable
from bot.discovery.issue_table import IssueTable
from bot.discovery.workdays import LONGEST_WINDOW, ONE_DAY, midnight
from bot.models.series import RECENT_RELEASES
from bot.models.usual_pace import FEWEST_RELEASES

FARTHEST_BACK = timedelta(days=731)  # on a tracker
MOST_ISSUES = 10_000  # beyond which a tracker is not read for earlier releases
SLOW_START = timedelta(days=7)  # or a quarter of a release; a source that begins later than that lacks its bugs
QUIET_START = 4  # usual gaps between two reports, which are no late beginning either

Kept = tuple[list[Cycle], tuple[str, ...]]  # and what to say of the others


def worth_reading(shipped: Sequence[Cycle], last_day: date, most: int | None, *, is_file: bool) -> Kept:
    """`most` is None for all of them. One with no start, or that shipped on the day it started, had no testing."""
    reach = timedelta(days=LONGEST_WINDOW) if is_file or most is None else FARTHEST_BACK
    tested = [cycle for cycle in shipped if _is_tested(cycle)]
    wanted = tested if most is None else tested[max(len(tested) - most, 0) :]
    kept = [cycle for cycle in wanted if cycle.started and last_day - cycle.started <= reach]
    if len(kept) < len(wanted) and reach == FARTHEST_BACK:
        return kept, (f"{_only(kept, wanted)}, as a tracker is read no more than two years back.",)
    if len(kept) < len(tested) and most == RECENT_RELEASES:
        return kept, (f"Of the earlier releases, the last {most} are taken into account.",)
    return kept, ()


def with_first(shipped: Sequence[Cycle]) -> Kept:
    """The first of all has no start. Where a verdict without costs needs it, it is as long as the next one."""
    tested = [cycle for cycle in shipped if _is_tested(cycle)]
    if len(tested) != FEWEST_RELEASES - 1 or shipped[0].started:
        return list(shipped), ()
    first, second = shipped[0], tested[0]
    assert first.shipped and second.started and second.shipped
    started = first.shipped - (second.shipped - second.started)
    note = (
        f"Nothing tells when testing of {first.name} started, so it is taken to have been as long as {second.name}'s."
    )
    return [replace(first, started=started), *shipped[1:]], (note,)


def read_in_full(cycles: Sequence[Cycle], whole_since: date | None) -> Kept:
    """Those that the limit on issues did not cut into. `whole_since` is itself cut."""
    kept = [cycle for cycle in cycles if whole_since is None or (cycle.started and cycle.started > whole_since)]
    if len(kept) == len(cycles):
        return kept, ()
    return kept, (
        f"{_only(kept, cycles)}, as at most {MOST_ISSUES:,} issues are read for them. "
        f"Set earlier = {min(len(kept), RECENT_RELEASES)} under [release] to read less.",
    )


def covered(cycles: Sequence[Cycle], first_report: date | None, usual_gap: timedelta) -> Kept:
    """A release from before the export or the tracker began would pass for one without bugs."""

    def is_covered(cycle: Cycle) -> bool:
        assert cycle.started and cycle.shipped
        length = cycle.shipped - cycle.started
        grace = max(min(max(SLOW_START, length / 4), length * 0.75), min(QUIET_START * usual_gap, length))
        return first_report is not None and first_report <= cycle.started + grace

    kept = list(filter(is_covered, cycles))
    if len(kept) == len(cycles):
        return kept, ()
    lack = f"the reports begin on {first_report}" if first_report else "there are no reports from their time"
    return kept, (f"{_only(kept, cycles)}, as {lack}.",)


def _is_tested(cycle: Cycle) -> bool:
    return cycle.started is not None and cycle.started < (cycle.shipped or date.min)


def _only(kept: Sequence[Cycle], wanted: Sequence[Cycle]) -> str:
    if len(wanted) == 1 or not kept:
        return "No earlier release is taken into account"
    return f"Only {len(kept)} of the last {len(wanted)} releases {'is' if len(kept) == 1 else 'are'} taken into account"


def usable(
    before: Sequence[Cycle], source: IssueTable | DatedTable, as_of: date, zone: tzinfo
) -> tuple[list[Cycle], tuple[str, ...], tuple[str, ...]]:
    """With a warning where the reading was cut short, and a note where the source begins too late."""
    first, gap, whole_since = None, timedelta(0), None
    if isinstance(source, DatedTable):
        first = source.rows[0]
    else:
        whole_since = source.listed.whole_since
        if known := int(source.created.searchsorted(midnight(as_of + ONE_DAY, zone).timestamp())):
            first = datetime.fromtimestamp(source.created[0], zone).date()
            gap = (as_of - first) / known
    kept, warnings = read_in_full(before, whole_since.astimezone(zone).date() if whole_since else None)
    kept, notes = covered(kept, first, gap)
    return kept, warnings, notes
