"""Picks the periods in which testing was done, and sets a bulk import aside."""

import math
from dataclasses import dataclass

import numpy as np

from bot.models.series import BugSeries, Floats, Ints, merged_into_tested

IMPORT_REACH = 2  # periods on either side of its peak that an import may take up
IMPORT_FACTOR = 3
IMPORT_MARGIN = 10


@dataclass(frozen=True, kw_only=True)
class Tested:
    """The periods with effort. Effort and time are in units of their mean effort."""

    places: Ints  # in the series
    reported: Floats
    found: Floats  # as reported, less a bulk import
    effort: Floats
    clock: Floats  # effort up to the period's end
    unit: float  # in the effort that was recorded
    confirmed: int  # the leading entries in which the team has confirmed that testing went on

    @property
    def imported(self) -> int:
        """Count the bugs that were set aside as a bulk import."""
        return math.ceil(float((self.reported - self.found).sum()))


def tested_periods(series: BugSeries) -> Tested:
    """Keep the periods with effort, move other periods' bugs into them, and cut a bulk import."""
    exposure, reported = series.exposure, series.found
    if not exposure.any():  # no verdict comes of this, but a forecast must
        exposure, reported = (
            (np.ones(len(reported)), reported) if len(reported) else (np.ones(1), np.zeros(1, np.int64))
        )
    places = np.flatnonzero(exposure > 1e-6 * exposure.max())
    merged = merged_into_tested(reported, places)
    unit = float(exposure[places].mean())
    effort = exposure[places] / unit
    found = _without_import(merged, effort)
    return Tested(
        places=places,
        reported=merged,
        found=found,
        effort=effort,
        clock=effort.cumsum(),
        unit=unit,
        confirmed=int(np.searchsorted(places, series.confirmed)),
    )


def _without_import(found: Floats, effort: Floats) -> Floats:
    """Cut a single towering peak down to the next highest. Peaks that recur are normal, and count in full."""
    size = np.maximum(effort, 1)
    pace = found / size
    peak = int(pace.argmax())
    if peak + IMPORT_REACH + 1 >= len(found):  # too recent to tell from a lasting rise
        return found
    usual = pace[abs(np.arange(len(found)) - peak) > IMPORT_REACH].max()
    return np.minimum(found, usual * size) if pace[peak] > IMPORT_MARGIN + IMPORT_FACTOR * usual else found
