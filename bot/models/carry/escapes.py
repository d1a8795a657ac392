"""Estimates the bugs reported after a ship day, from the release's forecast and what followed earlier releases.

Users find other bugs than testers do, so the forecast alone is a poor guide. Three guesses are averaged as logs:
the forecast, as many as after earlier releases, and as many for each bug of the last weeks before shipping.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bot.models.carry.bug_history import ESCAPE_DAYS
from bot.models.carry.forecast import Z90, Forecast, between, bounded, untested_share
from bot.models.carry.tuning import ESCAPES, EscapeTuning
from bot.models.protocol import Estimate
from bot.models.series import RECENT_RELEASES, EarlierSeries, Floats, Ints

USUAL_SPREAD = 0.7  # of the log of the escapes, from one release of a team to the next
USUAL_RELEASES = 2  # how many releases' worth of that steadies a team's own record
WIDEST_SPREAD = 0.8  # real forecasts are off by about this much with no earlier release to go by
UNLIKE_QUIETER, UNLIKE_BUSIER = 0.25, 1.0  # variance gained for each squared log by which the pace differs
YOUNG = 6.0  # the variance of the log of a forecast, where all of the testing is still to come
FEW_BUGS = 10  # before a ship day; a ratio to so many has half the weight
FADES = np.linspace(-0.01, 0.06, 29) + 1e-6  # by how much reports may fall each day after a release
USUAL_FADE, FADE_SPREAD = 0.01, 0.01
BURST = 3  # bugs that count as one piece of evidence


@dataclass(frozen=True, kw_only=True)
class EarlierEscapes:
    """The earlier releases' escapes, one entry for each. Days of the 90 that are still to come are filled in."""

    escapes: Floats
    serious: Floats  # NaN for a release without severities
    paces: Floats  # the bugs of the last weeks before shipping
    weights: Floats  # greater for a later release, and for one whose 90 days are over
    arrived: Floats  # the share of a release's escapes that has come after 0, 1, ... 90 days


@dataclass(frozen=True)
class Guess:
    """One estimate of the escapes, on a log scale."""

    log: float  # of the escapes plus one
    variance: float


def escapes_in(
    found: Ints,
    earlier: Sequence[EarlierSeries],
    ahead: int,
    forecast: Forecast,
    within: int = ESCAPE_DAYS,
    tuning: EscapeTuning = ESCAPES,
) -> Estimate:
    """Estimate the bugs reported in the first `within` days after a ship day that is `ahead` days off."""
    within = min(within, ESCAPE_DAYS)
    if within <= 0:
        return Estimate(0.0, 0.0, 0.0)
    thin = BURST / (float(found.sum()) + 0.3)  # the variance that comes of having seen few bugs
    earlier = earlier[-RECENT_RELEASES:]
    young = YOUNG * untested_share(len(found), ahead, (each.shipped for each in earlier)) ** 2

    # The further a forecast reaches beyond the past that it rests on, the less it says.
    stretch = 1 + ESCAPE_DAYS / max(len(found), 1)
    own = Guess(math.log1p(between(forecast, ahead, ahead + within)), tuning.own_spread**2 * stretch + thin + young)
    seen = float(found[max(len(found) + ahead - tuning.lead_up, 0) :].sum())
    pace = Guess(math.log1p(seen + between(forecast, ahead - tuning.lead_up, ahead)), thin + young)
    records = earlier_escapes(earlier, tuning)
    guesses = [own, *(_from_earlier(records, pace, within) if records else ())]

    logs, variances = np.array([(guess.log, guess.variance) for guess in guesses]).T
    joint = 1 / float((1 / variances).sum())
    weights = joint / variances
    centre = float(weights @ logs)
    spread = min(tuning.widening * joint, WIDEST_SPREAD**2 + min(thin, 1))
    # Beyond that: how far the guesses lie apart, the testing still to come, and the luck of a small count.
    disagreement = float(weights @ (logs - centre) ** 2)
    unseen = ahead / (len(found) + ahead + 1)
    by_chance = 1 / (math.exp(centre) + 1)
    reach = Z90 * math.sqrt(spread + (disagreement + unseen**2 + by_chance) / 2)
    best, low, high = (math.expm1(centre + step) for step in (0, -reach, reach))
    # Logs leave little room for nothing at all, which is likely enough where the forecast is a few bugs and may be 0.
    to_come = bounded(forecast, ahead + within)
    room = min(to_come.mean - to_come.low, FEW_BUGS)
    return Estimate.of_count(best, min(low, best - weights[0] * room), high)


def earlier_escapes(earlier: Sequence[EarlierSeries], tuning: EscapeTuning = ESCAPES) -> EarlierEscapes | None:
    """Sum up the escapes of the earlier releases. None if no release has a day on record since it shipped."""
    # A release without a single bug more likely went unrecorded than flawless.
    known = [each for each in earlier if each.shipped is not None and each.shipped < len(each.found)]
    known = [each for each in known if each.before_shipping.any() or _after(each).any()]
    if not known:
        return None
    arrived = _arrival_curve([_after(each) for each in known])
    seen = arrived[[len(_after(each)) for each in known]]
    serious = [np.nan if each.serious is None else each.serious[each.shipped :][:ESCAPE_DAYS].sum() for each in known]
    return EarlierEscapes(
        escapes=np.array([_after(each).sum() for each in known]) / seen,
        serious=np.array(serious) / seen,
        paces=np.array([each.before_shipping[-tuning.lead_up :].sum() for each in known]),
        weights=seen * tuning.recency ** np.arange(len(known))[::-1],
        arrived=arrived,
    )


def _after(release: EarlierSeries) -> Ints:
    """Return the bugs of each of the 90 days after the release shipped, as far as they have passed."""
    return release.found[release.shipped :][:ESCAPE_DAYS]


def _from_earlier(records: EarlierEscapes, pace: Guess, within: int) -> list[Guess]:
    """Guess the escapes in two ways: as many as usual, and as many as usual for each bug before shipping."""
    escapes, paces, weights, arrived = records.escapes, records.paces, records.weights, records.arrived
    level = _average(np.log1p(escapes), weights)
    ratio = _average(np.log1p(escapes) - np.log1p(paces), weights * (paces + 0.01) / (paces + FEW_BUGS))
    scaled = max(ratio.log + pace.log, 0)
    # The less this release is like the earlier ones, the less they say of it, above all where they would reassure.
    unlike = max((level.log - scaled) ** 2 - pace.variance, 0) * (
        UNLIKE_BUSIER if scaled > level.log else UNLIKE_QUIETER
    )
    guesses = [Guess(level.log, level.variance + unlike), Guess(scaled, ratio.variance + pace.variance + unlike / 5)]
    return [Guess(math.log1p(math.expm1(guess.log) * arrived[within]), guess.variance) for guess in guesses]


def _arrival_curve(afters: Sequence[Ints]) -> Floats:
    """Estimate the share of a release's escapes that has come after 0, 1, ... 90 days, from the earlier ones."""
    curves = np.expm1(-FADES[:, None] * np.arange(ESCAPE_DAYS + 1))
    curves /= curves[:, -1:]
    daily = np.log(np.diff(curves))
    fit = sum(daily[:, : len(after)] @ after - after.sum() * np.log(curves[:, len(after)]) for after in afters)
    score = fit / BURST - ((FADES - USUAL_FADE) / FADE_SPREAD) ** 2 / 2
    chances = np.exp(score - score.max())
    arrived: Floats = chances @ curves / chances.sum()
    return arrived


def _average(logs: Floats, weights: Floats) -> Guess:
    """Predict the next value of a short record by its weighted mean. A steady record gives a smaller variance."""
    worth = float(weights.sum())
    mean = float(weights @ logs) / worth
    freedom = worth - float(weights @ weights) / worth
    variance = (USUAL_RELEASES * USUAL_SPREAD**2 + float(weights @ (logs - mean) ** 2)) / (USUAL_RELEASES + freedom)
    return Guess(mean, variance * (1 + 0.5 / worth))
