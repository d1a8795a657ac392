from functools import cache

import pytest

from bot.reporting.charts.canvas import PHONE, TEXT_SIZE
from bot.reporting.compose import compose
from bot.reporting.html import to_html
from tests.reporting.releases import release
from tests.shared import long

pytestmark = long

IMAGES = "[...document.images].map(image => ({alt: image.alt, width: image.width, drawn: image.naturalWidth > 0}))"


@cache
def html(name):
    return to_html(release(name), compose(release(name)))


@pytest.mark.parametrize("width", [375, 1280])
@pytest.mark.parametrize("name", ["system_a", "simulated", "testers_left", "fix_blockers", "twelve_bugs"])
def test_the_page_stands_alone_and_fits_the_screen(browser, tmp_path, name, width):
    file = tmp_path / "report.html"
    file.write_text(html(name), encoding="utf-8")
    requests, complaints = [], []
    with browser.new_page(viewport={"width": width, "height": 700}) as page:
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: complaints.append(message.text))  # also what the page's policy blocks
        page.goto(file.as_uri())
        page.evaluate("document.querySelectorAll('details').forEach(section => section.open = true)")
        images = page.evaluate(IMAGES)

        assert requests == [file.as_uri()]
        assert complaints == []
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert page.inner_text("h1") == compose(release(name)).headline
        who_must_act = page.locator("header p").first.bounding_box()  # the answers to a question follow it
        assert who_must_act["y"] + who_must_act["height"] < 350
    assert len(images) >= 3
    for image in images:
        assert image["drawn"]
        assert len(image["alt"]) > 30
        assert TEXT_SIZE * image["width"] / PHONE[0] >= 11  # the size of its text, in pixels


def test_print_unfolds_the_sections(browser):
    with browser.new_page() as page:
        page.set_content(html("ship"))
        shows = "document.querySelector('details table').checkVisibility()"
        assert not page.evaluate(shows)
        page.emulate_media(media="print")
        assert page.evaluate(shows)
