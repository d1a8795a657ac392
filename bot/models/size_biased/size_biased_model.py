"""Compares the size of the bugs that are left with what is accepted in the field."""

from dataclasses import asdict, replace

import numpy as np
from pydantic import Field, PositiveFloat

from bot.models.costs import Costs, Guarantee
from bot.models.protocol import Estimate, ModelSettings, Reason, Result, Skipped
from bot.models.series import BugSeries, Floats, Ints, Sightings
from bot.models.size_biased.bug_sizes import Sizes, infer_sizes
from bot.models.size_biased.kernel_forecast import next_total
from bot.models.timing.silence import stopped_abruptly

MIN_BUGS = 10
MIN_PERIODS = 7
MAX_PHASES = 24  # the work grows with their fourth power
EPSILON_SHARE = 0.01


class Settings(ModelSettings):
    field_inputs: PositiveFloat | None = Field(
        None,
        description="Use expected in the field, in test runs (days, on a tracker). Default: as much as was tested.",
    )
    epsilon: PositiveFloat | None = Field(
        None,
        description="Ship when the bugs left would be hit fewer times than this in the field. "
        "Default: 1% of the eventual size of the bugs found.",
    )
    confidence: float = Field(0.9, ge=0.5, lt=1, description="How sure to be that what is left is below epsilon.")
    draws: int = Field(
        4000, ge=100, le=1_000_000, description="Draws of the sampler. Raise it if it does not converge."
    )
    seed: int = Field(0, ge=0, description="Seed of the sampler.")


def assess(series: BugSeries, costs: Costs, settings: Settings) -> Result:
    """Say "ship" once the unfound and unfixed bugs would be hit fewer than `epsilon` times in the field."""
    sightings = _usable(series.sightings)
    tested = float(sightings.exposure.sum())
    field_inputs = settings.field_inputs or tested
    to_field = field_inputs / tested
    sizes = infer_sizes(sightings, settings.draws, np.random.default_rng(settings.seed))
    by_phase, remaining = sizes.found.by_phase * to_field, (sizes.unfound + sizes.found.unfixed) * to_field
    totals = by_phase.mean(axis=0)
    epsilon = settings.epsilon or EPSILON_SHARE * float(sizes.found.total.mean()) * to_field
    chance_below = float((remaining < epsilon).mean())
    good_turing = _good_turing(sightings) * field_inputs
    guaranteed = not isinstance(costs, Guarantee) or (sizes.unfound_bugs <= costs.bugs).mean() >= costs.confidence

    needed = None
    if len(sightings.hits) < MIN_BUGS:
        reason, needed = Reason.TOO_FEW_BUGS, MIN_BUGS
    elif not sightings.from_runs and tested < MIN_PERIODS:
        reason, needed = Reason.TOO_FEW_DAYS, MIN_PERIODS
    elif chance_below < settings.confidence or not guaranteed:
        reason = Reason.TARGET_NOT_MET
    elif not sizes.chains.converged or good_turing >= epsilon:
        reason = Reason.NOT_SURE_YET
    elif not sightings.from_runs and stopped_abruptly(series):  # only a log proves that testing went on
        reason = Reason.SUDDEN_SILENCE
    else:
        reason = Reason.AWAITING_DELIVERY if series.deliveries else Reason.TARGET_MET

    def forecast(periods: int) -> Estimate:
        expected = sizes.expected_finds(periods / tested)
        return replace(_estimate(np.random.default_rng(settings.seed).poisson(expected)), mean=float(expected.mean()))

    kernel = next_total(totals)
    return Result(
        reason=reason,
        needed=needed,
        rate=None if sightings.from_runs else forecast(1).mean,  # a log does not say how many runs make a period
        forecast=None if sightings.from_runs else forecast,
        bugs_left=_estimate(sizes.unfound_bugs),
        details={
            "phase_totals": totals.tolist(),
            "phase_bugs": (sightings.hits > 0).sum(axis=0).tolist(),
            "phase_hits": sightings.hits.sum(axis=0).tolist(),
            "remaining_size": asdict(_estimate(remaining)),
            "next_phase_total": float(sizes.expected_next_total().mean()) * to_field,
            "kernel_forecast": asdict(kernel) if kernel else None,
            "good_turing": good_turing,
            "epsilon": epsilon,
            "chance_below_epsilon": chance_below,
            "field_inputs": field_inputs,
            **_sampler_details(sizes, tested),
        },
        plots=lambda: _plots(by_phase, remaining),
    )


def why_no_replay(series: BugSeries) -> str | None:
    return None if series.sightings is None else "Its phases cannot be cut into nights."


def _usable(sightings: Sightings | None) -> Sightings:
    """Return the sightings of the bugs that were hit, or raise Skipped with what is missing."""
    if sightings is None:
        raise Skipped(
            'It needs to know how often each bug was hit. Under [models.size_biased], set runs = "path" to a log of '
            "test runs, or phases = [dates] to count duplicates on the tracker."
        )
    if not (sightings.hits.sum(axis=1) > 1).any():
        raise Skipped("No bug was hit twice, so sizes cannot be told apart. Log every hit, or link duplicate reports.")
    if not sightings.exposure.any():
        raise Skipped("No phase holds any testing yet.")
    if len(sightings.exposure) > MAX_PHASES:
        raise Skipped(f"It takes at most {MAX_PHASES} phases, not {len(sightings.exposure)}. Join some of them.")
    return replace(sightings, hits=sightings.hits[sightings.hits.any(axis=1)])


def _good_turing(sightings: Sightings) -> float:
    """Estimate the hit rate of the bugs that the last phase missed, from those it hit once (Good-Turing)."""
    last = np.flatnonzero(sightings.exposure)[-1]
    return float((sightings.hits[:, last:].sum(axis=1) == 1).sum() / sightings.exposure[last])


def _estimate(draws: Floats | Ints) -> Estimate:
    """Sum up draws by their median and 90% interval. The tails are too long for a mean."""
    low, median, high = np.quantile(draws, [0.05, 0.5, 0.95]).tolist()
    return Estimate(median, low, high)


def _sampler_details(sizes: Sizes, tested: float) -> dict[str, float | bool | None]:
    return {
        "a": float(np.median(sizes.given.a)),
        "b": float(np.median(sizes.given.b)) * tested,
        "stays_hidden": float(np.median(sizes.given.stays_hidden)),
        "survives_fix": float(np.median(sizes.given.survives_fix)),
        "converged": sizes.chains.converged,
        "r_hat": sizes.chains.r_hat,
        "effective_draws": sizes.chains.effective_draws,
        "acceptance": sizes.chains.acceptance,
    }


def _plots(by_phase: Floats, remaining: Floats) -> dict[str, Floats]:
    """Return the eventual sizes for the chart, in hits in the field.

    By `phase` (from 1): `total` of the bugs hit in it, with its 90% interval `total_low` to `total_high`.
    `remaining` is the size that is left: low, median and high.
    """
    low, high = np.quantile(by_phase, [0.05, 0.95], axis=0)
    return {
        "phase": np.arange(by_phase.shape[1], dtype=float) + 1,
        "total": by_phase.mean(axis=0),
        "total_low": low,
        "total_high": high,
        "remaining": np.quantile(remaining, [0.05, 0.5, 0.95]),
    }
