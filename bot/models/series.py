"""Holds what testing has found so far, with one entry for each period (a working day, or a table's row)."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

RECENT_PERIODS = 14  # two whole weeks, so that weekends weigh as they will in future
RECENT_RELEASES = 6
SERIOUS = ("blocker", "critical")  # the severity classes that are "critical or worse"


@dataclass(frozen=True)
class Delivery:
    """Code that is planned but has not arrived."""

    periods_ahead: int  # it arrives at the end of this future period; 1 is the next
    lines: float


@dataclass(frozen=True)
class Sightings:
    """How often each known bug was hit in each phase of testing."""

    hits: Ints  # bugs x phases
    exposure: Floats  # of each phase: test runs, or periods on a tracker
    from_runs: bool


@dataclass(frozen=True)
class Overlap:
    """Distinct bugs found by the team (B), by outsiders (R) and by both (S)."""

    known: int
    reported: int
    shared: int


@dataclass(frozen=True)
class EarlierSeries:
    """An earlier release's bugs in each of its periods, those after it shipped too.

    Where the tracker has no found-in version, those are the bugs of the releases that followed it.
    """

    found: Ints
    shipped: int | None  # the period on which it shipped, from 0; so many periods of testing came before
    serious: Ints | None = None  # those of `found` that are critical or worse; None if no bug has a severity

    @property
    def before_shipping(self) -> Ints:
        """Return the bugs of each period of testing. That is all periods, if the ship day is unknown."""
        return self.found[: self.shipped]


@dataclass(frozen=True, kw_only=True)
class BugSeries:
    """One release's bugs up to a night, with whatever else the models can use."""

    found: Ints
    by_class: Mapping[str, Ints] = field(default_factory=dict)  # sums to `found`; empty without severities
    effort: Floats | None = None  # may be 0, even in a period with bugs
    code_changed: Floats | None = None  # lines delivered at the period's end; may be negative
    deliveries: tuple[Delivery, ...] = ()
    times: Floats | None = None  # of each bug, sorted, in periods since the start; None for bare counts
    sightings: Sightings | None = None
    overlap: Overlap | None = None
    confirmed: int = 0  # leading periods in which the team has confirmed that testing really went on
    earlier: tuple[EarlierSeries, ...] = ()  # oldest first
    periods_per_week: int = 7
    judge_length: bool = True  # False where the caller itself checks that the release was tested for long enough

    @property
    def periods(self) -> int:
        return len(self.found)

    @property
    def total(self) -> int:
        return int(self.found.sum())

    @property
    def serious(self) -> int | None:
        """Count the bugs that are critical or worse. None if no bug has a severity."""
        return (
            sum(int(self.by_class[name].sum()) for name in SERIOUS if name in self.by_class) if self.by_class else None
        )

    @property
    def exposure(self) -> Floats:
        """Return the testing done in each period: the recorded effort, or else 1."""
        return np.ones(self.periods) if self.effort is None else self.effort

    @property
    def usual_effort(self) -> float:
        """Return the effort to assume for a future period, which is the mean of the last two weeks."""
        for stretch in (self.exposure[-RECENT_PERIODS:], self.exposure):
            if stretch.any():
                return float(stretch.mean())
        return 1.0

    @property
    def latest_earlier(self) -> tuple[EarlierSeries, ...]:
        """Return the last six earlier releases. Older ones no longer say how the team works."""
        return self.earlier[-RECENT_RELEASES:]

    @property
    def earlier_testing(self) -> list[Ints]:
        """Return the bugs per period, up to the ship day, of each of the latest releases that has shipped."""
        return [each.before_shipping for each in self.latest_earlier if each.shipped and len(each.found)]

    def tested(self, found: Ints | None = None) -> tuple[Floats, Floats]:
        """Return the bugs and the effort of the periods with effort. `found` replaces the series' own counts."""
        places = np.flatnonzero(self.exposure > 0)
        return merged_into_tested(self.found if found is None else found, places), self.exposure[places]

    def on_all_periods(self, tested: Floats) -> Floats:
        """Spread values for the periods with effort over all periods, with 0 for the others."""
        values = np.zeros(self.periods)
        values[self.exposure > 0] = tested
        return values

    def until(self, periods: int) -> "BugSeries":
        """Return the series as it was known after so many periods, without the undated sightings and overlap."""
        if periods >= self.periods:
            return self
        back = self.periods - periods
        return replace(
            self,
            found=self.found[:periods],
            by_class={name: found[:periods] for name, found in self.by_class.items()},
            effort=None if self.effort is None else self.effort[:periods],
            code_changed=None if self.code_changed is None else self.code_changed[:periods],
            deliveries=tuple(Delivery(due.periods_ahead + back, due.lines) for due in self.deliveries),
            times=None if self.times is None else self.times[: int(self.found[:periods].sum())],
            sightings=None,
            overlap=None,
        )


def merged_into_tested(found: Ints, tested: Ints) -> Floats:
    """Count the bugs of the periods numbered in `tested`. A bug of any other joins the next, or else the last."""
    home = np.minimum(np.searchsorted(tested, np.arange(len(found))), len(tested) - 1)
    return np.bincount(home, found, len(tested)).astype(np.float64)


def periods_since(flags: Flags) -> Floats:
    """Count, for each period, the periods since the last flag: 0 where flagged, infinite before the first."""
    nights = np.arange(len(flags), dtype=np.float64)
    return nights - np.maximum.accumulate(np.where(flags, nights, -np.inf))


def from_start_to_end(starts: Flags, ends: Flags) -> Flags:
    """Flag the periods from each start until the next end."""
    return periods_since(starts) < periods_since(ends)
