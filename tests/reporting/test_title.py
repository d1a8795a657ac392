import pytest

from bot.cycles.cycle import Cycle
from bot.reporting.wording.title import title_of


@pytest.mark.parametrize(
    ("product", "version", "after", "title"),
    [
        ("Widget", "2.0", None, "Widget 2.0"),
        (None, "2.0", None, "2.0"),
        ("widget", "Widget 2.0", None, "Widget 2.0"),
        ("Widget Pro", "widget-pro-v2", None, "widget-pro-v2"),
        ("Widget", "widget2.0", None, "widget2.0"),
        ("App", "Happy 2", None, "App Happy 2"),
        ("Widget", None, "v2.0", "Widget, the release after v2.0"),
        ("Widget", None, "widget-v2.0", "The release after widget-v2.0"),
        (None, None, "v2.0", "The release after v2.0"),
    ],
)
def test_the_product_is_named_once(product, version, after, title):
    assert title_of(product, Cycle(version=version, started=None, after=after)) == title
