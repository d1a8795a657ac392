from itertools import pairwise

import cmarkgfm
import pytest

from bot.reporting.compose import compose
from bot.reporting.markdown import to_markdown
from tests.reporting.releases import release

RENDER = """async ([comment, theme]) => {
    document.body.innerHTML = comment;
    const source = document.querySelector("pre[lang=mermaid]").textContent;
    mermaid.initialize({startOnLoad: false, securityLevel: "strict", theme});
    await mermaid.parse(source);
    document.body.innerHTML = (await mermaid.render("chart", source)).svg;
    const all = selector => [...document.querySelectorAll(selector)];
    const boxes = elements => elements.map(element => element.getBoundingClientRect().toJSON());
    return {
        frame: boxes(all("svg"))[0],
        found: boxes(all(".bar-plot-0 rect")),
        lines: all("[class^=line-plot] path").length,
        dates: boxes(all(".bottom-axis .label text")).filter(box => box.width > 1),
        ink: getComputedStyle(all(".bottom-axis .label text")[0]).fill.match(/\\d+/g).map(Number),
    };
}"""


def rendered(page, report, theme="default"):
    return page.evaluate(RENDER, [cmarkgfm.github_flavored_markdown_to_html(to_markdown(report)), theme])


@pytest.mark.parametrize(
    "name", ["system_a", "fix_blockers", "keep_testing", "twelve_bugs", "ten_days", "three_years", "guarantee"]
)
def test_mermaid_draws_every_step_and_legible_dates(mermaid, name):
    report = compose(release(name))
    trend, chart = report.trend, rendered(mermaid, report)

    bars = chart["found"]
    assert len(bars) == len(trend.found) + len(trend.forecast)
    assert all(left["right"] <= right["left"] + 0.01 for left, right in pairwise(bars))
    by_count = [bar["height"] for _, bar in sorted(zip(trend.found, bars, strict=False), key=lambda pair: pair[0])]
    assert by_count == sorted(by_count)
    assert by_count[-1] > chart["frame"]["height"] / 2
    assert chart["lines"] == (name != "guarantee")

    dates = chart["dates"]
    assert len(dates) >= 3
    assert all(left["right"] < right["left"] for left, right in pairwise(dates))
    assert dates[-1]["right"] <= chart["frame"]["right"]
    assert all(box["height"] >= 11 for box in dates)


def test_the_chart_follows_the_readers_theme(mermaid):
    report = compose(release("ship"))
    assert max(rendered(mermaid, report, "default")["ink"]) < 80
    assert min(rendered(mermaid, report, "dark")["ink"]) > 170
