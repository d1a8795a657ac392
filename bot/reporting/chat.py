"""Writes the report as a short message. The connector escapes it for each service."""

from collections.abc import Iterator, Mapping
from typing import Any

from bot.reporting.report import Paragraph, Report, plain, safe_url, shortened, verbatim
from connectors.chat import UNSAFE_IN_CODE, Code, Message

MOST_WARNINGS = 3


def to_message(report: Report, link: str | None, data: Mapping[str, Any]) -> Message:
    """Return the top of the report, the most important lines first."""
    lines = [
        *(_lines(report.action) if report.action else ()),
        *(plain(f"{row.mark} {row}") for row in report.checks),
        *(line for paragraph in report.opening + report.notes for line in _lines(paragraph)),
    ]
    if report.trend:
        lines.append(f"{report.trend.caption}: {report.trend.sparkline}")
    lines += [f"Worth checking: {shortened(str(warning), 300)}" for warning in report.warnings[:MOST_WARNINGS]]
    return Message(
        release=plain(report.release),
        day=report.day,
        state=report.state,
        title=plain(f"{report.sign} {report.headline}"),
        lines=(*lines, plain(report.footer)),
        link=safe_url(link),
        data=data,
    )


def _lines(paragraph: Paragraph) -> Iterator[str]:
    for text, code in [(str(paragraph), paragraph.code), *((f"• {step.text}", step.code) for step in paragraph.steps)]:
        yield plain(text)
        if code:
            yield Code("\n".join(verbatim(line, UNSAFE_IN_CODE) for line in code))
