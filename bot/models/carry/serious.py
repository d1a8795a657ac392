"""Estimates how many of the escapes will be critical or worse."""

import math

import numpy as np

from bot.models.carry.escapes import EarlierEscapes
from bot.models.carry.forecast import Z90
from bot.models.carry.tuning import SERIOUS_ESCAPES, SeriousTuning
from bot.models.protocol import Estimate
from bot.models.series import BugSeries


def serious_among(
    escapes: Estimate, series: BugSeries, records: EarlierEscapes | None, tuning: SeriousTuning = SERIOUS_ESCAPES
) -> Estimate | None:
    """Take the share of `escapes` that was serious after earlier releases and in this one. None without severities."""
    serious, bugs = (0.0, 0.0) if series.serious is None else (series.serious, series.total)
    serious, bugs, usual = tuning.own_weight * serious, tuning.own_weight * bugs, None
    if records and (rated := ~np.isnan(records.serious)).any():
        weights = records.weights[rated]
        serious, bugs = (
            serious + float(weights @ records.serious[rated]),
            bugs + float(weights @ records.escapes[rated]),
        )
        usual = np.average(np.log1p(records.serious[rated]), weights=weights)
    elif series.serious is None:
        return None

    centre = math.log1p(escapes.mean * (serious + 0.01) / (bugs + 0.1))
    if usual is not None:
        centre += tuning.usual_weight * (usual - centre)
    centre = min(centre, math.log1p(escapes.mean))
    # The range is that of all escapes, widened by the luck of a small count and by how little the share rests on.
    reach = math.log1p(escapes.high) - math.log1p(escapes.mean)
    reach = math.hypot(reach, Z90 * math.sqrt(0.5 / math.exp(centre) + 0.25 / (serious + 1)))
    best, low, high = (math.expm1(centre + step) for step in (0, -reach, reach))
    return Estimate.of_count(min(best, escapes.mean), min(low, escapes.low), min(high, escapes.high))
