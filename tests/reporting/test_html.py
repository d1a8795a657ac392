import base64
import subprocess
import sys
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

from bot.reporting.compose import compose
from bot.reporting.html import to_html
from bot.reporting.report import Paragraph, Step
from connectors.secrets import remember
from tests.reporting.hostile import NAMES, PLACES, asking_about, report_with, setting_with
from tests.reporting.releases import MARKUP, release, with_result
from tests.shared import long


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.elements, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data

    def all(self, tag):
        return [attributes for name, attributes in self.elements if name == tag]


def bare_page(report):
    """Without charts, which take time."""
    return Page(to_html(release("no_bugs"), report))


def test_the_page_has_the_whole_report():
    report = replace(compose(release("simulated")), warnings=(Paragraph("Mind the gap."),))
    html = to_html(release("no_bugs"), report)
    unfolded = Page(html.split("<details>")[0]).text
    lines = (line for row in report.checks for line in row.lines)
    parts = [report.headline, str(report.action), *lines, *map(str, report.opening + report.notes), "Mind the gap."]
    assert [part for part in parts if part not in unfolded] == []
    assert all(f"{bug.issue.key} {bug.issue.title}" in html for bug in release("simulated").known_issues)
    assert all(f"<summary>{section.title}<" in html for section in report.sections)


def test_a_line_of_config_is_code_to_the_letter():
    for name in NAMES:
        page = bare_page(asking_about(name))
        assert (len(page.all("code")), page.text.count(setting_with(name))) == (2, 2)


@long
def test_the_page_holds_its_pictures_and_is_the_same_each_time():
    assessment = release("twelve_bugs")
    html = to_html(assessment, compose(assessment))
    page = Page(html)
    assert html == to_html(assessment, compose(assessment))
    assert any("default-src 'none'" in meta.get("content", "") for meta in page.all("meta"))
    assert all(found[key].startswith("data:") for _, found in page.elements for key in found.keys() & {"src", "href"})
    assert len(page.all("img")) == 3
    for image in page.all("img"):
        assert ElementTree.fromstring(base64.b64decode(image["src"].split(",")[1])).tag.endswith("svg")


def test_text_never_becomes_markup():
    page = bare_page(report_with(f"{MARKUP}\x1b\u202e"))
    assert page.elements == bare_page(report_with("harmless")).elements
    assert page.text.count(MARKUP) == PLACES + 1  # and the title
    assert not {"\x1b", "\u202e"} & set(page.text)


def test_only_web_addresses_become_links():
    urls = ("javascript:alert(1)", None, 'https://example.org/1?a=1&b="x"')
    links = [bare_page(report_with("harmless", url)).all("a") for url in urls]
    assert links == [[], [], [{"href": "https://example.org/1?a=1&b=%22x%22"}]]


def test_no_secret_reaches_the_page():
    secret = remember("token-of-the-page-test")
    assert (
        secret
        not in bare_page(
            replace(compose(release("no_bugs")), warnings=(Paragraph(secret, steps=(Step("Set", (secret,)),)),))
        ).text
    )


@long
def test_a_chart_that_fails_costs_only_itself(caplog):
    assessment = release("ship")
    page = Page(to_html(with_result(assessment, fitted=[{}, {}]), compose(assessment)))
    assert len(page.all("img")) == 3
    assert "1 chart could not be drawn" in page.text
    assert "could not be drawn: TypeError" in caplog.text


@long
def test_matplotlib_loads_only_for_a_picture_and_pyplot_never():
    script = """
import sys
import bot.cli.show, bot.nightly, bot.reporting.html
assert "matplotlib" not in sys.modules
import bot.reporting.picture, bot.reporting.charts.gallery
bot.reporting.charts.canvas.svg(lambda axes: None)
assert "matplotlib.pyplot" not in sys.modules
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
