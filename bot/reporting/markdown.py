"""Writes the report as a comment for GitHub or Gitea."""

import re
from collections.abc import Iterator, Sequence

from bot.reporting.mermaid import main_chart, overlay_chart, pace_chart
from bot.reporting.report import Block, BugList, CheckRow, Paragraph, Report, Section, Table, marked_up, verbatim
from bot.reporting.trend import Trend
from connectors.markdown import quiet_link

MOST_BUGS, LIST_ROOM = 100, 10_000  # lines and characters in one list
_MARKUP = re.compile(r"[\\`*\[\]|~$]|(?<![^\W_])_|_(?![^\W_])|^[-+=#]|(?<=\s)#+$")
_LIST_NUMBER = re.compile(r"^(\d+)([.)])(?=\s|$)")
# GitHub finds mentions, references, links and emoji after it has read the backslashes, and Gitea also !12 and [[x]].
_ACTIVE = re.compile(r"@|[#!](?=\d)|:(?=//|[\w+-]+:)|\bwww(?=\.)|\bGH(?=-\d)|\[(?=\\\[)", re.IGNORECASE)
_KEY = re.compile(r"([\w.-]+/[\w.-]+)?#\d+", re.ASCII)


def to_markdown(report: Report) -> str:
    return "\n\n".join(_parts(report)) + "\n"


def section_to_markdown(section: Section) -> str:
    return "\n\n".join([f"### {escape(section.title)}", *map(_block, section.blocks)]) + "\n"


def markdown_notice(report: Report) -> str:
    """Write the short comment that tells of a changed verdict, since an edit notifies nobody."""
    return f"{report.sign} **Changed:** {escape(report.headline)}\n\n{escape(report.lead[0])}\n"


def escape(text: str) -> str:
    """Make text inert: no markup, no mention, and no link but those of a `Linked`."""
    return marked_up(text, _inert, _link)


def _inert(text: str) -> str:
    text = _LIST_NUMBER.sub(r"\1\\\2", _MARKUP.sub(r"\\\g<0>", text))
    return _ACTIVE.sub("\\g<0>\u200b", text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _link(key: str, url: str) -> str:
    return f"[{key if _KEY.fullmatch(key) else _inert(key)}]({quiet_link(url)})"


def _parts(report: Report) -> Iterator[str]:
    yield f"### {report.sign} {escape(report.headline)}"
    if report.action:
        yield _block(report.action)
    if report.checks:
        yield "\n".join(["| Check | Result |", "|---|---|", *map(_check, report.checks)])
    yield from map(_block, report.opening + report.notes)
    if report.warnings:
        yield "\n".join(["**⚠️ Worth checking**", *(_bullet(_block(warning)) for warning in report.warnings)])
    if report.trend:
        yield main_chart(report.trend)
    for section in report.sections:
        yield f"<details><summary>{section.title}</summary>"
        yield from map(_block, section.blocks)
        if section.chart:
            yield pace_chart(section.chart) if isinstance(section.chart, Trend) else overlay_chart(section.chart)
        yield "</details>"
    yield f"<sub>{escape(report.footer)} By Shipgauge.</sub>"


def _check(row: CheckRow) -> str:
    """Write a row. The sign shares a cell with the name, which leaves a phone more room for the result."""
    return f"| {row.mark}\N{NO-BREAK SPACE}{row.name} | {'<br>'.join(map(escape, row.lines))} |"


def _block(block: Block) -> str:
    if isinstance(block, str):
        return escape(block)
    if isinstance(block, Paragraph):
        label = f"**{escape(block.label)}** " if block.label else ""
        steps = (_bullet(escape(step.text) + _code(step.code)) for step in block.steps)
        return "\n".join([label + escape(block.text) + _code(block.code), *steps])
    if isinstance(block, BugList):
        return "\n".join(map(_bullet, block.first(MOST_BUGS, LIST_ROOM, escape)))
    if isinstance(block, Table):
        header, *rows = (f"| {' | '.join(map(escape, row))} |" for row in (block.header, *block.rows))
        return "\n".join([header, "|" + "---|" * len(block.header), *rows])
    return "\n".join(f"- **{escape(item.name)}:** {escape(item.text)}" for item in block)


def _code(lines: Sequence[str]) -> str:
    """Fence lines of code. Such a block is never wrapped, pings nobody, and has a button that copies it."""
    code = "\n".join(map(verbatim, lines))
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", code))])
    return f"\n{fence}{'text' if code.startswith('/') else 'toml'}\n{code}\n{fence}" if lines else ""


def _bullet(text: str) -> str:
    return "- " + text.replace("\n", "\n  ")
