"""Settles how far back to read, and which earlier releases the bugs that were read can speak for."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

from bot.config.schema import Config
from bot.cycles.cycle import Cycle, Cycles
from bot.discovery.inputs import History
from bot.discovery.workdays import LONGEST_WINDOW
from bot.models.series import RECENT_RELEASES
from bot.models.usual_pace import FEWEST_RELEASES

FARTHEST_BACK = timedelta(days=731)  # on a tracker
MOST_ISSUES = 10_000  # beyond which a tracker is not read for earlier releases
SLOW_START = timedelta(days=7)  # or a quarter of a release; a source that begins later than that lacks its bugs
QUIET_START = 4  # usual gaps between two reports, which are no late beginning either

Remarks = tuple[str, ...]


def with_first_start(cycles: Cycles, config: Config) -> tuple[Cycles, Remarks]:
    """Take the first release to have been as long as the second, where a verdict without costs needs it."""
    tested = list(filter(_was_tested, cycles.shipped))
    if config.costs.for_models() or len(tested) != FEWEST_RELEASES - 1 or cycles.shipped[0].started:
        return cycles, ()
    first, second = cycles.shipped[0], tested[0]
    assert first.shipped and second.started and second.shipped
    note = (
        f"Nothing tells when testing of {first.name} started, so it is taken to have been as long as {second.name}'s."
    )
    first = replace(first, started=first.shipped - (second.shipped - second.started))
    return replace(cycles, shipped=[first, *cycles.shipped[1:]]), (note,)


def worth_reading(
    shipped: Sequence[Cycle], day: date, config: Config, *, every_one: bool
) -> tuple[list[Cycle], Remarks]:
    """Pick the earlier releases whose bugs are to be read, and say why there are no more."""
    tested, most = list(filter(_was_tested, shipped)), config.release.earlier
    wanted = tested if every_one else tested[max(len(tested) - most, 0) :]
    longest = timedelta(days=LONGEST_WINDOW)
    reach = longest if every_one or config.source.describe().file else FARTHEST_BACK
    # Without costs there is no verdict without the last three, however long ago they began.
    needed = [] if config.costs.for_models() else wanted[-FEWEST_RELEASES:]
    kept = [each for each in wanted if each.started and day - each.started <= (longest if each in needed else reach)]
    if len(kept) < len(wanted) and reach == FARTHEST_BACK:
        return kept, (f"{_only(kept, wanted)}, as a tracker is read no more than two years back.",)
    if len(kept) < len(tested) and most == RECENT_RELEASES and not every_one:
        return kept, (f"Of the earlier releases, the last {most} are taken into account.",)
    return kept, ()


def usable(before: Sequence[Cycle], history: History, as_of: date) -> tuple[list[Cycle], Remarks, Remarks]:
    """Keep the releases that the source has in full. Warn if the reading was cut short; note if it begins too late."""
    cut, (first_report, usual_gap) = history.whole_since, history.first_report(as_of)
    whole = [cycle for cycle in before if cut is None or (cycle.started and cycle.started > cut)]
    kept = [cycle for cycle in whole if first_report and first_report <= _latest_first_report(cycle, usual_gap)]
    warning = (
        f"{_only(whole, before)}, as at most {MOST_ISSUES:,} issues are read for them. "
        f"Set earlier = {min(len(whole), RECENT_RELEASES)} under [release] to read less."
    )
    lack = f"the reports begin on {first_report}" if first_report else "there are no reports from their time"
    return (
        kept,
        (warning,) * (len(whole) < len(before)),
        (f"{_only(kept, whole)}, as {lack}.",) * (len(kept) < len(whole)),
    )


def _latest_first_report(cycle: Cycle, usual_gap: timedelta) -> date:
    """Return the day by which a source must have begun, or this release would pass for one with few bugs."""
    assert cycle.started and cycle.shipped
    length = cycle.shipped - cycle.started
    return cycle.started + max(min(max(SLOW_START, length / 4), length * 0.75), min(QUIET_START * usual_gap, length))


def _was_tested(cycle: Cycle) -> bool:
    """Tell whether a release had a day of testing of its own."""
    return cycle.started is not None and cycle.started < (cycle.shipped or date.min)


def _only(kept: Sequence[Cycle], wanted: Sequence[Cycle]) -> str:
    """Begin a sentence on how many of the earlier releases are used."""
    if len(wanted) == 1 or not kept:
        return "No earlier release is taken into account"
    return f"Only {len(kept)} of the last {len(wanted)} releases {'is' if len(kept) == 1 else 'are'} taken into account"
