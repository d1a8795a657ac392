import json
import re
from datetime import date, timedelta

from hypothesis import given
from hypothesis import strategies as st

from bot.reporting.mermaid import mermaid_chart
from bot.reporting.trend import Trend


def trend(found, forecast=(), break_even=None, days=7):
    ends = [date(2026, 1, 4) + timedelta(days * step) for step in range(len(found) + len(forecast))]
    return Trend(
        days=days,
        ends=tuple(ends[: len(found)]),
        found=tuple(found),
        future_ends=tuple(ends[len(found) :]),
        forecast=tuple(forecast),
        break_even=break_even,
    )


def series(chart):
    return re.findall(r"^  ((?:bar|line) .*)$", chart, re.MULTILINE)


def test_each_series_has_its_place_and_its_entry_in_the_legend():
    chart = mermaid_chart(trend([10, 4], [2.5], 1.25))
    assert series(chart) == ["bar [10, 4, 0]", "bar [0, 0, 2.5]", "line [1.25, 1.25, 1.25]"]
    assert 'x-axis ["4 Jan", "11 Jan", "18 Jan"]' in chart
    assert " ".join(chart.splitlines()[-1].split()) == (
        "🟦 Found up to 11 Jan 2026 · ⬜ Forecast · 🟧 Break-even line: testing pays above 1.2 bugs per week"
    )


def test_the_legend_names_only_what_is_known():
    chart = mermaid_chart(trend([10, 4], break_even=2))
    assert series(chart) == ["bar [10, 4]", "bar [0, 0]", "line [2, 2]"]
    assert "forecast" not in chart.lower()
    assert "Break-even" not in mermaid_chart(trend([10, 4], [3]))


@given(
    found=st.lists(st.integers(0, 10**6), min_size=1, max_size=45),
    forecast=st.lists(st.floats(0, 1e17), max_size=15),
    break_even=st.floats(1e-9, 1e17),
    days=st.sampled_from([1, 7, 28, 91, 364]),
)
def test_any_trend_keeps_to_what_mermaid_can_read(found, forecast, break_even, days):
    chart = mermaid_chart(trend(found, forecast, break_even, days))
    labels = json.loads(re.search(r"x-axis (.*)", chart)[1])
    assert len({label.strip() for label in labels}) == len(found) + len(forecast)
    assert 1 <= sum(label.isascii() for label in labels) <= 5
    for line in series(chart):
        assert re.fullmatch(r"\w+ \[\d+(\.\d+)?(, \d+(\.\d+)?)*\]", line)
        assert line.count(",") == len(labels) - 1
    assert int(re.search(r"0 --> (\d+)\n", chart)[1]) >= max(*found, *forecast, break_even)
