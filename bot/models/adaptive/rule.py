"""Says "ship" from the night the rate is surely below break-even, for as long as it is still expected to be.

Replaying every night gives the verdict its memory, so nothing is stored and it does not flip at the threshold.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import gammaincinv

from bot.models.adaptive import future, guards
from bot.models.adaptive.periods import Tested
from bot.models.adaptive.precedent import Precedent, rate_of_each_night
from bot.models.adaptive.rates import Rates
from bot.models.adaptive.settings import Settings
from bot.models.adaptive.tuning import Tuning
from bot.models.costs import Costs, Prices
from bot.models.series import BugSeries, Flags, Floats, from_start_to_end, periods_since

CLEAR_DECLINE, FADED_DECLINE = 2.3, 1.3  # standard deviations
KEPT_RISK = 2  # a guarantee, once met, stands until its risk has grown by this factor


@dataclass(frozen=True, kw_only=True)
class RuleState:
    """What the stopping rule checked, with an entry for each tested period."""

    met: Flags
    rate: Floats
    rate_variance: Floats
    limit: float  # the break-even rate, or the fewest bugs left that break the guarantee
    bound: Floats  # on the same scale; it must fall to the limit
    enough_bugs: Flags
    enough_days: Flags
    declining: Flags
    silence: Flags
    untested: Floats
    surge: guards.Surge | None  # tonight's, if its pace is above the limit


def replay_rule(
    series: BugSeries,
    tested: Tested,
    rates: Rates,
    costs: Costs,
    settings: Settings,
    tuning: Tuning,
    earlier: Precedent | None = None,
) -> RuleState:
    """Apply the stopping rule and its guards to every night so far."""
    long_quiet = guards.long_quiet(tested)
    enough_bugs = np.logical_or.accumulate(long_quiet) | (tested.found.cumsum() >= settings.min_bugs)
    declining = long_quiet | from_start_to_end(rates.decline > CLEAR_DECLINE, rates.decline < FADED_DECLINE)
    silence = guards.sudden_silence(tested, rates)
    untested = guards.untested_code(series, tested, settings.new_code_lines)

    enough_days = np.arange(1, len(silence) + 1) >= settings.min_days
    mean, variance = rate_of_each_night(rates, earlier)
    expected = replace(rates, mean=mean, variance=variance)
    surge = guards.surge_pace(tested, expected)
    if earlier:
        declining |= earlier.followed
        silence &= ~earlier.usual_quiet
        # The earlier releases make up for what this one lacks, but not for a least amount that the team has set.
        enough_bugs |= earlier.followed & ("min_bugs" not in settings.model_fields_set)
        enough_days |= earlier.followed & ("min_days" not in settings.model_fields_set)

    may_start = enough_bugs & enough_days & (periods_since(silence) > guards.RECOVERY)
    if isinstance(costs, Prices):
        limit = min(max(costs.break_even(series) * tested.unit, 1e-100), 1e100)
        bound, lenient = _rate_bound(mean, variance, settings.confidence), np.maximum(mean, surge)
    else:
        limit = costs.bugs + 1
        left, spread, bounded = future.bugs_left(rates, tuning)
        kept = max(1 - KEPT_RISK * (1 - costs.confidence), costs.confidence / 2)
        bound, lenient = (future.count_bound(left, spread, chance) + 0.5 for chance in (costs.confidence, kept))
        bound, lenient = np.maximum(bound, 1e-9), np.maximum(lenient, surge * guards.SETTLING)
        may_start &= declining & bounded
    starts, ends = may_start & (bound <= limit), (lenient > limit) | (untested > 0)
    return RuleState(
        met=from_start_to_end(starts, ends),
        rate=mean,
        rate_variance=variance,
        limit=limit,
        bound=bound,
        enough_bugs=enough_bugs,
        enough_days=enough_days,
        declining=declining,
        silence=silence,
        untested=untested,
        surge=guards.surge_tonight(tested, expected) if isinstance(costs, Prices) and surge[-1] > limit else None,
    )


def _rate_bound(mean: Floats, variance: Floats, confidence: float) -> Floats:
    """Return the rate that the true one is below with this confidence, under a gamma posterior."""
    scale = variance / mean
    bound: Floats = gammaincinv(mean / scale, confidence) * scale
    return bound
