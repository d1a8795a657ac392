"""Vasanthi and Arulmozhi (2013): binomial faults, thinned by each review, until none is likely to be left."""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np
from pydantic import Field
from scipy import special

from bot.models.costs import Costs, Guarantee
from bot.models.protocol import Estimate, Model, ModelSettings, Reason, Result, Skipped
from bot.models.series import BugSeries
from bot.models.timing.silence import ABRUPT, mostly_unconfirmed

MIN_BUGS = 3
TOO_FEW = 0.001  # a total less likely than this says that n and p are wrong, or that little was tested
TOO_MANY = 0.01  # a last review less likely than this says that reviews miss more than q0
HORIZON = 3650  # periods


class Settings(ModelSettings):
    n: int | None = Field(None, ge=1, le=10**9, description="The most faults that the release could hold.")
    p: float | None = Field(None, gt=0, lt=1, description="The chance that each of those n faults is there.")
    q0: float | None = Field(None, gt=0, lt=1, description="The chance that one review misses a fault.")
    threshold: float = Field(0.95, gt=0, lt=1, description="Ship once no fault is left with this probability.")
    review_periods: int = Field(7, ge=1, description="Days of testing that make one review, where there are no phases.")


@dataclass(frozen=True)
class Faults:
    """A Binomial(n, p) number of faults."""

    n: int
    p: float

    def after(self, reviews: float, found: int, q0: float) -> "Faults":
        """Return the faults left after so many reviews, which each miss one with chance q0, have found `found`."""
        missed = self.p * q0**reviews
        return Faults(self.n - found, missed / (1 - self.p + missed))

    def found_in(self, reviews: float, q0: float) -> "Faults":
        """Return the faults that so many reviews would find."""
        return Faults(self.n, self.p * (1 - q0**reviews))

    def at_most(self, count: int) -> float:
        """Return the chance of at most `count` faults."""
        return 0.0 if count < 0 else 1.0 if count >= self.n else float(special.bdtr(count, self.n, self.p))

    def quantile(self, chance: float) -> int:
        return bisect_left(range(self.n), chance, key=self.at_most)

    @property
    def estimate(self) -> Estimate:
        return Estimate(self.n * self.p, float(self.quantile(0.05)), float(self.quantile(0.95)))


@dataclass(frozen=True)
class Reviews:
    """The reviews done so far, and the bugs that they found."""

    done: float  # one under way counts in part
    found: int
    latest: float  # the last review or so, which checks q0
    found_in_latest: int
    periods_each: float | None  # unknown for a log of runs


def assess(series: BugSeries, costs: Costs, settings: Settings) -> Result:
    """Say "ship" once no fault is likely to be left, unless the finds contradict n, p and q0."""
    n, p, q0 = settings.n, settings.p, settings.q0
    if n is None or p is None or q0 is None:
        raise Skipped(
            "It needs your own figures for the faults and the reviews. "
            "Set n, p and q0 under [models.vasanthi_arulmozhi]."
        )
    reviews = _reviews_by_phase(series) or _reviews_by_periods(series, settings.review_periods)
    if reviews.found > n:
        raise Skipped(
            f"{reviews.found} bugs were found, but n = {n} is the most there can be. "
            "Raise n under [models.vasanthi_arulmozhi]."
        )
    prior = Faults(n, p)
    left = prior.after(reviews.done, reviews.found, q0)
    before_latest = prior.after(reviews.done - reviews.latest, reviews.found - reviews.found_in_latest, q0)
    fewest = max(min(MIN_BUGS, n), prior.found_in(reviews.done, q0).quantile(TOO_FEW))
    guaranteed = not isinstance(costs, Guarantee) or left.at_most(costs.bugs) >= costs.confidence

    needed = None
    if reviews.found < fewest:
        reason, needed = Reason.TOO_FEW_BUGS, fewest
    elif reviews.done < 1:
        reason, needed = Reason.TOO_FEW_DAYS, series.periods + round((1 - reviews.done) * settings.review_periods)
    # The chance that none is left grows with each review whatever it finds, so the finds must bear it out.
    elif before_latest.found_in(reviews.latest, q0).at_most(reviews.found_in_latest - 1) > 1 - TOO_MANY:
        reason = Reason.NO_DECLINE
    elif left.at_most(0) < settings.threshold or not guaranteed:
        reason = Reason.TARGET_NOT_MET
    elif _imported_at_once(series, reviews, q0):
        reason = Reason.SUDDEN_SILENCE
    else:
        reason = Reason.AWAITING_DELIVERY if series.deliveries else Reason.TARGET_MET

    each = reviews.periods_each
    refuted = reason in (Reason.NO_DECLINE, Reason.SUDDEN_SILENCE)  # the finds belie n, p and q0
    dated = reason is Reason.TARGET_NOT_MET and guaranteed and not series.deliveries
    return Result(
        reason=reason,
        needed=needed,
        rate=left.found_in(1 / each, q0).estimate.mean if each and not refuted else None,
        forecast=(lambda periods: left.found_in(periods / each, q0).estimate) if each else None,
        periods_left=_periods_left(left, q0, each, settings.threshold) if each and dated else None,
        bugs_left=left.estimate,
        details={
            "reviews": reviews.done,
            "n_left": left.n,
            "p_left": left.p,
            "chance_none_left": left.at_most(0),
            "threshold": settings.threshold,
        },
    )


def _reviews_by_phase(series: BugSeries) -> Reviews | None:
    """Take each phase of testing as one review. None without phases."""
    sightings = series.sightings
    if sightings is None or not sightings.exposure.any():
        return None
    held = np.flatnonzero(sightings.exposure)
    seen = sightings.hits[sightings.hits.any(axis=1)] > 0
    usual = float(sightings.exposure[held[:-1] if len(held) > 1 else held].mean())
    # On a tracker the last phase may have only just begun.
    last = 1.0 if sightings.from_runs else min(float(sightings.exposure[held[-1]]) / usual, 1.0)
    latest = held[-1:] if last == 1 else held[-2:]
    return Reviews(
        done=len(held) - 1 + last,
        found=len(seen),
        latest=len(latest) - 1 + last,
        found_in_latest=int((seen.argmax(axis=1) >= latest[0]).sum()),
        periods_each=None if sightings.from_runs else usual,
    )


def _reviews_by_periods(series: BugSeries, periods_each: int) -> Reviews:
    """Take every so many periods with effort as one review."""
    tested = np.flatnonzero(series.exposure)
    latest = tested[-periods_each:]
    return Reviews(
        done=len(tested) / periods_each,
        found=series.total,
        latest=len(latest) / periods_each,
        found_in_latest=int(series.found[latest[0] :].sum()) if len(latest) else 0,
        periods_each=periods_each,
    )


def _imported_at_once(series: BugSeries, reviews: Reviews, q0: float) -> bool:
    """Return whether all bugs came in one period, though even the first should hold only some of them."""
    if reviews.periods_each is None or np.count_nonzero(series.found) != 1 or not mostly_unconfirmed(series):
        return False
    return bool((1 - q0 ** (1 / reviews.periods_each)) ** (reviews.found - 1) < ABRUPT)


def _periods_left(left: Faults, q0: float, periods_each: float, threshold: float) -> Estimate | None:
    """Estimate the periods until the threshold is reached. The more is found, the shorter the wait."""

    def wait(chance: float) -> float:
        def reached(periods: int) -> bool:
            reviews = periods / periods_each
            return left.after(reviews, left.found_in(reviews, q0).quantile(1 - chance), q0).at_most(0) >= threshold

        periods = bisect_left(range(HORIZON), True, key=reached)
        return float(periods) if periods < HORIZON else math.inf

    median = wait(0.5)
    return Estimate(median, wait(0.05), wait(0.95)) if math.isfinite(median) else None


MODEL = Model(name="vasanthi_arulmozhi", title="Vasanthi-Arulmozhi", settings=Settings, assess=assess)
