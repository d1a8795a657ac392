"""Reads any model's forecast, which may be unbounded, as finite numbers."""

from collections.abc import Callable, Iterable

from bot.models.protocol import Estimate

Forecast = Callable[[int], Estimate]  # the bugs that testing finds in the next so many calendar days

Z90 = 1.645  # standard deviations from the middle of a 90% interval to its end
MOST_BUGS = 1e9
WIDEST = 20  # an interval's top, as a multiple of its mean plus one


def bounded(forecast: Forecast, days: int) -> Estimate:
    if days <= 0:
        return Estimate(0.0, 0.0, 0.0)
    bugs = forecast(days)
    mean = min(bugs.mean, MOST_BUGS)
    return Estimate(mean, min(bugs.low, mean), min(max(bugs.high, mean), WIDEST * (mean + 1)))


def between(forecast: Forecast, first: int, end: int) -> float:
    """The bugs expected from one future day up to another."""
    return max(bounded(forecast, end).mean - bounded(forecast, first).mean, 0.0)


def youth(days: int, ahead: int, lengths: Iterable[int | None]) -> float:
    """The share of the testing up to the ship day that earlier releases went through, and this one has yet to.

    A forecast carries no rise forward, so it says little of a release whose busiest weeks may be still to come.
    """
    longest = max((length or 0 for length in lengths), default=0)
    return min(max(longest - days, 0), ahead) / (days + ahead + 1)
