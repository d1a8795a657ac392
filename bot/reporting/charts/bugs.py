"""Charts of the bugs themselves: step by step, in all, and by severity."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from bot.assessment.assess import Assessment
from bot.classification.severity import UNRATED
from bot.discovery.workdays import ONE_DAY
from bot.models.protocol import Verdict
from bot.quoting import counted
from bot.reporting import rounding
from bot.reporting.charts.axes import date_axis, number_axis, on_calendar, ordinals
from bot.reporting.charts.canvas import BLUE, FIT, FORECAST, FOUND, GREY, HOLLOW, LIMIT, OPEN, PALE, PLANNED, RED, SKY
from bot.reporting.charts.chart import Chart
from bot.reporting.trend import Trend, trend_of

BAND_POINTS = 12


def pace(assessment: Assessment) -> Chart | None:
    """Chart the bugs found per day or week."""
    trend = trend_of(assessment)
    if trend is None:
        return None
    reading = "Look for bars that shrink and stay low."
    alt = f"Bar chart. {trend.caption}: {max(trend.found):,} at the peak, and {trend.found[-1]:,} in the latest."
    if trend.forecast:
        alt += f" The forecast goes from {rounding.about(trend.forecast[0])} to {rounding.about(trend.forecast[-1])}."
    if trend.break_even is not None:
        reading = f"Testing pays while it finds more than the dashed line, {trend.break_even_text}."
        waits = assessment.tonight.verdict == Verdict.KEEP_TESTING
        if waits and min((trend.found[-1], *trend.forecast)) < trend.break_even:
            reading += " Bars below it are not yet enough to ship on: they may be only a lull."
        else:
            reading += " One low bar may be luck; look for bars that stay below it."
        if assessment.tonight.tally.series.effort is not None:
            reading += " The line and the forecast assume the recent level of effort."
        alt += f" Break-even is {trend.break_even_text}."
    first = (trend.ends[0] - assessment.tonight.tally.days[0]).days + 1
    if first < trend.days and trend.found[0]:
        reading += f" The first bar holds only {counted(first, 'day')}."
    return Chart(
        title=f"Bugs found per {trend.unit}", reading=reading, alt=alt, draw=lambda axes: draw_trend(axes, trend)
    )


def draw_trend(axes: Axes, trend: Trend) -> None:
    """Draw the bars of bugs found and forecast, the break-even line and the planned day."""

    def bars(middles: list[float], heights: tuple[float, ...]) -> list[list[tuple[float, float]]]:
        half = 0.4 * trend.days
        return [
            [(x - half, 0), (x - half, height), (x + half, height), (x + half, 0)]
            for x, height in zip(middles, heights, strict=True)
        ]

    # One artist for all bars: `Axes.bar` takes several times as long.
    past, future = ((ordinals(ends) - (trend.days - 1) / 2).tolist() for ends in (trend.ends, trend.future_ends))
    axes.add_collection(PolyCollection(bars(past, trend.found), facecolor=BLUE, label="Found"))
    if trend.forecast:
        axes.add_collection(PolyCollection(bars(future, trend.forecast), label="Forecast", **HOLLOW))
    if trend.break_even is not None:
        axes.axhline(trend.break_even, label="Break-even", **LIMIT)
    if trend.planned:
        axes.axvline(trend.planned.toordinal(), label="Planned day", **PLANNED)
    axes.set_xlim(past[0] - 0.7 * trend.days, (past + future)[-1] + 0.7 * trend.days)
    axes.set_ylim(0, 1.06 * trend.peak)
    number_axis(axes.yaxis, f"Bugs per {trend.unit}", whole=True)
    date_axis(axes.xaxis)


def draw_open(axes: Axes, trend: Trend) -> None:
    """Draw the open bugs, and their forecast up to the planned day."""
    axes.plot(ordinals(trend.ends), trend.open, **OPEN)
    if trend.planned:
        axes.axvline(trend.planned.toordinal(), **PLANNED)
    if trend.planned and trend.open_then:
        days, then = ordinals([trend.ends[-1], trend.planned]), trend.open_then
        axes.plot(days, [trend.open[-1], then.mean], color=RED, linestyle=FORECAST["linestyle"])
        axes.fill_between(days, [trend.open[-1], then.low], [trend.open[-1], then.high], facecolor=RED, alpha=0.15)
    axes.set_ylim(0, max(axes.get_ylim()[1], 1))
    number_axis(axes.yaxis, "Still open", whole=True, most=3)
    date_axis(axes.xaxis, "")


def running_total(assessment: Assessment) -> Chart | None:
    """Chart the running total of bugs, with its forecast and the bugs still open."""
    night = assessment.tonight
    series, trend = night.tally.series, trend_of(assessment)
    if trend is None:
        return None
    forecast, result = night.forecast if trend.forecast else None, night.deciding.result
    fitted = result.fitted if result and forecast else None
    to_plan = len(assessment.workdays.between(night.tally.as_of + ONE_DAY, trend.planned)) if trend.planned else 0
    ahead = np.unique(np.linspace(0, max(series.periods // 3, 7, to_plan), BAND_POINTS + 1).round())
    estimates = [forecast(int(periods)) for periods in ahead[1:]] if forecast else []

    def draw(axes: Axes) -> None:
        days = on_calendar(assessment, np.arange(series.periods + 1.0))
        axes.plot(days, np.append(0, series.found.cumsum()), label="Found", **FOUND)
        if trend.open:
            axes.plot(ordinals(trend.ends), trend.open, label="Still open", **OPEN)
        if trend.planned:
            axes.axvline(trend.planned.toordinal(), label="Planned day", **PLANNED)
        if fitted is not None and not trend.open:  # with both, the chart is too crowded
            axes.plot(days, np.append(0, fitted.cumsum()), label="Fit", **FIT)
        if estimates:
            future = on_calendar(assessment, series.periods + ahead)
            mean, low, high = series.total + np.array([(0, 0, 0), *((e.mean, e.low, e.high) for e in estimates)]).T
            axes.plot(future, mean, label="Forecast", **FORECAST)
            # A range without bound runs off the top, and leaves the bugs found in sight.
            top = 1.05 * min(max(high[-1], mean[-1], np.sum(fitted if fitted is not None else 0)), 4 * series.total)
            high = np.minimum(high, 2 * top)
            axes.fill_between(future, low, high, facecolor=PALE, edgecolor=SKY, linewidth=0.6, label="90% range")
            axes.set_ylim(top=max(top, 1.05 * max(trend.open, default=0)))
        axes.set_ylim(bottom=0)
        axes.margins(x=0.01)
        number_axis(axes.yaxis, "Bugs, running total", whole=True)
        date_axis(axes.xaxis)

    reading = "Look for the curve to flatten, as it does when bugs get harder to find."
    alt = f"Line chart. The total rises to {series.total:,} by {rounding.day(night.tally.as_of)}."
    if trend.open:
        alt += f" Still open: {trend.open[-1]:,}."
    elif fitted is not None:
        reading += " The thin line sums what the deciding model expected; it runs above if fewer bugs came."
    if estimates:
        reading += " The total should stay in the shaded range 9 times in 10."
        stretch = counted(int(ahead[-1]), assessment.workdays.day_name)
        alt += f" Expected in the next {stretch}: {rounding.bugs(estimates[-1])}."
    return Chart(
        title="Bugs found, and still open" if trend.open else "Bugs found in all", reading=reading, alt=alt, draw=draw
    )


def by_severity(assessment: Assessment) -> Chart | None:
    """Chart the bugs of each severity, the recent ones apart."""
    series = assessment.tonight.tally.series
    classes = {name: found for name, found in series.by_class.items() if found.any()}
    if not classes.keys() - {UNRATED}:
        return None
    lately = max(series.periods // 4, 1)
    stretch = f"last {counted(lately, assessment.workdays.day_name)}"
    totals = np.array([found.sum() for found in classes.values()])
    recent = np.array([found[-lately:].sum() for found in classes.values()])

    def draw(axes: Axes) -> None:
        names = [name.capitalize() for name in classes]
        axes.barh(names, recent, color=BLUE, edgecolor=BLUE, linewidth=0.6, label=stretch.capitalize())
        earlier = axes.barh(names, totals - recent, left=recent, label="Earlier", **HOLLOW)
        axes.bar_label(earlier, [f"{total:,}" for total in totals], padding=4, color=GREY)
        axes.set(xlim=(0, 1.22 * totals.max()), ylim=(len(names) - 0.4, -0.6), ylabel="Severity")
        axes.grid(False)
        number_axis(axes.xaxis, "Bugs found", whole=True)

    counts = (f"{name} {total:,} ({late:,})" for name, total, late in zip(classes, totals, recent, strict=True))
    return Chart(
        title="Bugs by severity",
        reading="The dark part of each bar was found lately. Be wary if serious bugs, at the top, still turn up.",
        alt=f"Bar chart of bugs by severity, with those of the {stretch} in brackets: {', '.join(counts)}.",
        draw=draw,
    )
