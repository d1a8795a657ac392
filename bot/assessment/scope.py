"""Says whether a release is far enough along to be judged."""

import math
from dataclasses import dataclass
from datetime import date
from enum import StrEnum, auto
from statistics import median

from bot.discovery.inputs import ReleaseInputs
from bot.discovery.workdays import ONE_DAY
from bot.models.series import RECENT_RELEASES

LAST_PART = 0.25  # of a release's length
LAST_DAYS = 7


class Stage(StrEnum):
    NAMED = auto()  # by --release
    CANDIDATE_OUT = auto()
    OWN_START = auto()  # the config, the calendar or the tracker says when its testing started
    NEAR_ITS_END = auto()  # or past it
    EARLY = auto()
    LENGTH_UNKNOWN = auto()  # it has no planned day, and no earlier release shows the usual length
    SHIPPED = auto()  # and yet a gate asks whether it can ship now


@dataclass(frozen=True, kw_only=True)
class Scope:
    stage: Stage
    ends: date | None = None  # the planned day, or else the one that the usual length gives
    is_planned: bool = False
    judged_from: date | None = None  # the first day of its last quarter or last week


def scope_on(inputs: ReleaseInputs, day: date) -> Scope:
    """Say how far along the release is on a day."""
    cycle, started = inputs.cycle, inputs.started
    planned = cycle.planned or cycle.overdue or cycle.shipped
    ends = min(planned, cycle.shipped or planned) if planned else _usual_end(inputs)
    judged_from = ends - max(math.floor((ends - started).days * LAST_PART), LAST_DAYS) * ONE_DAY if ends else None
    signs = {
        Stage.SHIPPED: cycle.shipped and day == inputs.window.live_day,
        Stage.NAMED: cycle.is_named,
        Stage.CANDIDATE_OUT: cycle.candidate,
        Stage.OWN_START: cycle.has_own_start,
        Stage.NEAR_ITS_END: judged_from and day >= judged_from,
        Stage.EARLY: judged_from,
    }
    stage = next((stage for stage, holds in signs.items() if holds), Stage.LENGTH_UNKNOWN)
    return Scope(stage=stage, ends=ends, is_planned=planned is not None, judged_from=judged_from)


def _usual_end(inputs: ReleaseInputs) -> date | None:
    """Return the day on which the release would end, were it as long as the last few."""
    spans = ((cycle.started, cycle.shipped) for cycle in inputs.cycles.shipped)
    lengths = [(end - start).days for start, end in spans if start and end and start < end]
    return inputs.started + round(median(lengths[-RECENT_RELEASES:])) * ONE_DAY if lengths else None
