import html
import re

from hypothesis import given
from hypothesis import strategies as st

from connectors.chat.text import for_discord, for_slack, truncated, without_links

LINES = st.lists(st.text("a <>&*\\@:/💥\n"), max_size=5)


@given(st.text("aw.<@:/]({ "))
def test_inert_text_reads_the_same(text):
    assert without_links(text).replace("\u200b", "") == text


@given(LINES, st.integers(1, 40))
def test_a_cut_splits_no_entity(lines, limit):
    text = truncated(lines, limit, for_slack)
    assert len(text.encode("utf-16-le")) <= 2 * limit
    assert html.escape(html.unescape(text), quote=False) == text


@given(LINES, st.integers(1, 40))
def test_a_cut_leaves_no_markdown_bare(lines, limit):
    text = truncated(lines, limit, for_discord)
    assert len(text.encode("utf-16-le")) <= 2 * limit
    assert not set(re.sub(r"\\[\\*<>]", "", text)) & set("\\*<>")


def test_only_what_is_too_long_is_cut():
    assert truncated(["abc", "de"], 6, without_links) == "abc\nde"
    assert truncated(["abc", "def"], 6, without_links) == "abc\nd…"


def test_a_line_stays_one_line():
    assert truncated(["a\nb\x1b\u202ec"], 20, without_links) == "a b  c"
