"""Singles out a component whose bugs are rising, or that alone finds bugs faster than break-even.

Both tests allow for bursts, and for how many components are compared. Neither looks back more than four windows.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri, xlogy

from bot.models.series import RECENT_PERIODS, Flags, Floats, Ints
from bot.models.timing.bursts import neighbour_sums, variance_ratio

FALSE_ALARMS = 0.025  # a night, for all components together; it leaves room below 5% for the approximations
FEWEST_BUGS = 5  # a component with fewer is neither named nor counted as compared
TELLING_REST = 10  # the fewest bugs in two windows from which the other components show a trend
SMALL_CREDIT = 4.5  # over its bugs: the standard deviations granted to a component too small to prove a rise alone


@dataclass(frozen=True)
class Rise:
    name: str
    recent: int  # bugs in the last window
    before: int  # in the window before it


@dataclass(frozen=True)
class Hotspot:
    name: str
    bugs: int
    periods: int  # the latest ones, in which those bugs came


def rising(
    by_component: Mapping[str, Ints], window: int = RECENT_PERIODS, unassigned: Ints | None = None
) -> tuple[Rise, ...]:
    """Pick the components whose bugs rose, and by more than the rest did, the clearest first.

    All arrays cover the same periods. `unassigned` holds the bugs without a component, which count among the rest.
    """
    found = np.array([*by_component.values(), *([] if unassigned is None else [unassigned])], dtype=np.float64)
    if not len(found) or found.shape[1] < 2 * window:
        return ()
    recent, before = found[:, -window:].sum(axis=1), found[:, -2 * window : -window].sum(axis=1)
    both = recent + before
    alone = _deviance_z(recent, both / 2) ** 2 + _deviance_z(before, both / 2) ** 2
    rest_recent, rest_before = recent.sum() - recent, before.sum() - before
    # A rest with hardly any bugs cannot show how it moved, so it is also tried as if it had held steady.
    steady = np.maximum(TELLING_REST - rest_recent - rest_before, 0) / 2
    against_rest = np.maximum(*(_gain(recent, before, rest_recent + more, rest_before + more) for more in (0, steady)))

    # Williams's correction, since the deviance overstates what a handful of bugs shows.
    bursts = _burstiness(found[:, -4 * window :]) * (1 + 0.5 / np.maximum(both, 1))
    compared = both >= FEWEST_BUGS
    # A steady component also gains on a falling rest, so its own rise must stand out among those that did not fall.
    needed = _significant_z(compared & (recent >= before)) - SMALL_CREDIT / np.maximum(both, 2 * FEWEST_BUGS)
    rose = (recent > before) & (np.sqrt(alone / bursts) > needed)
    rose &= recent >= FEWEST_BUGS
    named = _clearest((rose * np.sqrt(against_rest / bursts))[: len(by_component)], compared)
    names = list(by_component)
    return tuple(Rise(names[row], int(recent[row]), int(before[row])) for row in named)


def above_break_even(
    by_component: Mapping[str, Ints], break_even: float, window: int = RECENT_PERIODS
) -> tuple[Hotspot, ...]:
    """Pick the components that alone find clearly more than `break_even` bugs a period, the clearest first."""
    found = np.array(list(by_component.values()), dtype=np.float64)
    if not found.size:
        return ()
    # A short span catches a fresh surge, and a long one a steady excess.
    spans = np.unique(np.clip([window // 2, window, 2 * window], 1, found.shape[1]))
    latest = found[:, ::-1].cumsum(axis=1)
    bugs = latest[:, spans - 1]
    # A span counts at no more than the pace of its later part, so a component that has since calmed down is let off.
    counted = np.minimum.accumulate(bugs / spans, axis=1) * spans
    scores = _deviance_z(counted, break_even * spans) / np.sqrt(_burstiness(found[:, -4 * window :]))[:, None]
    scores *= bugs >= FEWEST_BUGS
    best, names = scores.argmax(axis=1), list(by_component)
    named = _clearest(scores.max(axis=1), bugs[:, -1] >= FEWEST_BUGS)
    return tuple(Hotspot(names[row], int(bugs[row, best[row]]), int(spans[best[row]])) for row in named)


def _gain(recent: Floats, before: Floats, rest_recent: Floats, rest_before: Floats) -> Floats:
    """Return the deviance by which each component's share of the bugs has grown, or 0 where it has not."""
    share = (recent + rest_recent + 0.5) / (recent + before + rest_recent + rest_before + 1)
    deviance = sum(
        _deviance_z(now, (now + then) * share) ** 2 + _deviance_z(then, (now + then) * (1 - share)) ** 2
        for now, then in ((recent, before), (rest_recent, rest_before))
    )
    return np.where(recent > (recent + before) * share, deviance, 0)


def _significant_z(compared: Flags) -> float:
    """Return the z-score that chance seldom gives any of the compared components (Bonferroni's correction)."""
    return -float(ndtri(FALSE_ALARMS / max(compared.sum(), 2)))


def _clearest(scores: Floats, compared: Flags) -> list[int]:
    """Return the components whose z-score is significant among those `compared`, the highest first."""
    needed = _significant_z(compared)
    return [int(row) for row in np.argsort(-scores, kind="stable") if scores[row] > needed]


def _deviance_z(seen: Floats, expected: Floats) -> Floats:
    """Return the signed root of the Poisson deviance, which is close to a standard normal even for few bugs."""
    expected = np.maximum(expected, 1e-12)
    deviance = 2 * (xlogy(seen, seen / expected) - seen + expected)
    deviance_z: Floats = np.sign(seen - expected) * np.sqrt(np.maximum(deviance, 0))
    return deviance_z


def _burstiness(found: Floats) -> Floats:
    """Return each component's variance over mean, pulled toward that of all components."""
    padded = np.column_stack([found, found[:, max(found.shape[1] - 2, 0)]])  # so that tonight's burst counts in full
    jumps, by_chance = neighbour_sums(padded)
    return variance_ratio(jumps, by_chance, prior=jumps.sum() / max(by_chance.sum(), 1))
