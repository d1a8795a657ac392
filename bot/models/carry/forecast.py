"""Reads any model's forecast, which may be unbounded, as finite numbers."""

from collections.abc import Callable, Iterable

from bot.models.protocol import Estimate

Forecast = Callable[[int], Estimate]  # the bugs that testing finds in the next so many calendar days

Z90 = 1.645  # standard deviations from the middle of a 90% interval to its end
MOST_BUGS = 1e9
WIDEST = 20  # an interval's top, as a multiple of its mean plus one


def bounded(forecast: Forecast, days: int) -> Estimate:
    """Return the forecast for so many days, with its mean and its upper end capped."""
    if days <= 0:
        return Estimate(0.0, 0.0, 0.0)
    bugs = forecast(days)
    mean = min(bugs.mean, MOST_BUGS)
    return Estimate(mean, min(bugs.low, mean), min(max(bugs.high, mean), WIDEST * (mean + 1)))


def between(forecast: Forecast, first: int, end: int) -> float:
    """Return the bugs expected from one future day up to another."""
    return max(bounded(forecast, end).mean - bounded(forecast, first).mean, 0.0)


def untested_share(days: int, ahead: int, lengths: Iterable[int | None]) -> float:
    """Return the share of the time up to the ship day that this release has yet to test, and earlier ones did.

    A forecast carries no rise forward, so it says little of a release whose busiest weeks may be still to come.
    """
    longest = max((length or 0 for length in lengths), default=0)
    return min(max(longest - days, 0), ahead) / (days + ahead + 1)
