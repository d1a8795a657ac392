"""The report as a short message. The connector escapes it for each service."""

from collections.abc import Mapping
from typing import Any

from bot.reporting.compose import FORMULA_FACT
from bot.reporting.report import Report, plain, safe_url, shortened
from connectors.chat import Message

MOST_WARNINGS = 3


def to_message(report: Report, link: str | None, data: Mapping[str, Any]) -> Message:
    shown = [fact for fact in report.facts if fact.name in ("Found", "Open blockers", FORMULA_FACT)]
    lines = [
        *report.lead,
        " ".join(f"{fact.name}: {fact.text}." for fact in shown),
        f"{report.trend.caption}: {report.trend.sparkline}" if report.trend else "",
        *(f"Worth checking: {shortened(warning, 300)}" for warning in report.warnings[:MOST_WARNINGS]),
        report.footer,
    ]
    return Message(
        release=plain(report.release),
        day=report.day,
        state=report.state,
        title=plain(f"{report.sign} {report.headline}"),
        lines=tuple(plain(line) for line in lines if line),
        link=safe_url(link),
        data=data,
    )
