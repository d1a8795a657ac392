import re
from html.parser import HTMLParser

import pytest
from cmarkgfm import github_flavored_markdown_to_html
from cmarkgfm.cmark import Options
from hypothesis import given
from hypothesis import strategies as st

from bot.reporting.markdown import markdown_notice, to_markdown
from bot.reporting.report import plain
from tests.reporting.hostile import NAMES, PLACES, TEXTS, asking_about, report_with, setting_with


class Rendered(HTMLParser):
    """What GitHub's own Markdown library makes of a comment."""

    def __init__(self, markdown):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(github_flavored_markdown_to_html(markdown, options=Options.CMARK_OPT_UNSAFE))

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, attrs))

    def handle_data(self, data):
        self.text += data


HARMLESS = Rendered(to_markdown(report_with("harmless")))


@pytest.mark.parametrize("text", TEXTS)
def test_tracker_text_stays_text(text):
    page = Rendered(to_markdown(report_with(text)))
    assert page.tags == HARMLESS.tags
    assert page.text.replace("\u200b", "").count(text) == PLACES
    assert not re.search(r"@\w|#(?!7)\d|GH-\d|:\w+:", page.text)


@given(st.text("ab1 \n\\`*_[]()<>|~$#@&;:!-+=./", min_size=1).filter(str.strip))
def test_no_text_changes_the_structure(text):
    page = Rendered(to_markdown(report_with(text)))
    assert page.tags == HARMLESS.tags
    assert page.text.replace("\u200b", "").count(plain(text)) >= PLACES


def test_a_blocker_links_to_its_issue():
    assert ("a", [("href", "https://example.com/7")]) in HARMLESS.tags


def test_the_notice_is_short_and_as_safe():
    notice = Rendered(markdown_notice(report_with("@octocat <b>")))
    assert [tag for tag, _ in notice.tags] == ["p", "strong", "p"]
    assert "@octocat" not in notice.text


@pytest.mark.parametrize("name", NAMES)
def test_a_line_of_config_is_code_to_the_letter(name):
    page = Rendered(to_markdown(asking_about(name)))
    assert page.tags == Rendered(to_markdown(asking_about("harmless"))).tags
    assert [tag for tag, _ in page.tags].count("pre") == 2
    assert page.text.splitlines().count(setting_with(name)) == 2


def test_a_link_to_github_leaves_no_trace_on_the_issue():
    comment = to_markdown(report_with("harmless", "https://github.com/acme/widget/issues/7"))
    assert "[#7](https://redirect.github.com/acme/widget/issues/7)" in comment
