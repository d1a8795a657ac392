"""Morali and Soyer's filter for a failure rate that changes with each fix, on a grid of gamma by rho."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from bot.models.protocol import Estimate
from bot.models.series import Floats

BLOCK = 128  # stages filtered at once: few enough to stay in the cache, and for rho ** BLOCK to be finite
PATHS = 400
STEPS = 400
MOST_GROWTH = 5  # left alone, a simulated rate that grows with each failure becomes infinite in finite time
HEADROOM = 8  # a forecast follows paths up to at least this many times the count at today's rate


@dataclass(frozen=True)
class Losses:
    testing: float  # kT, for a unit of exposure
    release: float  # kS, for a unit of failure rate at release


@dataclass(frozen=True)
class Belief:
    """The posterior of the coming stage's failure rate: Gamma(shape, scale) in each cell, with mean shape / scale.

    In the paper's terms (10), shape is gamma alpha and scale is beta / rho. The last two axes are gamma and rho.
    A leading axis, where there is one, runs over stages.
    """

    gamma: Floats  # a column
    rho: Floats  # a row
    shape: Floats
    scale: Floats
    log_weight: Floats

    @classmethod
    def before_testing(cls, gamma: Floats, rho: Floats, rho_mass: Floats, alpha0: float, beta0: float) -> "Belief":
        """Build the prior, with the same first rate in every cell."""
        gamma, rho = gamma[:, None], rho[None, :]
        log_mass = np.log(np.maximum(rho_mass, np.finfo(float).tiny))
        return cls(gamma, rho, gamma * alpha0, beta0 / rho, np.tile(log_mass, (len(gamma), 1)))

    def at(self, stage: int) -> "Belief":
        """Pick one stage from a block of stages."""
        return Belief(self.gamma, self.rho, self.shape[stage], self.scale[stage], self.log_weight[stage])

    def stages(self, gaps: Floats) -> Iterator["Belief"]:
        """Yield the beliefs after each gap, a block of stages at a time."""
        belief = self
        for start in range(0, len(gaps), BLOCK):
            shape, scale, log_beta, log_share = belief._through(gaps[start : start + BLOCK])
            log_density = np.log(shape[:-1]) - log_beta + shape[:-1] * log_share  # Lomax (12)
            block = Belief(self.gamma, self.rho, shape[1:], scale, belief.log_weight + np.cumsum(log_density, axis=0))
            yield block
            belief = block.at(-1)

    def after(self, gaps: Floats) -> "Belief":
        """Return the belief after all the gaps. It equals the last of `stages`, and is quicker."""
        belief = self
        for start in range(0, len(gaps), BLOCK):
            shape, scale, log_beta, log_share = belief._through(gaps[start : start + BLOCK])
            log_density = np.log(shape[:-1]).sum(axis=0) - log_beta.sum(axis=0) + shape[:-1, :, 0].T @ log_share[:, 0]
            belief = Belief(self.gamma, self.rho, shape[-1], scale[-1], belief.log_weight + log_density)
        return belief

    def _through(self, gaps: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Apply update (11) to a block of gaps, in closed form.

        Returns the shapes from now on, and after each gap the scale, log beta and the log of the old scale's share.
        """
        stage = np.arange(len(gaps) + 1.0)[:, None, None]
        growth = np.exp(stage * np.log(self.rho))
        added = np.cumsum(gaps[:, None, None] * growth[:-1], axis=0)
        scale = np.concatenate((self.scale[None], self.scale + added)) / growth
        log_scale = np.log(scale)
        log_beta = log_scale[1:] + np.log(self.rho)
        return self._shape_after(stage), scale[1:], log_beta, log_scale[:-1] - log_beta

    def _shape_after(self, stages: Floats) -> Floats:
        """Return the shape after so many more failures, which does not depend on their gaps."""
        steady = self.gamma / (1 - self.gamma)
        return steady + (self.shape - steady) * self.gamma**stages

    def after_quiet(self, quiet: float) -> "Belief":
        """Update the belief with a censored gap: this much testing has passed without a failure."""
        log_survival = -self.shape * np.log1p(quiet / self.scale)
        return replace(self, scale=self.scale + quiet, log_weight=self.log_weight + log_survival)

    def if_improving(self) -> "Belief":
        """Return the belief given that fixes lower the rate. Some cell must allow that."""
        return replace(self, log_weight=np.where(self.gamma * self.rho < 1, self.log_weight, -np.inf))

    @cached_property
    def weight(self) -> Floats:
        """Return each cell's posterior probability."""
        weight = np.exp(self.log_weight - self.log_weight.max(axis=(-2, -1), keepdims=True))
        return np.asarray(weight / weight.sum(axis=(-2, -1), keepdims=True))

    def mean(self, values: Floats) -> float:
        """Average a value of each cell by the posterior."""
        return float((self.weight * values).sum())

    @property
    def rate(self) -> float:
        return self.mean(self.shape / self.scale)

    @property
    def chance_improving(self) -> float:
        """Return the chance that a fix lowers the failure rate, Pr(gamma rho < 1)."""
        return min(float(self.weight[self.gamma * self.rho < 1].sum()), 1.0)

    @property
    def rho_interval(self) -> list[float]:
        return _interval(self.rho[0], self.weight.sum(axis=0))

    @property
    def gamma_interval(self) -> list[float]:
        return _interval(self.gamma[:, 0], self.weight.sum(axis=1))

    def chance_rate_above(self, rate: float) -> float:
        return min(self.mean(special.gammaincc(self.shape, self.scale * rate)), 1.0)

    def chance_of_quiet(self, quiet: float) -> float:
        return self.mean((self.scale / (self.scale + quiet)) ** self.shape)

    def gain_of_next_stage(self, losses: Losses) -> Floats:
        """Return L(0) - L(1) of (25), the gain of testing to one more failure. Stop unless above 0."""
        saved = losses.release * self.shape / self.scale * (1 - self.gamma * self.rho)
        spent = losses.testing * self.scale / (self.shape - 1)
        return np.asarray((self.weight * (saved - spent)).sum(axis=(-2, -1)))

    def expected_losses(self, losses: Losses, further: int) -> Floats:
        """Return the expected loss (24) of releasing after 0, 1, ... `further` more failures."""
        shape, gap, rate = self.shape, self.scale / (self.shape - 1), self.shape / self.scale
        spent, table = 0.0, []
        for _ in range(further + 1):
            table.append(spent + losses.release * self.mean(rate))
            spent += losses.testing * self.mean(gap)
            following = self.gamma * (shape + 1)
            shape, gap, rate = following, gap * shape / (self.rho * (following - 1)), rate * self.gamma * self.rho
        return np.array(table)

    def failures_within(self, exposure: float) -> Estimate:
        """Forecast the failures in so much more testing, as the median and 90% interval of seeded paths."""
        if exposure <= 0:
            return Estimate(0.0, 0.0, 0.0)
        rng = np.random.default_rng(0)
        row, column = np.unravel_index(rng.choice(self.weight.size, PATHS, p=self.weight.ravel()), self.weight.shape)
        rho, first = self.rho[0, column][:, None], self.scale[0, column][:, None]
        stride = max(math.ceil(HEADROOM * self.rate * exposure / STEPS), 1)  # failures a step; exact at 1
        shape = self._shape_after(np.arange(0, STEPS * stride, stride, dtype=np.float64))[row]
        # A Lomax gap multiplies the scale by exp(E / shape), E exponential, so the log scale is a random walk.
        walk = np.cumsum(rng.standard_gamma(stride, (PATHS, STEPS)) / shape - stride * np.log(rho), axis=1)
        least = np.log(shape / (MOST_GROWTH * self.rate * first))
        scale = first * np.exp(np.clip(walk, least, 300))
        # Each gap is rho times the new scale less the old one, and their sum telescopes.
        elapsed = scale - first + (rho - 1) * stride * np.cumsum(scale, axis=1)
        steps = (elapsed <= exposure).sum(axis=1)
        low, median, high = np.quantile(steps, [0.05, 0.5, 0.95], method="inverted_cdf") * float(stride)
        return Estimate(
            mean=float(median + (stride - 1) / 2),
            low=float(low),
            high=float(high + stride - 1) if high < STEPS * stride else math.inf,
        )


def _interval(centres: Floats, weight: Floats) -> list[float]:
    """Return the 90% interval of a value on a grid, with each cell's weight spread over its width."""
    half = (centres[1] - centres[0]) / 2 if len(centres) > 1 else 0.0
    edges, below = np.append(centres - half, centres[-1] + half), np.concatenate(([0.0], np.cumsum(weight)))
    return [float(np.interp(chance, below, edges)) for chance in (0.05, 0.95)]
