"""Gives the verdict and what shipping would carry, from the days on which bugs were opened and closed."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Self

from bot.api.from_counts import CountsResult, checked_price, checked_settings
from bot.models import adaptive, carry, usual_pace
from bot.models.carry.arguments import checked_list, whole_days
from bot.models.costs import Prices
from bot.models.protocol import Result
from bot.models.series import RECENT_RELEASES, SERIOUS, BugSeries


class Release(carry.Release):
    """A release's bugs. Days count from 0, the first day of testing, and `days` of them are over.

    A bug that is still open has None in `closed`. The bugs of an earlier release from the day `shipped` on escaped.
    `serious` may say of each bug whether it is critical or worse.
    """

    @classmethod
    def from_frame(
        cls,
        frame: Any,
        *,
        started: date | str,
        as_of: date | str,
        shipped: date | str | None = None,
        serious: str | None = None,
    ) -> Self:
        """Read a pandas DataFrame with the columns `created` and `closed`, as it stood at the end of `as_of`.

        Bugs created before `started` or after `as_of` are left out, and one closed after `as_of` is still open.
        `serious` may name a column that is True for the bugs that are critical or worse.
        """
        from bot.api.frames import release_arguments  # pandas is slow to load

        return cls(*release_arguments(frame, started, as_of, shipped, serious))


@dataclass(frozen=True, kw_only=True)
class ReleaseResult(CountsResult):
    """The result of `assess_counts` with a day as the period, which can also tell what shipping would carry."""

    _release: carry.Release = field(repr=False)
    _earlier: tuple[carry.Release, ...] = field(repr=False)
    _series: BugSeries = field(repr=False, compare=False)

    def if_shipped_in(self, days: int) -> carry.Carry:
        """Estimate the bugs `open` in so many days (0 is at once), the `escapes` after that, and the `serious` ones."""
        ahead = whole_days("days", days)
        escapes = carry.forecast_escapes(self._series, self._forecast, ahead)
        still_open = carry.open_in(self._release, self._earlier, ahead, self._forecast)
        return carry.Carry(still_open, escapes.total, escapes.serious)


def assess_release(
    release: carry.Release,
    earlier: Iterable[carry.Release] = (),
    *,
    testing_per_day: float | None = None,
    escaped_bug: float | None = None,
    confidence: float = adaptive.CONFIDENCE,
) -> ReleaseResult:
    """Say whether a release is ready and what shipping would carry, by the same code as the nightly verdict.

    `earlier` holds the releases before this one, oldest first, each as it stands today; the last six count.
    The costs and `confidence` are those of `assess_counts`. Without costs, the verdict compares the escapes to
    expect with those of the earlier releases, which takes three of them.
    """
    before = checked_list("earlier", earlier, "releases, oldest first")
    for name, each in [("release", release), *((f"earlier[{place}]", each) for place, each in enumerate(before))]:
        if not isinstance(each, carry.Release):
            raise ValueError(f"{name} must be a Release, not {type(each).__name__}")
    latest = tuple(before[-RECENT_RELEASES:])
    own = release.series()
    by_class = {} if own.serious is None else {SERIOUS[-1]: own.serious, "other": own.found - own.serious}
    series = BugSeries(found=own.found, by_class=by_class, earlier=tuple(each.series() for each in latest))
    result = _decide(series, _prices(testing_per_day, escaped_bug), checked_settings(confidence))
    return ReleaseResult.of(result, _release=release, _earlier=latest, _series=series)


def _prices(testing_per_day: float | None, escaped_bug: float | None) -> Prices | None:
    """Check the two costs. None if both are left out."""
    if testing_per_day is None and escaped_bug is None:
        return None
    if testing_per_day is None or escaped_bug is None:
        missing = "testing_per_day" if testing_per_day is None else "escaped_bug"
        raise ValueError(f"{missing} must be given too, since one cost says nothing without the other")
    return Prices(checked_price("testing_per_day", testing_per_day), checked_price("escaped_bug", escaped_bug))


def _decide(series: BugSeries, prices: Prices | None, settings: adaptive.Settings) -> Result:
    """Run `adaptive` if there are costs, and else `usual_pace`."""
    if prices:
        return adaptive.assess(series, prices, settings)
    if usual_pace.compare(series) is None:
        raise ValueError(
            "A verdict needs costs or earlier releases. Give testing_per_day and escaped_bug, or give earlier with "
            f"`shipped` set on at least {usual_pace.FEWEST_RELEASES} of its last {RECENT_RELEASES} releases."
        )
    return usual_pace.assess(series, None, settings)
