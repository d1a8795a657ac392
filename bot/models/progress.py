"""Says whether a release that is still far from its end is on track, from the same point in earlier releases."""

from dataclasses import dataclass
from enum import StrEnum, auto
from statistics import median

from bot.models.series import BugSeries
from bot.models.usual_pace import FEWEST_RELEASES, clearly_above, hardly_any_reports

MOST_BUGS = 1.5  # times the usual bugs by this point
FEWEST_EXPECTED = 10  # usual bugs by this point, below which a quiet start says nothing


class ProgressReason(StrEnum):
    AS_USUAL = auto()
    MORE_BUGS = auto()
    HARDLY_ANY_BUGS = auto()  # so the release may not be under test at all


@dataclass(frozen=True, kw_only=True)
class Progress:
    """A release's bugs so far, beside those of the earlier releases at the same age."""

    reason: ProgressReason
    periods: int  # of this release so far
    found: int  # in those periods
    usual: float  # the median of the earlier releases in as many periods
    releases: int  # the earlier ones compared with

    @property
    def at_risk(self) -> bool:
        return self.reason is not ProgressReason.AS_USUAL


def progress_of(series: BugSeries) -> Progress | None:
    """Compare the bugs so far with those of the earlier releases at the same age. None with fewer than three.

    An earlier release that shipped at a younger age counts as if its mean pace had gone on.
    """
    before = series.earlier_testing
    if len(before) < FEWEST_RELEASES:
        return None
    usual = median(float(found[: max(series.periods, 1)].mean()) for found in before) * series.periods
    reason = ProgressReason.AS_USUAL
    if clearly_above(series.total, usual, MOST_BUGS):
        reason = ProgressReason.MORE_BUGS
    elif usual >= FEWEST_EXPECTED and hardly_any_reports(series, usual):
        reason = ProgressReason.HARDLY_ANY_BUGS
    return Progress(reason=reason, periods=series.periods, found=series.total, usual=usual, releases=len(before))
