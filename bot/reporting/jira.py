"""Writes the report in Jira's wiki markup."""

import re
from collections.abc import Iterator, Sequence

from bot.reporting.report import Block, BugList, Paragraph, Report, Table, marked_up, verbatim

MOST_BUGS, LIST_ROOM = 15, 3_000  # lines and characters in one list; Jira cannot fold it away
_MARKUP = re.compile(r"[{}\[\]|!*^~+]|(?<![^\W_])[_-]|[_-](?![^\W_])|\?(?=\?)|^#")
# Links, emoticons such as (x) and :D, entities, and the h1. or bq. that would style a line.
_ACTIVE = re.compile(r"[:;](?=[/()PpD-])|(?<=mailto):|@|\((?=[a-z/?]{1,7}\)|\\)|&(?=#?\w+;)|^(?=(h\d|bq)\.)")
# What would end the block, and a mention, which Jira looks for in the raw text.
_ACTIVE_IN_CODE = re.compile(r"\{(?=\s*noformat)|(?<=\[)[~@]", re.IGNORECASE)
_LINE_BREAK = r" \\ "


def to_jira(report: Report, picture: str | None = None) -> str:
    """Write the comment. `picture` names an attachment of the issue."""
    return "\n\n".join(_parts(report, picture))


def jira_notice(report: Report) -> str:
    """Write the short comment that tells of a changed verdict."""
    return f"{report.sign} *Changed:* {escape(report.headline)}\n{escape(report.lead[0])}"


def escape(text: str) -> str:
    """Make text inert: no markup, no mention, and no link but those of a `Linked`."""
    return marked_up(text, _inert, lambda key, url: f"[{_inert(key)}|{url}]")


def _inert(text: str) -> str:
    # A doubled backslash is a line break, and Cloud shows an entity as typed. Before a gap, it escapes nothing.
    pieces = (_MARKUP.sub(r"\\\g<0>", piece) for piece in text.split("\\"))
    return "\\\u200b".join(_ACTIVE.sub("\\g<0>\u200b", piece) for piece in pieces)


def _parts(report: Report, picture: str | None) -> Iterator[str]:
    yield f"h3. {report.sign} {escape(report.headline)}"
    if report.action:
        yield _block(report.action)
    if report.checks:
        rows = (f"|{row.mark} {row.name}|{_LINE_BREAK.join(map(escape, row.lines))}|" for row in report.checks)
        yield "\n".join(["||Check||Result||", *rows])
    yield from map(_block, report.opening + report.notes)
    if report.warnings:
        yield "\n".join(["(!) *Worth checking*", *(f"* {_paragraph(warning, '**')}" for warning in report.warnings)])
    if picture:
        yield f"!{picture}|width=640!"
    elif report.trend:
        yield f"{report.trend.caption}: {report.trend.sparkline}"
    for section in report.sections:
        yield f"h5. {section.title}\n" + "\n\n".join(map(_block, section.blocks))
    yield f"{escape(report.footer)} By Shipgauge."


def _block(block: Block) -> str:
    if isinstance(block, str):
        return escape(block)
    if isinstance(block, Paragraph):
        return _paragraph(block, "*")
    if isinstance(block, BugList):
        return "\n".join(f"* {line}" for line in block.first(MOST_BUGS, LIST_ROOM, escape))
    if isinstance(block, Table):
        rows = (f"|{'|'.join(map(escape, row))}|" for row in block.rows)
        return "\n".join([f"||{'||'.join(map(escape, block.header))}||", *rows])
    return "\n".join(f"* *{escape(item.name)}:* {escape(item.text)}" for item in block)


def _paragraph(paragraph: Paragraph, bullet: str) -> str:
    label = f"*{escape(paragraph.label)}* " if paragraph.label else ""
    steps = (f"{bullet} {escape(step.text)}{_code(step.code)}" for step in paragraph.steps)
    return "\n".join([label + escape(paragraph.text) + _code(paragraph.code), *steps])


def _code(lines: Sequence[str]) -> str:
    code = "\n".join(verbatim(line, _ACTIVE_IN_CODE) for line in lines)
    return f"\n{{noformat}}\n{code}\n{{noformat}}" if lines else ""
