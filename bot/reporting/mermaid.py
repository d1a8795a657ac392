"""The comment's chart, in Mermaid, as a comment takes no uploaded picture."""

from bot.reporting.trend import Trend


def mermaid_chart(trend: Trend) -> str:
    steps = len(trend.found) + len(trend.forecast)
    lines = [
        "xychart-beta",
        f'  x-axis "{trend.unit}" 1 --> {steps}',
        f'  y-axis "Bugs per {trend.unit}"',
        f"  bar {[*trend.found, *[0] * len(trend.forecast)]}",
        f"  line {[*trend.found, *(round(mean, 2) for mean in trend.forecast)]}",
    ]
    if trend.break_even is not None:
        lines.append(f"  line {[round(trend.break_even, 2)] * steps}")
    return "\n".join(["```mermaid", *lines, "```"])
