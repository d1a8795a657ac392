"""Finds a stretch in which reports fell by a step, which no release that is getting better would explain.

A lull is a rate that is cut by a constant factor for a while, or from some day on. It must fit far better than a
smooth decline, and better than one that sets in late. It is found however long ago it began.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import xlogy

from bot.models.series import Flags, Floats, Ints
from bot.models.timing.bursts import burstiness

FEWEST_BEFORE = 7  # periods that set the pace
FEWEST_BUGS = 10
SHORTEST = 5  # periods
PAUSES = (7, 9, 12, 15, 19, 24, 30, 40, 55)  # the lengths tried for a lull that has ended
SHARE = 0.4  # of the pace around it; a smaller drop is no lull, however sure
BEATS_SMOOTH = {0.0: 9.0, 0.1: 11.0}  # in deviance, by the share of the pace that is left
BEATS_SMOOTH_IF_ENDED = 15.0  # there are many more such stretches to try
# Against a late decline, by that share. A few late bugs are just what its tail looks like.
BEATS_BEND = {0.0: 0.0, 0.12: 5.0, 0.2: 5.0, 0.22: 3.0}
# And at most this, by the gain over a smooth decline: so plain a fall is worth asking about in any case.
BEATS_BEND_IF_PLAIN = {30.0: 5.0, 40.0: -2.0}
BEATS_BEND_IF_ENDED = 8.0
USUAL_STEPS = 80  # and more still in a series that is longer than this
MOST_STEPS = 240  # a longer series is judged in steps of several periods
STEEPEST = 0.2  # the fastest decay per period that testing itself is taken to give

_FALLING = STEEPEST * 2 ** (-np.arange(20) / 2.5)
_DECAYS = np.concatenate([-_FALLING[::2], [0.0], _FALLING[::-1]])


@dataclass(frozen=True)
class Lull:
    """A stretch of periods with far fewer reports than those around it."""

    first: int
    end: int  # the period after it; that of the series if it goes on
    pace_before: float
    pace: float


def find_lull(found: Floats) -> Lull | None:
    """Find the clearest lull, or None. A ramp-up can hide one, so the part after the ramp-up is tried too."""
    if found.sum() < FEWEST_BUGS or len(found) < FEWEST_BEFORE + SHORTEST:
        return None
    size = -(-len(found) // MOST_STEPS)
    skipped = len(found) % size
    steps = found[skipped:].reshape(-1, size).sum(axis=1)
    fits = [(_clearest(steps[start:], size), start) for start in dict.fromkeys((0, _end_of_ramp(steps, size)))]
    (margin, first, end), start = max(fits)
    if margin <= 0:
        return None
    first, end = skipped + (start + first) * size, skipped + (start + end) * size
    return Lull(first, end, float(found[max(first - 14, 0) : first].mean()), float(found[first:end].mean()))


def _end_of_ramp(steps: Floats, size: int) -> int:
    """Return the start of the first week that is nearly as busy as the busiest."""
    weeks = np.convolve(steps, np.ones(max(FEWEST_BEFORE // size, 1)), "valid")
    return int(np.argmax(weeks >= 0.7 * weeks.max()))


def _clearest(found: Floats, size: int) -> tuple[float, int, int]:
    """Return the margin by which the best lull passes the tests, its first step and its end."""
    count, total = len(found), found.sum()
    first, end = _candidates(count, size)
    bugs = np.append(0, found.cumsum())
    first, end = first[bugs[first] >= FEWEST_BUGS], end[bugs[first] >= FEWEST_BUGS]
    if not len(first):
        return 0.0, 0, 0
    time = np.arange(count) + 0.5
    decays = np.clip(_DECAYS * size, -300 / count, 300 / count)[:, None]
    worth = np.exp(-decays * time)
    before = np.pad(worth.cumsum(axis=1), ((0, 0), (1, 0)))
    after = np.pad(worth[:, ::-1].cumsum(axis=1)[:, ::-1], ((0, 0), (0, 1)))
    moments = np.append(0, (found * time).cumsum())
    tilt = -decays * moments[-1]

    inside, outside = bugs[end] - bugs[first], total - bugs[end] + bugs[first]
    within = np.maximum(
        np.where(decays > 0, after[:, first] - after[:, end], before[:, end] - before[:, first]), 1e-200
    )
    around = before[:, first] + after[:, end]
    fits = xlogy(inside, inside / within) + xlogy(outside, outside / around) + tilt
    best = fits.argmax(axis=0), np.arange(len(first))
    share = inside / within[best] / (outside / around[best])

    smooth = (xlogy(total, total / before[:, -1:]) + tilt).max()
    bend = _best_bend(decays[:, 0], before, bugs, moments)
    scale = 2 / burstiness(found)
    margins = _margins(scale * (fits[best] - smooth), scale * (fits[best] - bend), share, end == count, count)
    place = int(np.where(margins > 0, fits[best], -np.inf).argmax())
    return float(margins[place]), int(first[place]), int(end[place])


def _margins(over_smooth: Floats, over_bend: Floats, share: Floats, goes_on: Flags, count: int) -> Floats:
    """Return the deviance by which each candidate passes its hardest test, which is above 0 for a lull."""

    def along(values: Floats, line: dict[float, float]) -> Floats:
        return np.interp(values, list(line), list(line.values()))

    ended = BEATS_SMOOTH_IF_ENDED + 2 * np.log(max(count / USUAL_STEPS, 1))
    smooth = np.where(goes_on, along(share, BEATS_SMOOTH), ended)
    lasting = np.minimum(along(share, BEATS_BEND), along(over_smooth, BEATS_BEND_IF_PLAIN))
    bend = np.where(goes_on, lasting, BEATS_BEND_IF_ENDED)
    return np.asarray(np.minimum(over_smooth - smooth, over_bend - bend) * (share < SHARE))


def _candidates(count: int, size: int) -> tuple[Ints, Ints]:
    """List the first steps and the ends of all the lulls to try, lasting or ended."""
    starts = np.arange(max(FEWEST_BEFORE // size, 2), count)
    lasting = starts[(count - starts) * size >= SHORTEST]
    ended = [(starts[starts + steps < count], steps) for steps in {-(-length // size) for length in PAUSES}]
    first = np.concatenate([lasting, *(own for own, _ in ended)])
    return first, np.concatenate([np.full(len(lasting), count), *(own + steps for own, steps in ended)])


def _best_bend(decays: Floats, before: Floats, bugs: Floats, moments: Floats) -> float:
    """Return the log-likelihood of the best rate with one decay up to some step, and another from there."""
    count, total = len(bugs) - 1, bugs[-1]
    knots = np.arange(1, count, max(count // 60, 1))
    early, late = decays[:, None, None], decays[None, :, None]
    worth = before[:, None, knots] + np.exp(-early * knots) * before[None, :, count - knots]
    later = moments[-1] - moments[knots] - knots * (total - bugs[knots])
    return float((xlogy(total, total / worth) - early * (moments[-1] - later) - late * later).max())
