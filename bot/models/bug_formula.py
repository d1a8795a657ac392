"""Estimates unknown bugs from how far the team's finds and outsiders' finds overlap (Hintjens and Svalgaard)."""

import math
import sys
from bisect import bisect_left

from bot.models.costs import Costs
from bot.models.protocol import Estimate, Model, ModelSettings, Reason, Result, Skipped
from bot.models.series import BugSeries, Overlap

LIKELIHOOD_DROP = 2.7055 / 2  # half the 90% point of chi-squared with one degree of freedom
FARTHEST = 100  # times the estimated total; even with one shared bug the interval ends at about 10


def assess(series: BugSeries, costs: Costs, settings: ModelSettings) -> Result:
    """Estimate the bugs that neither the team nor outsiders have found. It gives no verdict."""
    overlap = series.overlap
    if overlap is None:
        raise Skipped(
            "It needs to know who found each bug: set team, or team_labels and outside_labels, "
            "or the counts known, reported and shared, under [bug_formula]."
        )
    team_only, outside_only = overlap.known - overlap.shared, overlap.reported - overlap.shared
    estimate = None
    if overlap.shared:
        # U = (R/S - 1)B + S - R, factored.
        estimate = Estimate(team_only * outside_only / overlap.shared, *_interval(overlap))
    return Result(
        reason=Reason.ESTIMATE_ONLY,
        bugs_left=estimate,
        details={
            "known": overlap.known,
            "reported": overlap.reported,
            "shared": overlap.shared,
            "unknown": estimate.mean if estimate else None,
            "low": estimate.low if estimate else None,
            "high": estimate.high if estimate else None,
            "chapman": team_only * outside_only / (overlap.shared + 1) if overlap.known and overlap.reported else None,
        },
    )


def _interval(overlap: Overlap) -> tuple[float, float]:
    """Return the 90% likelihood interval for the unknown bugs, taking the overlap as hypergeometric."""
    seen = overlap.known + overlap.reported - overlap.shared

    def log_likelihood(unknown: int) -> float:
        total = seen + unknown + 1
        drawn = math.lgamma(total - overlap.known) + math.lgamma(total - overlap.reported)
        return drawn - math.lgamma(unknown + 1) - math.lgamma(total)

    best = overlap.known * overlap.reported // overlap.shared - seen
    least = log_likelihood(best) - LIKELIHOOD_DROP
    low = bisect_left(range(best), True, key=lambda unknown: log_likelihood(unknown) >= least)
    above = range(best, min(FARTHEST * (best + seen), sys.maxsize))
    return float(low), float(best + bisect_left(above, True, key=lambda unknown: log_likelihood(unknown) < least))


MODEL = Model(name="bug_formula", title="Bug formula", settings=ModelSettings, assess=assess)
