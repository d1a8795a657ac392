"""The verdict across a range of costs."""

from matplotlib.axes import Axes

from bot.assessment.assess import Assessment
from bot.models.protocol import Verdict
from bot.reporting import rounding
from bot.reporting.charts.axes import money_unit, number_axis
from bot.reporting.charts.canvas import BLUE, GREEN, ORANGE, PALE
from bot.reporting.charts.chart import Chart
from bot.reporting.ladder import Rung, ladder_of


def across_costs(assessment: Assessment) -> Chart | None:
    rungs, tally = ladder_of(assessment), assessment.tonight.tally
    if not rungs:
        return None
    per, unit = "a day" if tally.series.effort is None else "a unit of effort", money_unit(assessment)

    def draw(axes: Axes) -> None:
        _draw_rungs(axes, rungs)
        axes.set_ylabel(f"Cost of {per} ({unit})")
        axes.set_xlabel(f"{assessment.workdays.day_name.capitalize()}s of testing to go")

    same = len({rung.verdict for rung in rungs}) == 1
    currency = assessment.currency
    return Chart(
        title="The verdict at other costs",
        reading="Your costs are estimates. Each row is the verdict at another cost of testing. "
        + ("It is the same in all." if same else "The nearer it changes to your own row, the more that cost matters."),
        alt=f"Bar chart of the verdict by the cost of {per}. "
        + " ".join(f"At {rounding.money(rung.price, currency, 6)}: {rung.words}." for rung in rungs),
        draw=draw,
    )


def _draw_rungs(axes: Axes, rungs: list[Rung]) -> None:
    longest = max(rung.days or 0 for rung in rungs)
    width = 1.15 * longest or 1
    for row, rung in enumerate(rungs):
        if rung.days == 0:
            marker, color = ("o", GREEN) if rung.verdict == Verdict.SHIP else ("X", ORANGE)
            axes.plot(0, row, marker, color=color, markersize=9, clip_on=False, zorder=3)
        else:  # with no date, the bar runs off the chart
            axes.barh(row + 0.2, rung.days or width, height=0.26, color=BLUE if rung.days else PALE)
        axes.annotate(
            rung.words,
            (0, row - 0.18 * (rung.days != 0)),
            xytext=(9 if rung.days == 0 else 4, 0),
            textcoords="offset points",
            verticalalignment="center",
            fontweight="bold" if rung.as_set else "normal",
        )
    axes.set_yticks(range(len(rungs)), [rounding.about(rung.price, 6) + "\n(as set)" * rung.as_set for rung in rungs])
    axes.set(xlim=(0, width), ylim=(len(rungs) - 0.4, -0.6))
    axes.grid(False)
    axes.tick_params(axis="y", length=0, pad=9)
    number_axis(axes.xaxis, "", whole=True)
    if not longest:
        axes.set_xticks([0])
