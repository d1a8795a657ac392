"""Morali and Soyer's loss by further stages, and what the data says of their growth parameter."""

import numpy as np
from matplotlib.axes import Axes

from bot.assessment.assess import Assessment
from bot.models.protocol import Verdict
from bot.quoting import counted
from bot.reporting import rounding
from bot.reporting.charts.axes import money_unit, number_axis
from bot.reporting.charts.canvas import FORECAST, FOUND, LIMIT, ORANGE, PALE
from bot.reporting.charts.chart import Chart, Plots

NAME = "morali_soyer"


def further_loss(assessment: Assessment, plots: Plots) -> Chart | None:
    """Chart the loss to expect for each number of further stages of testing."""
    known = np.isfinite(plots["expected_loss"])
    stages, loss = plots["further_stages"][known], plots["expected_loss"][known]
    best, unit = int(loss.argmin()), money_unit(assessment)

    def draw(axes: Axes) -> None:
        axes.plot(stages, loss, "o-", markersize=4, label="Expected cost", **FOUND)
        axes.plot(stages[best], loss[best], "D", color=ORANGE, markersize=8, label="Lowest")
        number_axis(axes.yaxis, f"Expected cost ({unit})")
        number_axis(axes.xaxis, "Further stages (bugs found and fixed)", whole=True)

    more = counted(int(stages[best]), "more bug")
    lowest = f"after {more}" + (" or later" if best == len(loss) - 1 else "") if best else "with no more testing"
    now, least = (rounding.money(amount, assessment.currency, 3) for amount in (loss[0], loss[best]))
    caveat = ""
    if not best and assessment.models[NAME].verdict != Verdict.SHIP:
        caveat = " That alone is no ground to ship: it also happens when testing is not helping, or in a lull."
    return Chart(
        title="Expected loss by further stages",
        reading="The cost of testing until so many more bugs are fixed, plus that of shipping then. Lower is better: "
        f"it is lowest {lowest}.{caveat}",
        alt=f"Line chart. Shipping now is expected to cost {now}. The cost is lowest, at {least}, {lowest}.",
        draw=draw,
    )


def rho(assessment: Assessment, plots: Plots) -> Chart | None:
    """Chart what the data says of rho, which tells whether fixes make failures rarer."""
    result, values = assessment.models[NAME].result, plots["rho"]
    if result is None or len(values) < 2:  # the config gave rho, so there is nothing to learn
        return None
    details, cell = result.details, values[1] - values[0]
    no_change = 1 / details["gamma"]  # each fix multiplies the failure rate by gamma x rho
    low, high = details["gamma_interval"]
    has_line = low == high  # where gamma is learned too, no one rho divides better from worse
    prior, posterior = plots["rho_prior"] / cell, plots["rho_posterior"] / cell

    def draw(axes: Axes) -> None:
        axes.fill_between(values, posterior, color=PALE)
        axes.plot(values, posterior, label="After testing", **FOUND)
        axes.plot(values, prior, label="Before testing", **FORECAST)
        if has_line:
            axes.axvline(no_change, label="Fixes change nothing", **LIMIT)
        likely = values[np.maximum(prior / prior.max(), posterior / posterior.max()) > 0.005]
        axes.set(xlim=(1, max(likely[-1] + cell, 1 + 1.2 * (no_change - 1))), ylim=(0, None))
        number_axis(axes.yaxis, "Probability density")
        number_axis(axes.xaxis, "Effect of a fix (lower is better)")

    chance = f"The chance that they do is {rounding.percent(details['chance_improving'])}."
    reading = "The further left the shaded hill, the more they do."
    alt = f"Curve of the effect of a fix, with a mean of {details['rho']:.3f}. The lower it is, the more fixes help."
    if has_line:
        reading = "They do if the shaded hill lies left of the dashed line."
        alt += f" They help below {no_change:.3f}."
    return Chart(title="Do fixes make failures rarer?", reading=f"{reading} {chance}", alt=f"{alt} {chance}", draw=draw)
