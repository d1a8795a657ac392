"""Writes the comment of a release that has shipped: the last report as it was posted, and below it what came after."""

from dataclasses import replace

from bot.commands.posted import PostedReport
from bot.commands.record import Record, pack
from bot.reporting.jira import to_jira
from bot.reporting.markdown import to_markdown
from bot.reporting.report import UNASSESSED, Report
from bot.sources.protocol import Noticeboard
from connectors.comments import Post

_LAYOUTS = {
    "markdown": "{heading}\n\n*Its last report, as it was posted:*\n\n{kept}\n\n#### Since it shipped\n{after}",
    "jira": "{heading}\n\n_Its last report, as it was posted:_\n\n{kept}\n\nh4. Since it shipped\n{after}",
}


def shipped_post(post: Post, report: Report, board: Noticeboard, last: PostedReport, record: Record) -> Post | None:
    """Return the new form of the comment `last`. Return None if an edit by hand has made its parts unclear."""
    begin, end = board.thread.hidden("shipgauge-kept"), board.thread.hidden("shipgauge-kept-end")
    kept, state = last.stamp.text, last.stamp.state
    if last.record.shipped:
        kept = kept.partition(f"\n{begin}\n")[2].rpartition(f"\n{end}\n")[0]
    elif state == UNASSESSED and record.withdrawn and record.shipped and record.verdicts[-1][0] >= record.shipped:
        # The night that failed came after the release had shipped.
        kept, state = record.withdrawn, record.verdict_before(record.verdicts[-1][0]) or state
    if not kept:
        return None
    render = to_markdown if board.markup == "markdown" else to_jira
    heading, _, after = render(report.since_shipping).partition("\n")
    body = _LAYOUTS[board.markup].format(heading=heading, kept=f"{begin}\n\n{kept.strip()}\n\n{end}", after=after)
    memo = pack(replace(record, nights=(), withdrawn=""))
    return replace(post, day=last.stamp.day, state=state, body=body, memo=memo)
