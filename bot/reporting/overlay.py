"""Sets this release's pace beside that of the earlier ones, with all lined up on their ship days."""

from dataclasses import dataclass

import numpy as np

from bot.assessment.assess import Assessment
from bot.assessment.shipping import WEEK
from bot.models.series import Ints

FARTHEST = 26 * WEEK  # days before shipping


@dataclass(frozen=True, kw_only=True)
class Overlay:
    """Each figure is the bugs in the seven days up to then."""

    days_left: tuple[int, ...]  # until the ship day; they count down to 0
    own: tuple[int, ...]  # ends with the last day counted
    earlier: tuple[tuple[int, ...], ...]  # oldest first; 0 before one's testing began


def overlay_of(assessment: Assessment) -> Overlay | None:
    """Return the paces to draw, or None where less than two weeks of this release would show."""
    tally = assessment.tonight.tally
    ahead = (assessment.if_shipped.date - tally.as_of).days - 1
    first = min(len(tally.per_date) + ahead - WEEK, FARTHEST)
    if not (assessment.earlier and tally.series.total) or first - ahead < WEEK:
        return None
    days_left = np.arange(first, -1, -1)
    return Overlay(
        days_left=tuple(days_left.tolist()),
        own=_weeks_up_to(tally.per_date, days_left[days_left >= ahead] - ahead),
        earlier=tuple(_weeks_up_to(release.found[: release.shipped], days_left) for release in assessment.earlier),
    )


def _weeks_up_to(found: Ints, before_end: Ints) -> tuple[int, ...]:
    """Sum the bugs of the seven days that end so many days before the end of `found`."""
    totals, ends = np.append(0, found.cumsum()), len(found) - before_end
    return tuple((totals[np.maximum(ends, 0)] - totals[np.maximum(ends - WEEK, 0)]).tolist())
