"""Sets Morali and Soyer's priors, applies their rule to the filtered rate, and guards against a false "ship"."""

import math
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, PositiveFloat, model_validator
from scipy import special

from bot.models.costs import Costs, Prices
from bot.models.morali_soyer.gamma_filter import Belief, Losses
from bot.models.protocol import ModelSettings, Reason, Result, Skipped, too_little
from bot.models.series import BugSeries, Floats
from bot.models.timing.failure_gaps import failure_gaps
from bot.models.timing.silence import ABRUPT, stopped_abruptly, unconfirmed

MIN_BUGS = 8
MIN_PERIODS = 7
RHO_CELLS = 100
GAMMA_CELLS = 20
PAPER_GAMMA = 0.8
PAPER_ALPHA0 = 5.0
PAPER_RHO_PRIOR = (1.0, 7.0)
FURTHER_STAGES = 10
BY_CHANCE = 0.05  # a decline counts if a steady rate would show one as large less often than this

Gamma = Annotated[float, Field(gt=0.5, lt=1)]  # at 0.5 or below, the expected gap is infinite


class Settings(ModelSettings):
    gamma: Gamma | Literal["unknown"] | None = Field(
        None,
        description='How much is remembered from one failure to the next, between 0.5 and 1, or "unknown" to learn it. '
        "Default: 1 - 1/sqrt(bugs found), and at least 0.8.",
    )
    alpha0: PositiveFloat | None = Field(None, description="Shape of the prior on the first failure rate. Default: 5.")
    beta0: PositiveFloat | None = Field(
        None, description="Rate of that prior, in days or effort. Default: alpha0 times the mean of the first gaps."
    )
    rate_guess: tuple[PositiveFloat, PositiveFloat] | None = Field(
        None, description="[best guess, spread] of the first failure rate, in place of alpha0 and beta0."
    )
    rho: float | None = Field(
        None, ge=1, le=2, description="The growth parameter, if known. Each fix multiplies the rate by gamma x rho."
    )
    rho_prior: tuple[PositiveFloat, PositiveFloat] | None = Field(
        None,
        description="[c, d] of a Beta prior on rho between 1 and 2. Default: [1, 7], on a range that suits gamma.",
    )
    rho_guess: tuple[Annotated[float, Field(gt=1, lt=2)], PositiveFloat] | None = Field(
        None, description="[best guess, spread] of rho, in place of rho_prior."
    )
    release_loss: PositiveFloat | None = Field(
        None,
        description="The loss from releasing at one failure a day (or a unit of effort). "
        "Default: the cost of an escaped bug times the testing done so far.",
    )
    confidence: float = Field(
        0.9, ge=0.5, lt=1, description="How sure to be that the rate is below break-even. Unused with release_loss."
    )

    @model_validator(mode="after")
    def _check_priors(self) -> Self:
        if sum(given is not None for given in (self.rho, self.rho_prior, self.rho_guess)) > 1:
            raise ValueError("give only one of rho, rho_prior and rho_guess")
        if self.rate_guess and (self.alpha0 or self.beta0):
            raise ValueError("give either rate_guess, or alpha0 and beta0")
        if min(self.rho_shapes) <= 0:
            raise ValueError("the spread in rho_guess is too wide for a rho between 1 and 2; lower it")
        if self.first_shape * self.gammas(bugs=0)[0] <= 1:
            fix = "lower the spread in rate_guess" if self.rate_guess else "raise alpha0"
            raise ValueError(f"gamma x alpha0 must be above 1, or the first gap has no finite mean; {fix}")
        return self

    @property
    def first_shape(self) -> float:
        """Return alpha0: as given, from `rate_guess`, or the paper's."""
        if self.rate_guess:
            guess, spread = self.rate_guess
            return (guess / spread) ** 2
        return self.alpha0 or PAPER_ALPHA0

    @property
    def rho_shapes(self) -> tuple[float, float]:
        """Return the [c, d] of rho's Beta prior: as given, from `rho_guess`, or the paper's."""
        if self.rho_guess:
            mean, spread = self.rho_guess[0] - 1, self.rho_guess[1]
            total = mean * (1 - mean) / spread**2 - 1
            return mean * total, (1 - mean) * total
        return self.rho_prior or PAPER_RHO_PRIOR

    def gammas(self, bugs: int) -> Floats:
        """Return the grid of gamma, which has one value unless gamma is to be learnt."""
        if self.gamma == "unknown":
            return 0.5 + 0.5 * (np.arange(GAMMA_CELLS, dtype=float) + 0.5) / GAMMA_CELLS
        # With many bugs each fix changes little, and only a longer memory can tell that from noise.
        return np.array([self.gamma or max(PAPER_GAMMA, 1 - 1 / math.sqrt(max(bugs, 1)))])


def prior_belief(settings: Settings, gaps: Floats) -> Belief:
    """Build the prior from the settings, with defaults that suit the scale of the gaps."""
    gammas = settings.gammas(len(gaps))
    if settings.rho:
        rhos, mass = np.array([settings.rho]), np.ones(1)
    else:
        # By default "no change", rho = 1 / gamma, lies a quarter of the way up the range, as in the paper.
        as_printed = settings.rho_prior or settings.rho_guess or settings.gamma == "unknown"
        width = 1.0 if as_printed else 4 * (1 / gammas[0] - 1)
        edges = np.linspace(0, 1, RHO_CELLS + 1)
        rhos, mass = 1 + width * (edges[:-1] + edges[1:]) / 2, np.diff(special.betainc(*settings.rho_shapes, edges))
    if settings.rate_guess:
        first_gap = 1 / settings.rate_guess[0]
    else:
        first_gap = float(gaps[:MIN_BUGS].mean()) if len(gaps) else 1.0
    alpha0 = settings.first_shape
    return Belief.before_testing(gammas, rhos, mass, alpha0, settings.beta0 or alpha0 * first_gap)


def filter_gaps(prior: Belief, gaps: Floats, losses: Losses) -> tuple[Belief, int | None]:
    """Return the belief after the last failure, and the first stage at which the paper's rule (6) stops."""
    if prior.gain_of_next_stage(losses) <= 0:
        return prior.after(gaps), 0
    belief, done = prior, 0
    for block in prior.stages(gaps):
        if (stops := block.gain_of_next_stage(losses) <= 0).any():
            return belief.after(gaps[done:]), done + int(stops.argmax()) + 1
        belief, done = block.at(-1), done + len(stops)
    return belief, None


def assess(series: BugSeries, costs: Costs, settings: Settings) -> Result:
    """Filter the gaps between failures, and say whether testing to the next one pays."""
    if not isinstance(costs, Prices):
        raise Skipped("It needs the two costs: set testing_per_day and escaped_bug under [costs].")
    tested = float(series.exposure.sum())
    lack = too_little(series, MIN_BUGS, MIN_PERIODS)
    if lack and not (series.total and tested):
        return lack

    gaps, quiet = failure_gaps(series)
    losses = Losses(costs.testing, settings.release_loss or costs.of_next_bug(series) * tested)
    prior = prior_belief(settings, gaps)
    at_last_failure, first_stop = filter_gaps(prior, gaps, losses)
    now = at_last_failure.after_quiet(quiet)
    chance_pays = None if settings.release_loss else now.chance_rate_above(costs.break_even(series))

    reason = lack.reason if lack else _rule(now, losses)
    if reason is Reason.PAID_OFF:
        if series.deliveries:
            reason = Reason.AWAITING_DELIVERY
        elif chance_pays is not None and chance_pays > 1 - settings.confidence:
            reason = Reason.STILL_PAYS if chance_pays > 0.5 else Reason.NOT_SURE_YET
        elif not _declined(gaps, tested):
            reason = Reason.NO_DECLINE
        elif stopped_abruptly(series) or (
            quiet < tested / 2 and _chance_of_quiet(series, at_last_failure, quiet) < ABRUPT
        ):
            reason = Reason.SUDDEN_SILENCE

    table = now.expected_losses(losses, FURTHER_STAGES)
    return Result(
        reason=reason,
        needed=lack.needed if lack else None,
        rate=now.rate * series.usual_effort,
        chance_pays=chance_pays,
        forecast=lambda periods: now.failures_within(periods * series.usual_effort),
        details={
            "stage": len(gaps),
            "first_stop_stage": first_stop,
            "rule_stops_now": bool(now.gain_of_next_stage(losses) <= 0),
            "chance_improving": now.chance_improving,
            "expected_losses": table.tolist(),
            "best_further_stages": int(table.argmin()),
            "gamma": now.mean(now.gamma),
            "gamma_interval": now.gamma_interval,
            "rho": now.mean(now.rho),
            "rho_interval": now.rho_interval,
            "quiet_time": quiet,
            "release_loss": losses.release,
        },
        plots=lambda: _plots(prior, now, table),
    )


def _rule(belief: Belief, losses: Losses) -> Reason:
    """Apply the paper's rule, but report a stop that comes only of fixes not helping as NOT_IMPROVING."""
    if belief.gain_of_next_stage(losses) > 0:
        return Reason.STILL_PAYS
    if belief.chance_improving < 0.5 or belief.if_improving().gain_of_next_stage(losses) > 0:
        return Reason.NOT_IMPROVING
    return Reason.PAID_OFF


def _declined(gaps: Floats, tested: float) -> bool:
    """Return whether the later half of testing found clearly fewer bugs. A prior can only assume that."""
    later = int((np.cumsum(gaps) > tested / 2).sum())
    return bool(special.bdtr(later, len(gaps), 0.5) < BY_CHANCE)


def _chance_of_quiet(series: BugSeries, belief: Belief, quiet: float) -> float:
    """Return the chance of the unconfirmed part of the quiet, given the part that is confirmed."""
    doubtful = unconfirmed(series, quiet)
    return belief.after_quiet(quiet - doubtful).chance_of_quiet(doubtful)


def _plots(prior: Belief, now: Belief, table: Floats) -> dict[str, Floats]:
    """Return `expected_loss` by `further_stages`, and the chances `rho_prior` and `rho_posterior` by `rho`."""
    return {
        "further_stages": np.arange(len(table), dtype=float),
        "expected_loss": table,
        "rho": now.rho[0],
        "rho_prior": prior.weight.sum(axis=0),
        "rho_posterior": now.weight.sum(axis=0),
    }
