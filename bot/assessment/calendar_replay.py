"""Replays a whole calendar: what each release would have been told, and what followed."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date

from bot.assessment.assess import assess_briefly
from bot.assessment.decision import decide_on
from bot.assessment.shipping import AfterRelease
from bot.cycles.cycle import Cycle
from bot.discovery.inputs import ReleaseInputs
from bot.models.protocol import Verdict


@dataclass(frozen=True, kw_only=True)
class ReleaseReplay:
    cycle: Cycle
    reason: str | None = None  # why it was not replayed
    found: int | None = None  # in testing
    first_ship: date | None = None  # the last day that the first "ship" counted
    held_by: tuple[str, ...] = ()  # on its eve, by kind
    after: AfterRelease | None = None  # None until it ships


def replay_calendar(
    inputs: ReleaseInputs, progress: Callable[[int], None] = lambda count: None
) -> tuple[ReleaseReplay, ...]:
    """Replay each release up to the one under test, and return them oldest first."""
    unread = [cycle for cycle in inputs.cycles.shipped if cycle not in inputs.before]
    replays = [ReleaseReplay(cycle=cycle, reason=_why_not_replayed(cycle)) for cycle in unread]
    each: ReleaseInputs | None = inputs
    while each:
        replays.append(_replay(each))
        each = each.previous()
        progress(len(replays) - len(unread))
    return tuple(sorted(replays, key=lambda replay: (replay.cycle.shipped or date.max, replay.reason is not None)))


def _replay(inputs: ReleaseInputs) -> ReleaseReplay:
    """Find the first night on which a release was told "ship", and what it was told on its eve."""
    eve = assess_briefly(inputs)
    # With too few earlier releases on its eve, it had too few all along.
    judged = eve.tonight.tally.timeline.dates if eve.tonight.deciding.result or "testing" not in inputs.required else []
    return ReleaseReplay(
        cycle=inputs.cycle,
        found=eve.tonight.tally.series.total,
        first_ship=next((day for day in judged if decide_on(inputs, day).verdict == Verdict.SHIP), None),
        held_by=tuple(doubt.kind for doubt in eve.tonight.held_by),
        after=eve.after_release,
    )


def _why_not_replayed(cycle: Cycle) -> str:
    if cycle.started is None:
        return "Nothing tells when its testing started."
    if cycle.shipped and cycle.shipped <= cycle.started:
        return "It had no day of testing of its own."
    return "Its bugs were not read."
