"""The size-biased paper's forecast of the next phase's total: a kernel density over the past ones (section V.D)."""

import numpy as np

from bot.models.protocol import Estimate
from bot.models.series import Floats

BANDWIDTHS = np.geomspace(0.02, 2, 60)  # as shares of the largest total
GRID = (np.arange(1000) + 0.5) / 1000


def next_total(totals: Floats) -> Estimate | None:
    """Forecast the next phase's total, below the last one's. None for one phase, which gives no bandwidth."""
    if len(totals) < 2:
        return None
    if totals[-1] <= 0:
        return Estimate(0.0, 0.0, 0.0)
    candidates = GRID * totals[-1]
    recency = np.exp(np.arange(len(totals)) - len(totals))  # an exponential kernel in time, with a mean of one phase
    density = _gaussian(candidates[:, None] - totals, bandwidth(totals)) @ recency
    density /= density.sum()
    low, high = candidates[np.searchsorted(np.cumsum(density), [0.05, 0.95])]
    return Estimate(float(density @ candidates), float(low), float(high))


def bandwidth(totals: Floats) -> float:
    """Choose the kernel's bandwidth by least-squares cross-validation."""
    count = len(totals)
    distances = totals[:, None] - totals
    others = distances[~np.eye(count, dtype=bool)]

    def score(width: float) -> float:
        return float(_gaussian(distances, width * 2**0.5).mean() - 2 * _gaussian(others, width).mean())

    return float(min(BANDWIDTHS * totals.max(), key=score))


def _gaussian(distance: Floats, width: float) -> Floats:
    return np.asarray(np.exp(-0.5 * (distance / width) ** 2) / (width * np.sqrt(2 * np.pi)))
