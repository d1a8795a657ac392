"""The size-biased model's eventual size, phase by phase."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from bot.assessment.assess import Assessment
from bot.quoting import counted
from bot.reporting import rounding
from bot.reporting.charts.axes import number_axis
from bot.reporting.charts.canvas import HOLLOW, INK, LIMIT, SKY
from bot.reporting.charts.chart import Chart, Plots

NAME = "size_biased"


def size_by_phase(assessment: Assessment, plots: Plots) -> Chart | None:
    """Chart the bugs' eventual size in each phase of testing."""
    result = assessment.models[NAME].result
    if result is None:
        return None
    phases, totals, target = plots["phase"], plots["total"], result.details["epsilon"]
    low, left, high = plots["remaining"]
    last = len(phases) + 1 + len(phases) // 6  # apart enough for its label

    def draw(axes: Axes) -> None:
        axes.bar(phases, totals, color=SKY, label="Bugs hit in the phase")
        axes.bar(last, left, label="Bugs left", **HOLLOW)
        lows, highs = np.append(plots["total_low"], low), np.append(plots["total_high"], high)
        axes.vlines([*phases, last], lows, highs, color=INK, linewidth=1.2, label="90% range")
        axes.axhline(target, label="Target", **LIMIT)
        ticks = [int(tick) for tick in MaxNLocator(6, integer=True).tick_values(0, len(phases)) if tick in phases]
        axes.set_xticks([*ticks, last], [*map(str, ticks), "Left"])
        axes.set(xlabel="Phase of testing", ylim=(0, 1.06 * max(min(highs.max(), 3 * max(*totals, left)), target)))
        number_axis(axes.yaxis, "Eventual size (hits in use)")

    remains = f"{rounding.about(left)} ({rounding.about(low)} to {rounding.about(high)})"
    return Chart(
        title="Eventual size by phase",
        reading="A bug's size is how often users would run into it. Look for bars that fall, as big bugs go "
        f"first. This model ships once it is sure that what is left, now {remains}, is below the target of "
        f"{rounding.about(target)}.",
        alt=f"Bar chart of {counted(len(phases), 'phase')}. The size is {rounding.about(totals[0])} hits in "
        f"the first and {rounding.about(totals[-1])} in the last. What is left is {remains}.",
        draw=draw,
    )
