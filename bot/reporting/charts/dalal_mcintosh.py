"""The five plots of Dalal and McIntosh (1994), by date. `bot.models.stopping_plots` explains the arrays."""

from datetime import date

import numpy as np
from matplotlib.axes import Axes

from bot.assessment.assess import Assessment
from bot.quoting import counted
from bot.reporting import rounding
from bot.reporting.charts.axes import date_axis, money_unit, number_axis, on_calendar
from bot.reporting.charts.canvas import BLUE, FIT, FORECAST, FOUND, GREY, LIMIT
from bot.reporting.charts.chart import Chart, Plots

FARTHEST_STOP = 3  # times the testing so far; one wild early guess would flatten all the others


def progress(assessment: Assessment, plots: Plots) -> Chart | None:
    """Chart the progress of testing toward the line at which it should stop."""
    per = "day" if assessment.tonight.tally.series.effort is None else "unit of effort"
    rate, line = plots["period_rate"], plots["break_even"][0]

    def draw(axes: Axes) -> None:
        axes.plot(on_calendar(assessment, plots["period"]), rate, label="Estimated", **FOUND)
        axes.plot(on_calendar(assessment, plots["future_period"]), plots["future_rate"], label="Forecast", **FORECAST)
        axes.axhline(line, label="Stopping line", **LIMIT)
        axes.set_ylim(0, 1.06 * max(rate.max(), plots["future_rate"].max(), line))
        number_axis(axes.yaxis, f"Bugs per {per}")
        date_axis(axes.xaxis)

    return Chart(
        title="Progress toward the stopping line",
        reading="New code pushes the rate of finding bugs up, and testing brings it down. This model stops once the "
        f"rate is below the dashed line; it is now {'above' if rate[-1] > line else 'below'} it.",
        alt=f"Line chart. The rate peaked at {rounding.about(rate.max())} bugs per {per} and is now "
        f"{rounding.about(rate[-1])}. The stopping line is at {rounding.about(line)}.",
        draw=draw,
    )


def predicted_stop(assessment: Assessment, plots: Plots) -> Chart | None:
    """Chart the day to stop, as it was predicted on each night."""
    if "night" not in plots:
        return None
    periods = assessment.tonight.tally.series.periods
    far = plots["night_stop"] > FARTHEST_STOP * periods
    nights = on_calendar(assessment, plots["night"])
    stops = on_calendar(assessment, np.ceil(np.minimum(plots["night_stop"], FARTHEST_STOP * periods)))

    def draw(axes: Axes) -> None:
        if not far.all():
            axes.plot(nights[~far], stops[~far], "o", color=BLUE, markersize=4.5, label="Predicted stop")
        if far.any():
            axes.plot(nights[far], stops[far], "^", color=GREY, markerfacecolor="white", label="Later than shown")
        same_day = on_calendar(assessment, np.array([plots["night"][0] - 1, periods]))
        axes.plot(same_day, same_day, label="Stop that night", **LIMIT)
        axes.margins(y=0.1)
        date_axis(axes.yaxis, "Predicted stopping date")
        date_axis(axes.xaxis, "Date of the prediction")

    night, stop = (rounding.day(date.fromordinal(int(days[-1]))) for days in (nights, stops))
    tonight = "" if plots["night"][-1] == periods else " Tonight it can predict no date."
    return Chart(
        title="Predicted stopping day, night by night",
        reading="Each dot is the stopping day as it looked on one night. Trust the date once the dots level off; if "
        f"they keep climbing, it is slipping. This model stops once they reach the dashed line.{tonight}",
        alt=f"Dot chart of {counted(len(nights), 'prediction')}. The latest, made on {night}, is to stop "
        f"{'after' if far[-1] else 'on'} {stop}.{tonight}",
        draw=draw,
    )


def net_benefit(assessment: Assessment, plots: Plots) -> Chart | None:
    """Chart what testing has saved, less what it has cost."""
    if "period_benefit" not in plots:
        return None
    so_far, future, unit = plots["period_benefit"], plots["future_benefit"], money_unit(assessment)

    def draw(axes: Axes) -> None:
        days = on_calendar(assessment, plots["period"])
        axes.axhline(0, color=GREY, linewidth=0.8)
        axes.plot(days, so_far, label="So far", **FOUND)
        axes.plot(days, plots["period_benefit_expected"], label="Fit", **FIT)
        axes.plot(on_calendar(assessment, plots["future_period"]), future, label="Forecast", **FORECAST)
        number_axis(axes.yaxis, f"Net benefit ({unit})")
        date_axis(axes.xaxis)

    def money(amount: float) -> str:
        return rounding.money(abs(amount), assessment.currency)

    gain = future.max() - so_far[-1]
    if gain <= 0:
        outlook = "More testing only lowers it."
    elif future.argmax() == len(future) - 1:
        outlook = "The top is not in sight yet."
    else:
        outlook = f"More testing adds about {money(gain)} at best."
    return Chart(
        title="Net benefit of testing",
        reading="What the bugs found would have cost after release, less what testing has cost. The best time to "
        f"stop is the top of the curve. {outlook}",
        alt=f"Line chart. Testing has so far {'gained' if so_far[-1] >= 0 else 'lost'} {money(so_far[-1])}. {outlook}",
        draw=draw,
    )


def residuals(assessment: Assessment, plots: Plots) -> Chart | None:
    """Chart by how much the model missed in each period."""
    misses = plots["residual"]

    def draw(axes: Axes) -> None:
        axes.axhline(0, **FIT)
        days = on_calendar(assessment, plots["residual_period"])
        axes.plot(days, misses, "o", color=BLUE, markersize=3.5 if len(misses) < 300 else 2, markeredgewidth=0)
        number_axis(axes.yaxis, "Found less expected (bugs)")
        date_axis(axes.xaxis)

    return Chart(
        title="Where the model missed (residuals)",
        reading="Each dot is a day; above the line, it had more bugs than expected. An even scatter is good. A long "
        "run well to one side means that the model is missing something, so trust it less.",
        alt=f"Dot chart. Of {counted(len(misses), 'day')}, {(misses > 0).sum():,} had more bugs than "
        f"expected. The largest miss is {rounding.about(np.abs(misses).max())} bugs.",
        draw=draw,
    )


def code_term(assessment: Assessment, plots: Plots) -> Chart | None:
    """Chart how the bugs grow with the lines of new code."""
    if "code_lines" not in plots:
        return None
    order = np.argsort(plots["code_lines"], kind="stable")  # code may also be removed
    lines, bugs, expected, smooth = (
        plots[key][order] for key in ("code_lines", "code_bugs", "code_bugs_expected", "code_bugs_smooth")
    )

    def draw(axes: Axes) -> None:
        axes.plot(lines, bugs, "o", color=GREY, markersize=4, markerfacecolor="white", label="One week")
        axes.plot(lines, smooth, label="Their average", **FOUND)
        axes.plot(lines, expected, label="In proportion", **LIMIT)
        number_axis(axes.yaxis, "Bugs that came with it")
        number_axis(axes.xaxis, "Code added during testing (lines)", whole=True)

    return Chart(
        title="Do bugs grow with new code?",
        reading="The model takes new code to bring bugs in proportion to its size. That holds if the solid line "
        "stays near the dashed one. Single weeks scatter widely.",
        alt=f"Dot chart of {len(lines):,} weeks. At {rounding.whole(lines[-1])} lines of new code the model expects "
        f"{rounding.whole(expected[-1])} new bugs, and the counts suggest {rounding.whole(smooth[-1])}.",
        draw=draw,
    )
