"""Says, without costs, whether this release is as ready as the team's releases usually are.

The escapes to expect decide, and the pace of the latest reports is an alarm. This is a comparison, and no optimum.
"""

import math
from dataclasses import asdict, dataclass, replace
from statistics import median

import numpy as np

from bot.models import adaptive, carry
from bot.models.carry.escapes import earlier_escapes
from bot.models.costs import Costs
from bot.models.protocol import Estimate, Model, Reason, Result, Skipped
from bot.models.series import BugSeries
from bot.models.timing import silence

FEWEST_RELEASES = 3
PACE_WEEKS = 2
# `benchmarks.eves` chooses these two again with projects left out.
MOST_ESCAPES = 1.3  # times the usual escapes
MOST_PACE = 1.3  # times the highest pace at which an earlier release shipped
BEYOND_CHANCE = 1.3  # standard deviations, so that 3 bugs are not "clearly above" 2
FAIR_PART = 0.6  # of the usual length of testing
ENOUGH_WEEKS = 3
HARDLY_ANY = 0.1  # of the usual bugs; a whole release below it may not be under test at all


@dataclass(frozen=True, kw_only=True)
class PaceComparison:
    """This release's pace, in bugs a period, and its length of testing, beside those of the earlier releases."""

    releases: int  # the earlier ones compared with
    window: int  # the periods that `recent` covers
    recent: float
    usual: float  # the median over those releases, in the two weeks before each shipped
    ratio: float | None  # None where the usual pace is 0
    clearly_above: bool  # so far above that it holds the release
    usual_length: float  # the median periods of testing
    tested: int
    needed: int


def compare(series: BugSeries) -> PaceComparison | None:
    """Compare the last two weeks with the two before each earlier release. None with under three that shipped."""
    before = series.earlier_testing
    if len(before) < FEWEST_RELEASES:
        return None
    weeks = PACE_WEEKS * series.periods_per_week
    paces = [float(found[-weeks:].mean()) for found in before]
    usual, usual_length = median(paces), float(median(len(found) for found in before))
    window, worth = _recent_testing(series, weeks)
    bugs = int(series.found[series.periods - window :].sum())
    recent = bugs / worth if worth else 0.0
    # The pace is held to the median where the escapes cannot decide: none are on record, or less effort lowers them.
    pace_alone = window > min(weeks, series.periods) or earlier_escapes(series.latest_earlier) is None
    return PaceComparison(
        releases=len(before),
        window=window,
        recent=recent,
        usual=usual,
        ratio=recent / usual if usual else None,
        clearly_above=clearly_above(bugs, (usual if pace_alone else max(paces)) * worth, MOST_PACE),
        usual_length=usual_length,
        tested=int(np.count_nonzero(series.exposure)),
        needed=min(math.ceil(FAIR_PART * usual_length), ENOUGH_WEEKS * series.periods_per_week),
    )


def assess(series: BugSeries, costs: Costs | None, settings: adaptive.Settings) -> Result:
    """Say "ship" unless shipping now is expected to let clearly more bugs escape than usual, or an alarm is raised."""
    pace = compare(series)
    if pace is None:
        raise Skipped(
            f"It needs {FEWEST_RELEASES} earlier releases that shipped. Set follow or calendar under [release]."
        )
    expected, objection = adaptive.without_costs(series, settings)
    assert expected.forecast
    escapes, surge = carry.forecast_escapes(series, expected.forecast), expected.details["surge"]
    if surge and not clearly_above(surge["bugs"], pace.usual * surge["periods"], MOST_PACE):
        surge = None  # reports are only back at their usual pace, after a lull
    reason = _objection(series, pace, escapes, bool(surge)) or objection or Reason.AS_READY_AS_USUAL
    return replace(
        expected,
        reason=reason,
        needed=1 if reason is Reason.TOO_FEW_BUGS else None,
        periods_left=Estimate(0.0, 0.0, 0.0) if reason is Reason.AS_READY_AS_USUAL else None,
        details=asdict(pace) | {"escapes": asdict(escapes), "surge": surge},
    )


def clearly_above(bugs: int, usual: float, factor: float) -> bool:
    """Return whether `bugs` is over `factor` times the usual number, and further above it than chance explains."""
    return bugs > max(factor * usual, usual + BEYOND_CHANCE * math.sqrt(max(usual, 1)))


def hardly_any_reports(series: BugSeries, usual: float) -> bool:
    """Return whether the release has so few of the `usual` bugs that it may not be under test at all."""
    return series.total < HARDLY_ANY * usual * silence.unconfirmed(series, series.periods) / series.periods


def _recent_testing(series: BugSeries, periods: int) -> tuple[int, float]:
    """Count the last periods that hold so many periods of the mean effort, and return how many they are worth.

    Less effort finds fewer bugs, which must not pass for a low pace.
    """
    least = min(periods, series.periods)
    if not series.exposure.any():
        return least, least
    worth = series.exposure[::-1].cumsum() / series.exposure.mean()
    window = max(int(np.searchsorted(worth, least - 1e-6)) + 1, least)
    return window, min(window, float(worth[window - 1]))


def _objection(series: BugSeries, pace: PaceComparison, escapes: carry.Escapes, surging: bool) -> Reason | None:
    """Return the first way in which this release falls short of the earlier ones, or None."""
    if not series.total:
        return Reason.TOO_FEW_BUGS
    if series.judge_length and pace.tested < pace.needed:
        return Reason.SHORT_OF_USUAL_TESTING
    if pace.clearly_above:
        return Reason.ABOVE_USUAL_PACE
    if escapes.usual is not None and escapes.total.mean + 1 > MOST_ESCAPES * (escapes.usual + 1):
        return Reason.ABOVE_USUAL_ESCAPES
    if surging:
        return Reason.SURGE
    by_now = median(int(found[: series.periods].sum()) for found in series.earlier_testing)
    return Reason.SUDDEN_SILENCE if hardly_any_reports(series, max(pace.usual * series.periods, by_now)) else None


MODEL = Model(name="usual_pace", title="Usual pace", settings=adaptive.Settings, assess=assess)
