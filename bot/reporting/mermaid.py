"""Writes the comment's charts in Mermaid, as a comment takes no uploaded picture. They hold only numbers and dates."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from statistics import median

from bot.reporting import rounding
from bot.reporting.overlay import Overlay
from bot.reporting.trend import Trend

MOST_LABELS = 5
LOWEST_MARK = 0.04  # of the axis
# Small, so that a phone hardly shrinks it. It names no theme, which leaves light or dark to GitHub.
_LOOK = {
    "width": 480,
    "height": 330,
    "titleFontSize": 17,
    "xAxis": {"labelFontSize": 16, "labelPadding": 8, "showTick": False, "showAxisLine": False},
    "yAxis": {"labelFontSize": 16, "labelPadding": 10, "titlePadding": 8, "showTick": False, "showAxisLine": False},
}
# Each shows on light and on dark, and has an emoji for the legend, as Mermaid 10 draws none.
_BLUE, _GREY, _ORANGE, _RED, _PURPLE = "🟦", "⬜", "🟧", "🟥", "🟪"
_COLOURS = {_BLUE: "#1f7fd0", _GREY: "#a9b2bc", _ORANGE: "#f07800", _RED: "#b3261e", _PURPLE: "#a371f7"}
_INVISIBLE = str.maketrans("01", "\N{ZERO WIDTH SPACE}\N{WORD JOINER}")


@dataclass(frozen=True)
class _Series:
    kind: str
    colour: str
    values: Sequence[float]
    legend: str = ""
    first: int = 0  # the step of its first value


def main_chart(trend: Trend) -> str:
    """Chart the running total of bugs with those still open, or the pace where nothing says what is open."""
    if not trend.open:
        return pace_chart(trend)
    totals = list(accumulate((*trend.found, *trend.forecast)))
    past, top = len(trend.found), _top(totals[-1], *trend.open)
    series = [
        _Series("bar", _BLUE, totals[:past], "Found so far"),
        _Series("bar", _RED, trend.open, "Still open"),
        *_future(trend, totals[past:], top),
    ]
    return _chart("Bugs found, and still open", _dates(trend), "Bugs", top, series)


def pace_chart(trend: Trend) -> str:
    """Chart the bugs found and forecast in each step, against the break-even line."""
    past, top = len(trend.found), _top(trend.peak)
    series = [
        _Series("bar", _BLUE, trend.found, f"Found up to {rounding.day(trend.ends[-1])}"),
        *_future(trend, trend.forecast, top),
    ]
    if trend.break_even is not None:
        line = [trend.break_even] * (past + len(trend.future_ends))
        series.append(_Series("line", _ORANGE, line, f"Testing pays above {trend.break_even_text}"))
    title = f"Bugs found{' and forecast' * bool(trend.forecast)}"
    return _chart(title, _dates(trend), f"Bugs per {trend.unit}", top, series)


def overlay_chart(overlay: Overlay) -> str:
    """Chart this release's pace against the median of the earlier ones, since Mermaid cannot label six lines."""
    every = 7 if len(overlay.days_left) > 42 else 1
    shown = slice((len(overlay.own) - 1) % every, None, every)
    own, usual = overlay.own[shown], [median(weeks) for weeks in zip(*overlay.earlier, strict=True)][shown]
    series = [
        _Series("bar", _BLUE, own, "This release"),
        _Series("bar", _GREY, ()),
        _Series("line", _ORANGE, usual, "Earlier releases, typically"),
    ]
    labels = _sparse_labels([f"{days} d" for days in overlay.days_left[shown]], len(own) - 1, MOST_LABELS)
    return _chart("By days left until shipping", labels, "Bugs per week", _top(*own, *usual), series)


def _top(*values: float) -> int:
    """Return the top of an axis that holds these values."""
    return math.ceil(1.05 * max(*values, 1))


def _future(trend: Trend, forecast: Sequence[float], top: int) -> list[_Series]:
    """Return the bars of the forecast. That of the planned day has its own colour, as Mermaid has no upright line."""
    past, legend = len(trend.found), "Forecast" * bool(forecast)
    if trend.planned is None:
        return [_Series("bar", _GREY, forecast, legend, past)]
    step = sum(end < trend.planned for end in trend.future_ends)
    height = max(forecast[step] if forecast else 0, top * LOWEST_MARK)
    return [
        _Series("bar", _PURPLE, [height], f"Planned: {rounding.day(trend.planned, trend.ends[-1])}", past + step),
        _Series("bar", _GREY, [0 if place == step else bugs for place, bugs in enumerate(forecast)], legend, past),
    ]


def _chart(title: str, labels: Sequence[str], unit: str, top: int, series: Sequence[_Series]) -> str:
    """Write a chart and its legend. A bar of 0 keeps a stub, so the last series of bars should be the grey one."""
    palette = {"backgroundColor": "transparent", "plotColorPalette": ",".join(_COLOURS[each.colour] for each in series)}
    legend = sorted((each for each in series if each.legend), key=lambda each: each.colour == _PURPLE)
    lines = [
        "```mermaid",
        f"%%{{init: {json.dumps({'xyChart': _LOOK, 'themeVariables': {'xyChart': palette}})}}}%%",
        "xychart-beta",
        f'  title "{title}"',
        f"  x-axis {json.dumps(labels, ensure_ascii=False)}",
        f'  y-axis "{unit}" 0 --> {top}',
        *(f"  {each.kind} {_numbers(each, len(labels))}" for each in series),
        "```",
        "",
        " · ".join(f"{each.colour}\N{NO-BREAK SPACE}{each.legend}" for each in legend),
    ]
    return "\n".join(lines)


def _dates(trend: Trend) -> list[str]:
    """Label a few of the steps with their dates."""
    ends = [*trend.ends, *trend.future_ends]
    over_a_year = (ends[-1] - ends[0]).days >= 365
    dates = [f"{end:%b %Y}" if over_a_year else f"{end.day} {end:%b}" for end in ends]
    return _sparse_labels(dates, len(trend.ends) - 1, MOST_LABELS - over_a_year)  # those with a year are wider


def _sparse_labels(labels: Sequence[str], today: int, most: int) -> list[str]:
    """Blank out all labels but a few. Mermaid merges steps with equal labels, so no two blanks are the same."""
    every = math.ceil(len(labels) / most)
    fits = len(labels) if len(labels) <= most else len(labels) - 1 - len(labels) // 16  # the edge would cut it off
    shown = range(today % every, fits, every)
    return [text if step in shown else f"{step:b}".translate(_INVISIBLE) for step, text in enumerate(labels)]


def _numbers(series: _Series, steps: int) -> str:
    """Write a series' values, padded with zeros to the whole axis. Mermaid cannot read an exponent."""
    values = [*[0] * series.first, *series.values, *[0] * steps][:steps]
    return f"[{', '.join(f'{value:.3f}'.rstrip('0').rstrip('.') for value in values)}]"
