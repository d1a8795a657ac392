"""This release over the earlier ones, aligned on the ship day."""

from matplotlib.axes import Axes

from bot.assessment.assess import Assessment
from bot.quoting import counted
from bot.reporting import rounding
from bot.reporting.charts.axes import number_axis
from bot.reporting.charts.canvas import FOUND, GREY
from bot.reporting.charts.chart import Chart
from bot.reporting.overlay import overlay_of


def over_earlier(assessment: Assessment) -> Chart | None:
    """Chart this release's weekly pace over that of the earlier ones."""
    overlay = overlay_of(assessment)
    if overlay is None:
        return None
    now = len(overlay.own) - 1

    def draw(axes: Axes) -> None:
        axes.plot(overlay.days_left[: now + 1], overlay.own, "-o", markevery=[now], label="This release", **FOUND)
        for place, weeks in enumerate(overlay.earlier):
            label = None if place else "Earlier releases"
            axes.plot(overlay.days_left, weeks, color=GREY, alpha=0.55, linewidth=1, label=label, zorder=1)
        axes.set_xlim(overlay.days_left[0], -0.02 * overlay.days_left[0])
        axes.set_ylim(bottom=0)
        number_axis(axes.yaxis, "Bugs in the last 7 days", whole=True)
        number_axis(axes.xaxis, "Days left until shipping", whole=True)

    day = rounding.day(assessment.if_shipped.date, assessment.tonight.tally.as_of)
    then = ", ".join(f"{weeks[now]:,}" for weeks in overlay.earlier)
    return Chart(
        title="This release over the earlier ones",
        reading=f"All are lined up on their ship day, this one on {day}. A line above the others is busier than usual.",
        alt=f"Line chart. With {counted(overlay.days_left[now], 'day')} left, this release had "
        f"{counted(overlay.own[now], 'bug')} in a week. The earlier ones had {then}.",
        draw=draw,
    )
