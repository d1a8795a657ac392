"""Finds the command lines of a comment, leaving out whatever is quoted, shown as code or hidden."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Literal

Markup = Literal["markdown", "jira"]

# The ending is loose, so that "/shipguage" gets a reply.
_COMMAND = re.compile(r"^[^\S\n]*/shipg[a-z]*(?!\S)", re.IGNORECASE | re.MULTILINE)
_HTML_TAG = re.compile(r"<!--.*?(?:-->|\Z)|<(/?)(?:blockquote|pre|code)(?=[\s>])", re.IGNORECASE | re.DOTALL)
_CODE_SPAN = re.compile(r"(?<![`\\])(`+)(?!`).*?(?<!`)\1(?!`)", re.DOTALL)
# A block that is never closed runs to the end of the comment.
_JIRA_BLOCK = re.compile(
    r"(?<![\\{])\{(code|noformat|quote|panel)(?::[^}\n]{0,200})?\}.*?(?:\{\1\}|\Z)|\{\{.{0,2000}?\}\}|^ *bq\.\s[^\n]*",
    re.IGNORECASE | re.DOTALL | re.MULTILINE,
)
_JIRA_COLOUR = re.compile(r"\{color(?::[^}\n]{0,20})?\}")
_JIRA_LINK = re.compile(r"(?<!\\)\[(?:([^\[\]|\n]*)\|)?(https?://[^\[\]|\s]+)(?:\|[\w-]+)?\]")
_JIRA_ESCAPE = re.compile(r"\\([\[\]{}_*#|!^~+?-])")
_MARKDOWN_LINK = re.compile(r"\[[^\[\]\n]*\]\((https?://[^()\s]+)\)|<(https?://[^<>\s]+)>")


def may_hold_command(body: str) -> bool:
    """Say whether any line begins like a command. This is quick, and takes no account of quotes or code."""
    return _COMMAND.search(_JIRA_COLOUR.sub("", body)) is not None


def command_lines(body: str, markup: Markup) -> list[str]:
    """Return the lines that begin with /shipgauge, as their author meant them."""
    text = re.sub(r"\r\n?", "\n", body)
    lines = _jira_lines(text) if markup == "jira" else _markdown_lines(text)
    return [_visible(line) for line in lines if _COMMAND.match(line)]


def _markdown_lines(text: str) -> Iterator[str]:
    """Yield the lines of the paragraphs that are in no quote, list or code block. A link becomes its address."""
    from markdown_it import MarkdownIt

    for token in MarkdownIt().disable("inline").parse(_without_html_blocks(text)):
        if token.type == "inline" and token.level == 1 and token.map:
            lines = _CODE_SPAN.sub(_on_one_line, token.content).split("\n")
            yield from (_MARKDOWN_LINK.sub(lambda link: link[1] or link[2], line) for line in lines)


def _without_html_blocks(text: str) -> str:
    """Spoil the commands within HTML comments, quotes and code. Markdown takes those for ordinary paragraphs."""
    pieces, depth, done = [], 0, 0
    for tag in _HTML_TAG.finditer(text + "<!--"):
        between = text[done : tag.start()]
        pieces += [_spoiled(between) if depth else between, _spoiled(text[tag.start() : tag.end()])]
        depth, done = max(depth + {"": 1, "/": -1, None: 0}[tag[1]], 0), tag.end()
    return "".join(pieces)


def _spoiled(text: str) -> str:
    return _COMMAND.sub(r"\g<0>.", text)


def _jira_lines(text: str) -> Iterator[str]:
    """Yield the lines that are in no quote or code block, without the links and escapes that Jira's editor adds."""
    for line in _JIRA_BLOCK.sub(_on_one_line, _JIRA_COLOUR.sub("", text)).split("\n"):
        yield _JIRA_ESCAPE.sub(r"\1", _JIRA_LINK.sub(lambda link: link[1] or link[2], line))


def _on_one_line(block: re.Match[str]) -> str:
    """Join a block's lines, so that none of them can begin with a command."""
    return block[0].replace("\n", " ")


def _visible(line: str) -> str:
    """Drop the invisible characters that come with text copied from a page."""
    return "".join(char for char in line.replace("\u00a0", " ") if unicodedata.category(char) != "Cf").strip()
