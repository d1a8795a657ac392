"""Estimates the discovery rate on every night, as an average of exponential fits with long and short memories.

Each night's figures are running sums over the periods before it, so one pass gives all nights.
"""

from dataclasses import dataclass, fields

import numpy as np

from bot.models.adaptive.periods import Tested
from bot.models.adaptive.tuning import Tuning
from bot.models.series import Floats
from bot.models.timing.bursts import variance_ratio

# On night t, period s has the weight ((s + HEAD_START) / (t + HEAD_START)) ** memory. 0 forgets nothing.
MEMORIES = np.array([0.0, 2.0, 6.0, 16.0])
HEAD_START = 28  # keeps the shortest memory longer than a weekend

_FALLING = 0.5 * 2 ** (-np.arange(24) / 2)
DECAYS = np.concatenate([-_FALLING[4::2], [0.0], _FALLING[::-1]])  # mu, per period; below 0 the rate rises
_LOG_CELLS = np.log(np.gradient(DECAYS))
FALL_SPREAD = 0.3  # of the Laplace prior on decay x time
STEEPEST = 60.0  # no fit changes by more than e to this power, which keeps the sums finite

PRIOR_BURSTS = 0.3  # added to every fit, so that a silence does not put the rate at 0
PRIOR_BURSTINESS = 1.5


@dataclass(frozen=True, kw_only=True)
class Rates:
    """The fitted rates. The last axis is the night; `weights` and `fits` are memories x decays x nights."""

    clock: Floats
    weights: Floats  # sum to 1 on each night
    fits: Floats  # each fit's rate in the next period
    bursts: Floats  # how many independent bursts each memory holds: the shape of a fit's gamma posterior
    burstiness: Floats  # variance over mean of a count, at a known rate
    mean: Floats
    variance: Floats
    decay: Floats
    decline: Floats  # the strongest of the memories' Laplace trend statistics; above 0 the rate falls

    def tonight(self) -> "Rates":
        """Keep only the last night of each array."""
        return Rates(**{field.name: getattr(self, field.name)[..., -1:] for field in fields(self)})


def track_rates(tested: Tested, tuning: Tuning) -> Rates:
    """Fit the rate for every memory and decay on every night, and average the fits by how well they do."""
    found, effort, clock = tested.found, tested.effort, tested.clock
    middle, ahead = clock - effort / 2, clock + 0.5
    recall = (clock + HEAD_START) ** MEMORIES[:, None]

    def remembered(values: Floats) -> Floats:
        sums: Floats = np.cumsum(recall * values, axis=1) / recall
        return sums

    burstiness = _burstiness(found, effort, recall[2])
    bugs = remembered(found)
    ages = ahead * bugs - remembered(found * middle)

    # Effort, each period's scaled by how much higher the rate was then than now.
    fall = DECAYS[:, None] * ahead
    worth = recall[:, None] * (effort * np.exp(-np.clip(DECAYS[:, None] * middle, -STEEPEST, STEEPEST)))
    np.cumsum(worth, axis=2, out=worth)
    worth *= np.exp(np.clip(fall, -STEEPEST, STEEPEST))
    worth /= recall[:, None]

    # The Dalal-Mallows likelihood of the decay, given how many bugs were found.
    weights = DECAYS[:, None] * ages[:, None] - bugs[:, None] * np.log(worth)
    weights /= burstiness
    prior = _LOG_CELLS[:, None] - abs(fall - tuning.usual_fall) / FALL_SPREAD
    weights += np.where(abs(fall) > STEEPEST, -np.inf, prior)
    weights = normalised(weights, axis=1)

    bursts = bugs / burstiness + PRIOR_BURSTS
    fits = (bursts * burstiness)[:, None] / worth
    means = np.einsum("mdn,mdn->mn", weights, fits)
    squares = np.einsum("mdn,mdn,mdn->mn", weights, fits, fits) * (1 + 1 / bursts)

    # A memory counts by how well it foretold each next period.
    scores = np.zeros_like(means)
    scores[:, 1:] = (found[1:] * np.log(means[:, :-1]) - effort[1:] * means[:, :-1]) / burstiness[1:]
    shares = normalised(tuning.trust * scores.cumsum(axis=1), axis=0)
    weights *= shares[:, None]

    mean = (shares * means).sum(axis=0)
    return Rates(
        clock=clock,
        weights=weights,
        fits=fits,
        bursts=bursts,
        burstiness=burstiness,
        mean=mean,
        variance=np.maximum((shares * squares).sum(axis=0) - mean**2, 1e-12 * mean**2),
        decay=DECAYS @ weights.sum(axis=0),
        decline=_decline(tested, recall, burstiness),
    )


def _burstiness(found: Floats, effort: Floats, recall: Floats) -> Floats:
    """Return the variance over mean of the counts on each night. `recall` weighs old periods down."""
    effort = np.maximum(effort, 0.25)  # a bug logged against minutes of effort says little
    jumps = (found[1:] * effort[:-1] - found[:-1] * effort[1:]) ** 2 / (effort[1:] * effort[:-1])
    seen, by_chance = (np.cumsum(recall * np.append(0, each)) / recall for each in (jumps, found[1:] + found[:-1]))
    return variance_ratio(seen, by_chance, prior=PRIOR_BURSTINESS)


def _decline(tested: Tested, recall: Floats, burstiness: Floats) -> Floats:
    """Return the Laplace trend statistic on each night: how much earlier the bugs came than the effort did."""
    middle = tested.clock - tested.effort / 2
    work, bugs = recall * tested.effort, recall * tested.found
    all_work, all_bugs = work.cumsum(axis=1), bugs.cumsum(axis=1)
    centre = (work * middle).cumsum(axis=1) / all_work
    lead = centre * all_bugs - (bugs * middle).cumsum(axis=1)
    plain, first, second = ((recall * work * middle**power).cumsum(axis=1) for power in range(3))
    variance = (second - 2 * centre * first + centre**2 * plain) * all_bugs / all_work * burstiness
    strongest: Floats = (lead / np.sqrt(np.maximum(variance, recall**2))).max(axis=0)
    return strongest


def normalised(logs: Floats, axis: int) -> Floats:
    """Turn log weights into weights that sum to 1 along the axis. It overwrites `logs`."""
    logs -= logs.max(axis=axis, keepdims=True)
    np.exp(np.maximum(logs, -300, out=logs), out=logs)  # the floor avoids subnormal numbers, which are slow
    logs /= logs.sum(axis=axis, keepdims=True)
    return logs
