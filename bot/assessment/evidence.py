"""Gathers all that a verdict rests on, for one release on one day."""

from dataclasses import dataclass
from datetime import date

from bot.assessment.scope import Scope, scope_on
from bot.cycles.naming import is_called
from bot.discovery.counting import tally_on
from bot.discovery.inputs import ReleaseInputs
from bot.discovery.tally import Tally
from bot.doubts.doubt import Doubt
from bot.doubts.search import find_doubts, which_release
from bot.waivers import Waiver


@dataclass(frozen=True, kw_only=True)
class Evidence:
    tally: Tally
    scope: Scope
    doubts: tuple[Doubt, ...] = ()
    waivers: tuple[Waiver, ...] = ()  # those of this release
    rivals: tuple[tuple[Doubt, "Evidence"], ...] = ()  # other releases that may be under test, each with its question


def evidence_on(inputs: ReleaseInputs, day: date) -> Evidence:
    """Count the bugs up to a day, and find that day's waivers and doubts."""
    tally = tally_on(inputs, day)
    waivers = tuple(
        waiver
        for waiver in inputs.instructions.waivers(inputs.cycles.release_on)
        if is_called(inputs.cycle, waiver.release) and (not waiver.at or waiver.at.timestamp() < tally.timeline.moment)
    )
    return Evidence(
        tally=tally,
        scope=scope_on(inputs, day),
        doubts=find_doubts(inputs, tally, waivers),
        waivers=waivers,
        rivals=tuple(
            (which_release(inputs, rival), evidence_on(inputs.judging(rival.cycle), day))
            for rival in inputs.cycles.rivals
        ),
    )
