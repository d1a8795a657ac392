"""The posterior of the sizes of bugs, found and unfound, given how often each was hit in each phase.

A bug's hit rate is Gamma(a, b). It lies hidden behind others for a geometric number of phases, is then hit at that
rate, and once hit survives each round of fixes with some chance. Rates and the number of bugs integrate out, which
leaves four shared parameters to sample. All testing done counts as one unit of exposure.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from bot.models.series import Floats, Ints, Sightings
from bot.models.size_biased.metropolis import Chains, sample

# Normal priors on log a and on log(a / b), the hits that an average bug would take over all testing.
LOG_SHAPE_SPREAD = 1.5
LOG_MEAN_HITS, LOG_MEAN_HITS_SPREAD = 1.0, 2.5
RARITY = 3  # staying hidden and surviving a fix each have a Beta(1, 3) prior
LIMIT = 25  # of every unbounded parameter; the priors leave nothing out there
KEPT_DRAWS = 1000
CELLS_AT_ONCE = 30_000  # few enough to stay in the cache
MOST_BUGS = 1e15  # NumPy draws no larger Poisson count
PHASES_AHEAD = 200


@dataclass(frozen=True)
class Parameters:
    """The four shared parameters, each as a column with a row for each draw."""

    a: Floats
    b: Floats
    stays_hidden: Floats
    survives_fix: Floats

    @classmethod
    def at(cls, points: Floats) -> "Parameters":
        """Convert the sampler's unbounded points into parameters."""
        log_a, log_mean, hidden, survives = np.clip(points, -LIMIT, LIMIT).T[:, :, None]
        return cls(np.exp(log_a), np.exp(log_a - log_mean), special.expit(hidden), special.expit(survives))

    def uncovered_in(self, phases: Ints) -> Floats:
        """Return the chance that a bug stops being hidden in each of these phases."""
        return np.asarray((1 - self.stays_hidden) * self.stays_hidden**phases)

    def log_missed(self, exposure: Floats) -> Floats:
        """Return the log of the chance that so much testing never hits a bug."""
        return -self.a * np.log1p(exposure / self.b)


@dataclass(frozen=True)
class Histories:
    """The possible histories of the bugs found, grouped by their first phase, last phase and hits.

    A history is one way that a group's bug may have lived: uncovered by its first phase, gone after its last.
    """

    since: Floats  # exposure from the start of each phase to now
    bugs: Ints  # by group
    hits: Ints
    seen_in: Floats  # groups x phases: the share of the group's bugs that were hit
    starts: Ints  # where each group's histories begin
    group: Ints  # by history
    uncovered: Ints
    fixes_survived: Ints
    fixed: Ints  # 0 if the bug is still there
    exposure: Floats

    @classmethod
    def of(cls, sightings: Sightings) -> "Histories":
        """Group the bugs and list each group's possible histories. Every bug must have been hit."""
        seen, phases = sightings.hits > 0, len(sightings.exposure)
        keys = np.stack((seen.argmax(axis=1), phases - 1 - seen[:, ::-1].argmax(axis=1), sightings.hits.sum(axis=1)))
        (first, last, hits), member, bugs = np.unique(keys, axis=1, return_inverse=True, return_counts=True)
        phase = np.arange(phases + 1)
        group, uncovered, gone = np.nonzero((phase[:, None] <= first[:, None, None]) & (phase >= last[:, None, None]))
        elapsed = np.concatenate(([0], np.cumsum(sightings.exposure))) / sightings.exposure.sum()
        return cls(
            since=elapsed[-1] - elapsed[:-1],
            bugs=bugs,
            hits=hits,
            seen_in=np.column_stack([np.bincount(member.ravel(), in_phase) / bugs for in_phase in seen.T]),
            starts=np.searchsorted(group, np.arange(len(bugs))),
            group=group,
            uncovered=uncovered,
            fixes_survived=gone - first[group],
            fixed=(gone < phases).astype(np.int64),
            exposure=elapsed[np.minimum(gone + 1, phases)] - elapsed[uncovered],
        )

    def log_chances(self, given: Parameters, which: slice = slice(None)) -> Floats:
        """Return the log chance of each history with its hits, less the factors that its group shares."""
        return np.asarray(
            self.uncovered[which] * np.log(given.stays_hidden)
            + self.fixes_survived[which] * np.log(given.survives_fix)
            + self.fixed[which] * np.log1p(-given.survives_fix)
            - (given.a + self.hits[self.group[which]]) * np.log1p(self.exposure[which] / given.b)
        )

    def chance_found(self, given: Parameters) -> Floats:
        """Return the chance that a bug has been hit by now."""
        found = given.uncovered_in(np.arange(len(self.since))) * -np.expm1(given.log_missed(self.since))
        return np.asarray(found.sum(axis=1, keepdims=True))

    def log_likelihood(self, given: Parameters) -> Floats:
        """Return the log-likelihood of the hits given that these bugs were found, which is the size bias."""
        chances = self.log_chances(given)
        peak = np.maximum.reduceat(chances, self.starts, axis=1)
        summed = peak + np.log(np.add.reduceat(np.exp(chances - peak[:, self.group]), self.starts, axis=1))
        shared = special.gammaln(self.hits) - special.betaln(given.a, self.hits) - self.hits * np.log(given.b)
        return np.asarray((summed + shared + np.log((1 - given.stays_hidden) / self.chance_found(given))) @ self.bugs)

    def log_posterior(self, points: Floats) -> Floats:
        log_a, log_mean, chances = points[:, 0], points[:, 1], points[:, 2:]
        log_prior = (
            -0.5 * (log_a / LOG_SHAPE_SPREAD) ** 2
            - 0.5 * ((log_mean - LOG_MEAN_HITS) / LOG_MEAN_HITS_SPREAD) ** 2
            + (special.log_expit(chances) + RARITY * special.log_expit(-chances)).sum(axis=1)
        )
        parts = np.array_split(points, min(math.ceil(len(points) * len(self.group) / CELLS_AT_ONCE), len(points)))
        return np.asarray(log_prior + np.concatenate([self.log_likelihood(Parameters.at(part)) for part in parts]))


@dataclass(frozen=True)
class FoundSizes:
    """Posterior draws of the sizes of the bugs that were found."""

    total: Floats
    by_phase: Floats  # a bug counts in each phase that hit it, as in the paper
    unfixed: Floats
    hit_again: Floats  # expected of the unfixed ones that one more phase would hit


@dataclass(frozen=True)
class Sizes:
    """Posterior draws, one to a row. A size is the hits that bugs would take in as much testing again."""

    chains: Chains
    given: Parameters
    since: Floats
    all_bugs: Floats  # the Poisson mean of their number, found or not
    found: FoundSizes
    unfound: Floats
    unfound_bugs: Ints

    def _unfound_ahead(self, exposure: float) -> tuple[Floats, Floats, Floats]:
        """Return the bugs that each past or coming phase uncovers, and their exposure now and by then."""
        phases = len(self.since)
        coming = np.arange(min(math.ceil(exposure * phases), PHASES_AHEAD))  # taken to be of the average length
        now = np.concatenate((self.since, np.zeros(len(coming))))
        then = np.concatenate((self.since + exposure, exposure - coming / phases))
        return self.all_bugs * self.given.uncovered_in(np.arange(len(now))), now, then

    def expected_finds(self, exposure: float) -> Floats:
        """Return the new bugs that each draw expects in so much more testing."""
        bugs, now, then = self._unfound_ahead(exposure)
        missed_now, missed_then = self.given.log_missed(now), self.given.log_missed(then)
        found = bugs * np.exp(missed_now) * -np.expm1(missed_then - missed_now)
        return np.asarray(np.minimum(found.sum(axis=1), MOST_BUGS))

    def expected_next_total(self) -> Floats:
        """Return the size of the bugs that one more phase would hit, for each draw."""
        bugs, now, then = self._unfound_ahead(1 / len(self.since))
        a, b = self.given.a, self.given.b
        before, after = (np.exp(self.given.log_missed(exposure)) * a / (b + exposure) for exposure in (now, then))
        return np.asarray((bugs * (before - after)).sum(axis=1) + self.found.hit_again)


def infer_sizes(sightings: Sightings, draws: int, rng: np.random.Generator) -> Sizes:
    """Sample the shared parameters, then draw the sizes of the found and the unfound bugs."""
    histories = Histories.of(sightings)
    chains = sample(histories.log_posterior, np.array([0.0, LOG_MEAN_HITS, -1.0, -1.0]), draws, rng)
    given = Parameters.at(chains.pooled[:: max(draws // KEPT_DRAWS, 1)])
    found = _draw_found(histories, given, rng)

    all_bugs = rng.standard_gamma(histories.bugs.sum(), given.a.shape) / histories.chance_found(given)
    phases = len(histories.since)
    shares = np.hstack((given.uncovered_in(np.arange(phases)), given.stays_hidden**phases))
    exposure = np.append(histories.since, 0.0)  # the last are still hidden
    missed = rng.poisson(np.minimum(all_bugs * shares * np.exp(given.log_missed(exposure)), MOST_BUGS))
    unfound = (rng.standard_gamma(missed * given.a) / (given.b + exposure)).sum(axis=1)
    return Sizes(chains, given, histories.since, all_bugs, found, unfound, missed.sum(axis=1))


def _draw_found(histories: Histories, given: Parameters, rng: np.random.Generator) -> FoundSizes:
    """Draw each found bug's history and size. Given its history, its rate is Gamma(a + hits, b + exposure)."""
    by_group, (unfixed, hit_again) = np.zeros((len(given.a), len(histories.bugs))), np.zeros((2, len(given.a)))
    ends = np.append(histories.starts[1:], len(histories.group))
    for group, which in enumerate(map(slice, histories.starts, ends)):
        bugs = rng.multinomial(histories.bugs[group], special.softmax(histories.log_chances(given, which), axis=1))
        shape, scale = given.a + histories.hits[group], given.b + histories.exposure[which]
        sizes, there = rng.standard_gamma(bugs * shape) / scale, histories.fixed[which] == 0
        by_group[:, group] = sizes.sum(axis=1)
        unfixed += sizes[:, there].sum(axis=1)
        # Weighing a rate by itself adds one to its shape.
        hit = -np.expm1(-(shape + 1) * np.log1p(1 / len(histories.since) / scale[:, there]))
        hit_again += (sizes[:, there] * hit).sum(axis=1)
    return FoundSizes(by_group.sum(axis=1), by_group @ histories.seen_in, unfixed, hit_again)
