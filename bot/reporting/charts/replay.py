"""Draws the charts of a backtest: when each model first said "ship", and how each release's forecast held."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes

from bot.assessment.backtest import Backtest
from bot.assessment.shipping import AfterRelease
from bot.models.carry import ESCAPE_DAYS
from bot.reporting import rounding
from bot.reporting.charts.axes import date_axis, number_axis, ordinals
from bot.reporting.charts.canvas import BLUE, FOUND, INK, LIMIT, SKY
from bot.reporting.charts.chart import Chart


def first_ships(backtest: Backtest) -> Chart | None:
    """Draw the running total of bugs, with each model's first "ship" and the best day in hindsight."""
    tally = backtest.tally
    if not tally.series.total or len(tally.days) < 2:
        return None
    totals = tally.series.found.cumsum()
    ships = {replay.title: replay.first_ship for replay in backtest.replays if replay.first_ship}

    def draw(axes: Axes) -> None:
        axes.plot(ordinals(tally.days), totals, label="Found", **FOUND)
        for (title, day), marker in zip(ships.items(), cycle("osD^vP")):
            place = day.toordinal(), totals[tally.days.index(day)]
            axes.plot(*place, marker, color=INK, fillstyle="none", markersize=9, label=title)
        if backtest.best_day:
            axes.axvline(backtest.best_day.toordinal(), label="Best day", **LIMIT)
        axes.set_ylim(0, 1.08 * totals[-1])
        number_axis(axes.yaxis, "Bugs, running total", whole=True)
        date_axis(axes.xaxis)

    said = ", ".join(f"{title} on {rounding.day(day)}" for title, day in ships.items()) or "none"
    return Chart(
        title=f"Bugs found in {backtest.name}, night by night",
        reading='A mark is a model\'s first "ship". The less the line rises after it, the better that advice was.'
        if ships
        else 'No model said "ship" on any night.',
        alt=f'Line chart. The total rises to {totals[-1]:,}. First "ship": {said}.',
        draw=draw,
    )


def forecasts(releases: Sequence[AfterRelease]) -> Chart | None:
    """Draw the bugs that followed each release over the range that was forecast on its eve."""
    whole = [after for after in releases if after.days == ESCAPE_DAYS]
    if len(whole) < 2:
        return None
    days, bugs = ordinals([after.shipped for after in whole]), np.array([after.bugs for after in whole])
    low, high = np.array([(after.forecast.low, after.forecast.high) for after in whole]).T

    def draw(axes: Axes) -> None:
        axes.vlines(days, low, high, color=SKY, linewidth=min(6, 150 / len(whole)), label="Forecast, 90% range")
        axes.plot(days, bugs, "o", color=BLUE, markersize=4, label="Reported")
        axes.set_ylim(bottom=0)
        number_axis(axes.yaxis, f"Bugs in {ESCAPE_DAYS} days", whole=True)
        date_axis(axes.xaxis, "Ship day")

    return Chart(
        title="Bugs after each release",
        reading="Nine dots in ten should lie on their bars. One above its bar was a worse release than expected.",
        alt=f"Chart of {len(whole)} releases, of which {((low <= bugs) & (bugs <= high)).sum()} lie within the range.",
        draw=draw,
    )
