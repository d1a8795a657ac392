"""The report as a GitHub comment."""

import re
from collections.abc import Iterator

from bot.reporting.mermaid import main_chart, overlay_chart, pace_chart
from bot.reporting.report import Block, Paragraph, Report, Section, Step, Table, plain, safe_url, verbatim
from bot.reporting.trend import Trend
from connectors.github.links import quiet_link
from connectors.issue import Issue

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
    """Sent when the verdict changes, as an edit notifies nobody."""
    return f"{report.sign} **Changed:** {escape(report.headline)}\n\n{escape(report.lead[0])}\n"


def escape(text: str) -> str:
    text = _LIST_NUMBER.sub(r"\1\\\2", _MARKUP.sub(r"\\\g<0>", plain(text)))
    return _ACTIVE.sub("\\g<0>\u200b", text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _parts(report: Report) -> Iterator[str]:
    yield f"### {report.sign} {escape(report.headline)}"
    yield from map(_paragraph, report.opening + report.highlights)
    if report.facts:
        yield _block(report.fact_table)
    for bugs in report.bug_lists:
        more = [f"- and {bugs.more:,} more"] if bugs.more else []
        yield "\n".join([f"**{escape(bugs.title)}**", *map(_bug, bugs.issues), *more])
    if report.warnings:
        yield "\n".join(["**⚠️ Worth checking**", *(_bullet(_paragraph(warning)) for warning in report.warnings)])
    if report.trend:
        yield main_chart(report.trend)
    yield from map(_paragraph, report.notes)
    for section in report.sections:
        yield f"<details><summary>{section.title}</summary>"
        yield from map(_block, section.blocks)
        if section.chart:
            yield pace_chart(section.chart) if isinstance(section.chart, Trend) else overlay_chart(section.chart)
        yield "</details>"
    yield f"<sub>{escape(report.footer)} By Shipgauge.</sub>"


def _paragraph(paragraph: Paragraph) -> str:
    label = f"**{escape(paragraph.label)}** " if paragraph.label else ""
    return "\n".join([label + escape(paragraph.text), *(_bullet(_step(step)) for step in paragraph.steps)])


def _step(step: Step) -> str:
    """A fenced block is never wrapped, pings nobody, and has a button that copies it."""
    if not step.code:
        return escape(step.text)
    code = verbatim(step.code)
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", code))])
    return f"{escape(step.text)}\n{fence}toml\n{code}\n{fence}"


def _bullet(text: str) -> str:
    return "- " + text.replace("\n", "\n  ")


def _bug(issue: Issue) -> str:
    key, url = issue.key if _KEY.fullmatch(issue.key) else escape(issue.key), safe_url(issue.url)
    return f"- {f'[{key}]({quiet_link(url)})' if url else escape(issue.key)} {escape(issue.title)}".rstrip()


def _block(block: Block) -> str:
    if isinstance(block, str):
        return escape(block)
    if isinstance(block, Table):
        header, *rows = (f"| {' | '.join(map(escape, row))} |" for row in (block.header, *block.rows))
        return "\n".join([header, "|" + "---|" * len(block.header), *rows])
    return "\n".join(f"- **{escape(item.name)}:** {escape(item.text)}" for item in block)
