"""The verdict across a range of costs."""

from matplotlib.axes import Axes

from bot.assessment.assess import Assessment
from bot.models.protocol import Verdict
from bot.reporting import rounding
from bot.reporting.charts.axes import money_unit, number_axis
from bot.reporting.charts.canvas import BLUE, GREEN, ORANGE, PALE
from bot.reporting.charts.chart import Chart
from bot.reporting.cost_table import CostRow, cost_rows


def across_costs(assessment: Assessment) -> Chart | None:
    """Chart the verdict, and the days of testing to go, at other costs."""
    rows, tally = cost_rows(assessment), assessment.tonight.tally
    if not rows:
        return None
    per, unit = "a day" if tally.series.effort is None else "a unit of effort", money_unit(assessment)

    def draw(axes: Axes) -> None:
        _draw_rows(axes, rows)
        axes.set_ylabel(f"Cost of {per} ({unit})")
        axes.set_xlabel(f"{assessment.workdays.day_name.capitalize()}s of testing to go")

    same = len({row.verdict for row in rows}) == 1
    currency = assessment.currency
    return Chart(
        title="The verdict at other costs",
        reading="Your costs are estimates. Each row is the verdict at another cost of testing. "
        + ("It is the same in all." if same else "The nearer it changes to your own row, the more that cost matters."),
        alt=f"Bar chart of the verdict by the cost of {per}. "
        + " ".join(f"At {rounding.money(row.price, currency, 6)}: {row.words}." for row in rows),
        draw=draw,
    )


def _draw_rows(axes: Axes, rows: list[CostRow]) -> None:
    """Draw a labelled bar for each cost."""
    longest = max(row.days or 0 for row in rows)
    width = 1.15 * longest or 1
    for place, row in enumerate(rows):
        if row.days == 0:
            marker, color = ("o", GREEN) if row.verdict == Verdict.SHIP else ("X", ORANGE)
            axes.plot(0, place, marker, color=color, markersize=9, clip_on=False, zorder=3)
        else:  # with no date, the bar runs off the chart
            axes.barh(place + 0.2, row.days or width, height=0.26, color=BLUE if row.days else PALE)
        axes.annotate(
            row.words,
            (0, place - 0.18 * (row.days != 0)),
            xytext=(9 if row.days == 0 else 4, 0),
            textcoords="offset points",
            verticalalignment="center",
            fontweight="bold" if row.as_set else "normal",
        )
    axes.set_yticks(range(len(rows)), [rounding.about(row.price, 6) + "\n(as set)" * row.as_set for row in rows])
    axes.set(xlim=(0, width), ylim=(len(rows) - 0.4, -0.6))
    axes.grid(False)
    axes.tick_params(axis="y", length=0, pad=9)
    number_axis(axes.xaxis, "", whole=True)
    if not longest:
        axes.set_xticks([0])
