"""Estimates what a release would carry if it shipped on a day, and holds what followed one that did."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date

from bot.discovery.bugs import Bug
from bot.discovery.shipped import ShippedRelease
from bot.discovery.tally import Tally
from bot.discovery.workdays import ONE_DAY, WorkingDays
from bot.models import carry
from bot.models.protocol import Estimate, Verdict

Forecast = Callable[[int], Estimate]  # the bugs in the next so many days
WEEK = 7


@dataclass(frozen=True, kw_only=True)
class IfShipped:
    """The bugs to expect if the release ships on `date`."""

    date: date
    is_planned: bool  # else it is the day after the last one counted
    open: Estimate | None  # None where the source does not say what is open
    escapes: Estimate  # reported in the 90 days from that day
    serious: Estimate | None  # those of them that are critical or worse; None without severities
    at_once: carry.Escapes  # if it shipped now, beside the usual escapes. Without costs, these figures decide
    week_more: float | None = None  # what a week more of testing would gain; below 0 it loses. None without costs
    week_less: float | None = None  # None also where less than a week is left


@dataclass(frozen=True, kw_only=True)
class AfterRelease:
    """The bugs reported since a release shipped, beside what was said of it on its eve."""

    release: str
    shipped: date
    as_of: date
    days: int  # of the 90 from the ship day, that have passed
    bugs: int  # reported in them
    forecast: Estimate  # for as many days, as it stood on the eve of the ship day
    escapes: Estimate  # the same for all 90
    verdict: Verdict | None  # on that eve; None where the deciding model could not run
    was_held: bool  # by a doubt, on that eve
    blockers: tuple[Bug, ...]  # open on that eve, and not waived
    serious: tuple[Bug, ...]  # those of `bugs` that are critical or worse
    posted_verdict: Verdict | None = None  # what the bot had last posted by then; None where no comment of its says


def by_dates(forecast: Forecast, workdays: WorkingDays, as_of: date) -> Forecast:
    """Turn a forecast for working days into one for calendar days."""

    def within(days: int) -> Estimate:
        periods = len(workdays.between(as_of + ONE_DAY, as_of + days * ONE_DAY))
        return forecast(periods) if periods else Estimate(0.0, 0.0, 0.0)

    return within


def if_shipped(
    tally: Tally, earlier: Sequence[ShippedRelease], planned: date | None, forecast: Forecast, workdays: WorkingDays
) -> IfShipped:
    """Estimate what shipping on the planned day, or else tomorrow, would carry. `forecast` counts working days."""
    day = planned or tally.as_of + ONE_DAY
    ahead, still_open = (day - tally.as_of).days - 1, None
    if tally.backlog and not ahead:
        still_open = Estimate(*[float(len(tally.backlog.open))] * 3)
    elif tally.backlog:
        before = [release.release for release in earlier if release.release]
        coming = _standing_part(tally, by_dates(forecast, workdays, tally.as_of))
        still_open = carry.open_in(tally.backlog.as_release(), before, ahead, coming)
    at_once = carry.forecast_escapes(tally.series, forecast)
    escapes = carry.forecast_escapes(tally.series, forecast, ahead) if ahead else at_once
    return IfShipped(
        date=day,
        is_planned=planned is not None,
        open=still_open,
        escapes=escapes.total,
        serious=escapes.serious,
        at_once=at_once,
    )


def gain_of_testing(
    first: int, end: int, bugs: Forecast, days: Callable[[int], int], prices: tuple[float, float]
) -> float:
    """Return what testing would save, less its cost, from `first` calendar days ahead to before `end`.

    `prices` are those of an escaped bug and of a working day.
    """
    bug_price, day_cost = prices
    return (bugs(end).mean - bugs(first).mean) * bug_price - (days(end) - days(first)) * day_cost


def _standing_part(tally: Tally, forecast: Forecast) -> Forecast:
    """Scale the forecast down to the share of this release's bugs that is not put off to a later one."""
    assert tally.backlog and tally.bugs is not None
    came, line = tally.backlog.standing.came, tally.backlog.timeline
    share = min((int(((came >= line.start) & (came < line.end)).sum()) + 1) / (len(tally.bugs) + 1), 1.0)

    def part(days: int) -> Estimate:
        whole = forecast(days)
        return Estimate(whole.mean * share, whole.low * share, whole.high * share)

    return part
