"""A Metropolis-Hastings sampler for a few unbounded parameters, with its convergence diagnostics."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bot.models.series import Floats

CHAINS = 4
NEWTON_STEPS = 50
NUDGE = 0.001
FLATTEST = 0.01
TUNING_ROUNDS = 3
TUNING_DRAWS = 400
TAILS = 5  # degrees of freedom of the proposal: its tails must be heavier than the target's
MAX_R_HAT = 1.05
MIN_EFFECTIVE_DRAWS = 200

LogDensity = Callable[[Floats], Floats]  # points x parameters to one value for each point


@dataclass(frozen=True)
class Chains:
    draws: Floats  # chains x steps x parameters
    acceptance: float

    @property
    def pooled(self) -> Floats:
        """Return the draws of all chains as one table."""
        return self.draws.reshape(-1, self.draws.shape[-1])

    @property
    def r_hat(self) -> float | None:
        """Return Gelman and Rubin's ratio on half chains, for the worst parameter. None if the chains never moved."""
        half = self.draws.shape[1] // 2
        halves = np.concatenate((self.draws[:, :half], self.draws[:, -half:]))
        if not np.ptp(halves, axis=1).any(axis=0).all():
            return None
        within, between = halves.var(axis=1, ddof=1).mean(axis=0), halves.mean(axis=1).var(axis=0, ddof=1)
        return float(np.sqrt((half - 1) / half + between / within).max())

    @property
    def effective_draws(self) -> float:
        """Return the effective sample size of the worst parameter, by batch means."""
        chains, steps, parameters = self.draws.shape
        size = int(steps**0.5)
        means = self.draws[:, : steps // size * size].reshape(-1, size, parameters).mean(axis=1)
        spread = size * means.var(axis=0, ddof=1)
        return float(chains * steps * (self.pooled.var(axis=0) / spread).min()) if spread.all() else 0.0

    @property
    def converged(self) -> bool:
        return self.r_hat is not None and self.r_hat < MAX_R_HAT and self.effective_draws >= MIN_EFFECTIVE_DRAWS


def sample(log_density: LogDensity, start: Floats, draws: int, rng: np.random.Generator) -> Chains:
    """Draw from the density. Proposals come from one fitted t distribution, so all are evaluated in one call."""
    centre, covariance = _fit_proposal(log_density, start, rng)
    steps = draws // CHAINS
    warm_up = steps // 10
    points, log_ratio = _propose(log_density, centre, covariance, CHAINS * (warm_up + steps), rng)
    ratios, hurdles = log_ratio.tolist(), (-rng.standard_exponential(len(points))).tolist()
    visited = np.arange(len(points)).reshape(CHAINS, -1)
    for chain in visited:
        current = int(chain[0])
        for step, proposed in enumerate(chain.tolist()):
            if ratios[proposed] - ratios[current] > hurdles[proposed]:
                current = proposed
            chain[step] = current
    kept = visited[:, warm_up:]
    return Chains(points[kept], acceptance=float((np.diff(kept) != 0).mean()))


def _fit_proposal(log_density: LogDensity, start: Floats, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Return the proposal's centre and covariance: the mode's, moved toward importance-weighted moments."""
    centre, covariance = _mode(log_density, start)
    for _ in range(TUNING_ROUNDS):
        points, log_ratio = _propose(log_density, centre, covariance, TUNING_DRAWS, rng)
        weight = np.exp(log_ratio - log_ratio.max())
        weight /= weight.sum()
        effective = 1 / (weight @ weight)
        trust = effective / (effective + len(start))  # a few heavy draws must not collapse the proposal
        offsets = points - centre
        covariance = trust * (offsets.T * weight) @ offsets + (1 - trust) * covariance
        centre = centre + trust * weight @ offsets
    return centre, covariance


def _mode(log_density: LogDensity, point: Floats) -> tuple[Floats, Floats]:
    """Find the density's mode by Newton's method, and return it with the inverse curvature there."""
    size, nudge = len(point), NUDGE * np.eye(len(point))
    stencil = np.array([one * nudge[:, None] + other * nudge for one in (1, -1) for other in (1, -1)])
    for _ in range(NEWTON_STEPS):
        up, across, back, down = log_density(point + stencil.reshape(-1, size)).reshape(4, size, size)
        bends, axes = np.linalg.eigh((up - across - back + down) / (4 * NUDGE**2))
        covariance = (axes / np.maximum(np.abs(bends), FLATTEST)) @ axes.T
        slope = np.diag(up - down) / (4 * NUDGE)
        step = covariance @ slope
        if slope @ step < 0.01:  # within a tenth of a standard deviation
            break
        candidates = point + step * 0.5 ** np.arange(20)[:, None]
        point = candidates[log_density(candidates).argmax()]
    return point, covariance


def _propose(
    log_density: LogDensity, centre: Floats, covariance: Floats, count: int, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """Draw proposals, and return them with the log of the target's density over the proposal's at each."""
    standard = rng.standard_normal((count, len(centre))) / np.sqrt(rng.chisquare(TAILS, (count, 1)) / TAILS)
    variances, axes = np.linalg.eigh(covariance)
    points = centre + (standard * np.sqrt(np.abs(variances))) @ axes.T
    log_proposal = -(TAILS + len(centre)) / 2 * np.log1p((standard**2).sum(axis=1) / TAILS)
    return points, log_density(points) - log_proposal
