"""Labels an axis with dates, counts or money, in few enough ticks for a phone."""

from collections.abc import Sequence
from datetime import date
from itertools import chain, count

import numpy as np
from matplotlib.axis import Axis
from matplotlib.ticker import MaxNLocator

from bot.assessment.assess import Assessment
from bot.discovery.workdays import ONE_DAY
from bot.models.series import Floats
from bot.reporting import rounding
from bot.reporting.charts.canvas import drawable
from bot.reporting.report import shortened

MOST_TICKS = 5
_DAY_STEPS = (1, 2, 3, 7, 14, 21)
_MONTH_STEPS = (1, 2, 3, 6)


def number_axis(axis: Axis, label: str, whole: bool = False, most: int = MOST_TICKS) -> None:
    axis.set_label_text(label)
    axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 5, 10], integer=whole, min_n_ticks=1 if whole else 2))
    axis.set_major_formatter(lambda number, _: _short(float(number)))


def date_axis(axis: Axis, label: str = "Date") -> None:
    """Label an axis of day ordinals with dates. Call it last, as it reads the limits."""
    low, high = axis.get_view_interval()
    ticks = _date_ticks(date.fromordinal(int(np.ceil(low))), date.fromordinal(int(high)))
    years = [day.year for day in ticks]
    labels = [
        text + (f"\n{day.year}" if text != str(day.year) and years.index(day.year) == place else "")
        for place, (day, text) in enumerate(ticks.items())
    ]
    axis.set_ticks(ordinals(list(ticks)), labels)
    axis.set_label_text(label)


def ordinals(days: Sequence[date]) -> Floats:
    return np.array([day.toordinal() for day in days], dtype=float)


def on_calendar(assessment: Assessment, periods: Floats) -> Floats:
    """Turn periods, past or future, into day ordinals. Periods count from 1, and 0 is the eve of testing."""
    tally = assessment.tonight.tally
    ahead = max(int(np.ceil(periods.max())) - len(tally.days), 0)
    future = assessment.workdays.starting(tally.as_of + ONE_DAY, ahead)
    days = ordinals([tally.days[0] - ONE_DAY, *tally.days, *future])
    return np.interp(periods, np.arange(len(days)), days)


def money_unit(assessment: Assessment) -> str:
    """Return the currency for an axis's label, or "money" if there is none that the font can draw."""
    currency = shortened(assessment.currency or "", 12)
    return currency if currency and drawable(currency) else "money"


def _short(number: float) -> str:
    """Write a tick's number, such as 20k or 1.5M."""
    size = abs(number)
    scale, suffix = (
        (1e9, "bn") if size >= 1e9 else (1e6, "M") if size >= 1e6 else (1e3, "k") if size >= 1e4 else (1, "")
    )
    return "\N{MINUS SIGN}" * (number < -1e-12) + rounding.about(round(size / scale, 12), 8) + suffix


def _date_ticks(first: date, last: date) -> dict[date, str]:
    """Pick a few evenly spaced days, months or years to label."""
    length = (last - first).days
    if step := next((step for step in _DAY_STEPS if length < step * MOST_TICKS), None):
        days = (first + offset * ONE_DAY for offset in range(length % step // 2, length + 1, step))
        return {day: f"{day.day} {day:%b}" for day in days}
    months = range(first.year * 12 + first.month - (first.day == 1), last.year * 12 + last.month)
    step = next(step for step in chain(_MONTH_STEPS, count(12, 12)) if len(months) <= step * MOST_TICKS)
    days = (date(month // 12, month % 12 + 1, 1) for month in months if month % step == 0)
    return {day: f"{day:%b}" if step < 12 else str(day.year) for day in days}
