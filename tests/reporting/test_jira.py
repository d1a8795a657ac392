import re
import tomllib

import pytest

from bot.reporting.jira import escape, to_jira
from tests.reporting.hostile import NAMES, TEXTS, asking_about, report_with


def markup_of(comment):
    """The characters that Jira would act on: those of its notation that no backslash precedes."""
    return re.findall(r"[{}\[\]|!*^~+]|\?\?|\\\\|^h\d\.|^[-#]", re.sub(r"\\[^\\]", "x", comment), re.MULTILINE)


@pytest.mark.parametrize("text", TEXTS)
def test_tracker_text_adds_no_markup(text):
    assert markup_of(to_jira(report_with(text))) == markup_of(to_jira(report_with("harmless")))


@pytest.mark.parametrize("text", TEXTS)
def test_tracker_text_reads_the_same(text):
    assert re.sub(r"\\([^\u200b])", r"\1", escape(text)).replace("\u200b", "") == text


def test_a_backslash_is_no_entity_no_escape_and_no_line_break():
    assert escape(r"C:\new \\ \*").replace("\u200b", "·") == r"C:\·new \·\· \·\*"


def test_no_link_or_emoticon_forms():
    assert not re.search(r"://|\(x\)|:\)", escape("https://example.com (x) :)"))


def test_it_is_wiki_markup_and_not_markdown():
    comment = to_jira(report_with("harmless"), "chart.png")
    assert comment.startswith("h3. ")
    assert "||Check||Result||\n|❌ Blockers|harmless \\\\ [" in comment
    assert "!chart.png|width=640!" in comment
    assert "|https://example.com/7] harmless" in comment


@pytest.mark.parametrize("name", NAMES)
def test_a_line_of_config_reads_back_and_stays_in_its_block(name):
    comment = to_jira(asking_about(name))
    blocks = re.split(r"(?i)\{noformat\}", comment)[1::2]
    assert [tomllib.loads(block) for block in blocks] == [{"none": [name]}] * 2
    assert "[~" not in comment
