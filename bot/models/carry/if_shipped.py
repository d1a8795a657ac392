"""Gathers the estimates for one ship day. The verdict, the report and the Python API all take them from here."""

from dataclasses import dataclass

import numpy as np

from bot.models.carry.bug_history import ESCAPE_DAYS
from bot.models.carry.escapes import earlier_escapes, escapes_in
from bot.models.carry.forecast import Forecast
from bot.models.carry.serious import serious_among
from bot.models.protocol import Estimate
from bot.models.series import BugSeries, EarlierSeries, Ints


@dataclass(frozen=True)
class Carry:
    """What a release would carry if it shipped on a given day."""

    open: Estimate  # known bugs still open as the ship day begins
    escapes: Estimate  # bugs reported in the 90 days from it
    serious: Estimate | None = None  # those of the escapes that are critical or worse; None without severities


@dataclass(frozen=True)
class Escapes:
    """The bugs to expect in the 90 days from a ship day."""

    total: Estimate
    serious: Estimate | None  # critical or worse; None without severities
    usual: float | None  # the median after the earlier releases; None without any


def forecast_escapes(series: BugSeries, forecast: Forecast, ahead: int = 0, within: int = ESCAPE_DAYS) -> Escapes:
    """Estimate the escapes if the release ships in `ahead` calendar days. `forecast` counts the series' periods.

    `within` limits `total` to the first so many days after shipping.
    """
    week = series.periods_per_week

    def by_day(found: Ints) -> Ints:
        daily = np.zeros(len(found) * 7 // week, dtype=np.int64)
        daily[np.arange(len(found)) * 7 // week] = found
        return daily

    def daily_forecast(days: int) -> Estimate:
        return forecast(max(round(days * week / 7), 1))

    earlier = [
        EarlierSeries(
            by_day(each.found),
            None if each.shipped is None else each.shipped * 7 // week,
            None if each.serious is None else by_day(each.serious),
        )
        for each in series.latest_earlier
    ]
    total, records = escapes_in(by_day(series.found), earlier, ahead, daily_forecast, within), earlier_escapes(earlier)
    return Escapes(total, serious_among(total, series, records), float(np.median(records.escapes)) if records else None)
