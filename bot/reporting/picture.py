"""Draws the trend as a PNG: bare for a Jira comment, or under the top of the report to stand alone."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from bot.assessment.assess import Assessment
from bot.reporting.charts import canvas
from bot.reporting.charts.bugs import draw_open, draw_trend
from bot.reporting.report import Mark, Paragraph, Report, shortened, verbatim
from bot.reporting.trend import Trend, trend_of

WIDTH, REPORT_WIDTH = 640, 440  # the second is read on a phone, which shrinks it
CHART_HEIGHT, OPEN_HEIGHT = 270, 100
MARGIN, GAP = 16, 7
_COLOURS = {"ship": canvas.GREEN, "fix_blockers": "#c0392b", "keep_testing": "#e69f00"}
_COLOURS |= {"on_track": canvas.BLUE, "at_risk": "#d55e00"}
# The font has no emoji.
_MARKS = {Mark.PASSED: "✓", Mark.FAILED: "✗", Mark.WAIVED: "☑", Mark.WARNING: "⚠", Mark.EARLY: "…"}


@dataclass(frozen=True)
class _Line:
    text: str
    size: float = 13
    weight: str = "normal"
    family: str = "DejaVu Sans"

    @property
    def height(self) -> float:
        return 1.4 * self.size if self.text else GAP


def trend_png(assessment: Assessment) -> bytes:
    """Draw the chart alone."""
    trend = trend_of(assessment)
    return canvas.png(partial(_draw, trend), WIDTH, _height(trend))


def report_png(report: Report) -> bytes:
    """Draw the headline, the checks and the opening above the chart."""
    lines = list(_lines(report))
    height = _height(report.trend) + MARGIN + round(sum(line.height for line in lines))
    colour = _COLOURS.get(report.tone, canvas.GREY)

    def draw(figure: Figure) -> None:
        figure.add_artist(Rectangle((0, 0), 5 / REPORT_WIDTH, 1, facecolor=colour))
        top: float = height - MARGIN
        for line in lines:
            place = MARGIN / REPORT_WIDTH, (top - line.size) / height
            figure.text(*place, line.text, size=line.size, weight=line.weight, family=line.family)
            top -= line.height
        _draw(report.trend, figure)

    return canvas.png(draw, REPORT_WIDTH, height)


def _lines(report: Report) -> Iterator[_Line]:
    yield from _wrapped(report.headline, size=17, weight="bold")
    yield from _paragraphs([report.action] if report.action else [])
    for row in report.checks:
        yield _Line("")
        yield _Line(f"{_MARKS.get(row.mark, '?')} {row.name}", weight="bold")
        yield from (wrapped for line in row.lines for wrapped in _wrapped(line))
    yield from _paragraphs([*report.opening, *(note for note in report.notes if not note.code)])  # no long tables
    yield from _paragraphs([Paragraph(str(warning), "Worth checking:") for warning in report.warnings[:2]])


def _paragraphs(paragraphs: Sequence[Paragraph]) -> Iterator[_Line]:
    for paragraph in paragraphs:
        yield _Line("")
        yield from _wrapped(paragraph.label, weight="bold")
        yield from _wrapped(paragraph.text)
        yield from map(_code, paragraph.code)
        for step in paragraph.steps:
            yield from _wrapped(f"• {step.text}")
            yield from map(_code, step.code)


def _code(line: str) -> _Line:
    """Set a line of code small enough to fit, since it must not be broken."""
    code = f"  {_drawable(verbatim(line))}"
    return _Line(code, min(12, (REPORT_WIDTH - 2 * MARGIN) / 0.61 / len(code)), family="monospace")


def _wrapped(text: str, size: float = 13, weight: str = "normal") -> Iterator[_Line]:
    """Wrap text to the width of the picture."""
    text, room = _drawable(shortened(text, 700)), REPORT_WIDTH - 2 * MARGIN
    for letters in range(round(2 * room / size), 0, -2):
        lines = textwrap.wrap(text, letters)
        if all(canvas.text_width(line, size, weight) <= room for line in lines):
            yield from (_Line(line, size, weight) for line in lines)
            return


def _drawable(text: str) -> str:
    """Put a question mark for each letter that the font lacks."""
    return text if canvas.drawable(text) else "".join(letter if canvas.drawable(letter) else "?" for letter in text)


def _height(trend: Trend | None) -> int:
    return MARGIN if trend is None else CHART_HEIGHT + OPEN_HEIGHT * bool(trend.open)


def _draw(trend: Trend | None, figure: Figure) -> None:
    """Draw the chart at the figure's foot. Margins are fixed, as a layout engine would double the time."""
    if trend is None:
        return
    width, height = figure.get_size_inches() * canvas.POINTS_PER_INCH
    left, bottom, right, top = 68, 44, 24, 56

    def frame(above: float, tall: float) -> tuple[float, float, float, float]:
        return left / width, (bottom + above) / height, 1 - (left + right) / width, tall / height

    pace = figure.add_axes(frame(OPEN_HEIGHT * bool(trend.open), CHART_HEIGHT - bottom - top))
    draw_trend(pace, trend)
    pace.set_xlabel("")
    pace.legend(loc="lower left", bbox_to_anchor=(0, 1.03), ncols=4 if width > 500 else 2, borderaxespad=0)
    if trend.open:
        draw_open(figure.add_axes(frame(0, OPEN_HEIGHT - 16), sharex=pace), trend)
        pace.tick_params(labelbottom=False)
