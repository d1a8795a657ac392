"""The trend as a PNG: bare for a Jira comment, or under the verdict to stand alone."""

import re
import textwrap
from functools import partial

from matplotlib.figure import Figure

from bot.assessment.verdict import Assessment
from bot.reporting.charts import canvas
from bot.reporting.charts.bugs import draw_trend
from bot.reporting.report import Report, shortened
from bot.reporting.trend import Trend, trend_of

WIDTH, CHART_HEIGHT = 640, 300
MARGIN = 14


def trend_png(assessment: Assessment) -> bytes:
    return canvas.png(partial(_draw, trend_of(assessment)), WIDTH, CHART_HEIGHT)


def report_png(report: Report) -> bytes:
    headline = _lines(report.headline, 56)
    sentences = re.split(r"(?<=\.) (?=[A-Z])", " ".join(report.lead))
    lead = [line for sentence in sentences for line in _lines(sentence, 92)]
    rows = [(line, 16, "bold") for line in headline] + [(line, canvas.TEXT_SIZE, "normal") for line in lead]
    height = CHART_HEIGHT + MARGIN + round(1.5 * sum(size for _, size, _ in rows))

    def draw(figure: Figure) -> None:
        top: float = height - MARGIN
        for line, size, weight in rows:
            figure.text(MARGIN / WIDTH, top / height, line, size=size, weight=weight, verticalalignment="top")
            top -= 1.5 * size
        _draw(report.trend, figure)

    return canvas.png(draw, WIDTH, height)


def _lines(text: str, width: int) -> list[str]:
    return textwrap.wrap("".join(letter if canvas.drawable(letter) else "?" for letter in shortened(text, 400)), width)


def _draw(trend: Trend | None, figure: Figure) -> None:
    """At the figure's foot. Margins are fixed, as a layout engine would double the time."""
    height = figure.get_figheight() * canvas.POINTS_PER_INCH
    if trend is None:
        figure.text(0.5, CHART_HEIGHT / 2 / height, "No bugs were counted.", horizontalalignment="center")
        return
    left, bottom, right, top = 68, 60, 24, 36
    axes = figure.add_axes(
        (left / WIDTH, bottom / height, 1 - (left + right) / WIDTH, (CHART_HEIGHT - bottom - top) / height)
    )
    draw_trend(axes, trend)
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1.03), ncols=3, borderaxespad=0)
