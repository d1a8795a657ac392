"""The comment's chart, in Mermaid, as a comment takes no uploaded picture. It holds only numbers and dates."""

import json
import math
from collections.abc import Sequence

from bot.reporting import rounding
from bot.reporting.trend import Trend

MOST_LABELS = 5
# Small, so that a phone hardly shrinks it. It names no theme, which leaves light or dark to GitHub, and the colours
# of the three series show on both.
_LOOK = {
    "xyChart": {
        "width": 480,
        "height": 330,
        "titleFontSize": 17,
        "xAxis": {"labelFontSize": 16, "labelPadding": 8, "showTick": False, "showAxisLine": False},
        "yAxis": {"labelFontSize": 16, "labelPadding": 10, "titlePadding": 8, "showTick": False, "showAxisLine": False},
    },
    "themeVariables": {"xyChart": {"backgroundColor": "transparent", "plotColorPalette": "#1f7fd0,#a9b2bc,#f07800"}},
}
_INVISIBLE = str.maketrans("01", "\N{ZERO WIDTH SPACE}\N{WORD JOINER}")


def mermaid_chart(trend: Trend) -> str:
    """The fenced chart, then a line of legend, as Mermaid 10 draws none."""
    past, future = len(trend.found), len(trend.forecast)
    # Every series must span the whole axis. A bar of 0 keeps a stub, so the grey one goes on top even with no
    # forecast: its stubs form a base, and no day without bugs shows blue.
    plots = [f"bar {_numbers([*trend.found, *[0] * future])}", f"bar {_numbers([*[0] * past, *trend.forecast])}"]
    legend = [f"🟦 Found up to {rounding.day(trend.ends[-1])}", *["⬜ Forecast"] * bool(future)]
    if trend.break_even is not None:
        plots.append(f"line {_numbers([trend.break_even] * (past + future))}")
        legend.append(f"🟧 Break-even line: testing pays above {trend.break_even_text}")
    lines = [
        "```mermaid",
        f"%%{{init: {json.dumps(_LOOK)}}}%%",
        "xychart-beta",
        f'  title "Bugs found{" and forecast" * bool(future)}"',
        f"  x-axis {json.dumps(_labels(trend), ensure_ascii=False)}",
        f'  y-axis "Bugs per {trend.unit}" 0 --> {math.ceil(1.05 * trend.peak)}',
        *(f"  {plot}" for plot in plots),
        "```",
        "",
        " · ".join(entry.replace(" ", "\N{NO-BREAK SPACE}", 1) for entry in legend),
    ]
    return "\n".join(lines)


def _labels(trend: Trend) -> list[str]:
    """Mermaid prints every label, and merges steps whose labels are equal. So most get a blank, and no two the same."""
    ends, today = [*trend.ends, *trend.future_ends], len(trend.ends) - 1
    over_a_year = (ends[-1] - ends[0]).days >= 365
    most = MOST_LABELS - over_a_year  # those with a year are wider
    every = math.ceil(len(ends) / most)
    dates = [f"{end:%b %Y}" if over_a_year else f"{end.day} {end:%b}" for end in ends]
    fits = len(ends) if len(ends) <= most else len(ends) - 1 - len(ends) // 16  # the edge would cut it off
    shown = range(today % every, fits, every)
    return [text if step in shown else f"{step:b}".translate(_INVISIBLE) for step, text in enumerate(dates)]


def _numbers(values: Sequence[float]) -> str:
    """Never with an exponent, which Mermaid cannot read."""
    return f"[{', '.join(f'{value:.3f}'.rstrip('0').rstrip('.') for value in values)}]"
