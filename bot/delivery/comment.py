"""Delivers to an issue. The comment's own stamp says what was sent, so no journal is needed."""

import logging
from collections.abc import Callable

from bot.assessment.assess import Assessment
from bot.delivery.outgoing import OutgoingReport, Receipt
from bot.journal import SentVerdict
from bot.reporting.jira import jira_notice, to_jira
from bot.reporting.markdown import markdown_notice, to_markdown
from bot.sources.protocol import CommentPlace, Noticeboard
from connectors.comments import Post, Stamped, last_report, publish, release_id, stamped, stamped_last
from connectors.errors import ServiceError

NOTHING_STANDS = "nothing to withdraw"

log = logging.getLogger(__name__)


def post_comment(place: CommentPlace, outgoing: OutgoingReport) -> Receipt:
    assessed = outgoing.assessment is not None
    board = place.noticeboard(outgoing.subject, create=assessed)
    if board is None:
        return Receipt(place.label, NOTHING_STANDS)
    known = _comments_on(outgoing, board)
    stamp = last_report(known)
    found = SentVerdict(*stamp) if stamp else None
    if not assessed and found is None:
        return Receipt(place.label, NOTHING_STANDS)
    if outgoing.is_needless_after(found):
        return Receipt(place.label, "left as it is", found=found)
    url = _publish(outgoing, board, known, append=place.mode == "append")
    # A release that shipped before the bot came has no comment, and needs none.
    if outgoing.previous and last_report(earlier := _comments_on(outgoing.previous, board)):
        _publish(outgoing.previous, board, earlier, append=place.mode == "append")
    return Receipt(place.label, url, url, found)


def _comments_on(outgoing: OutgoingReport, board: Noticeboard) -> list[Stamped]:
    return stamped(board.thread, *outgoing.names) if outgoing.names else stamped_last(board.thread)


def _publish(outgoing: OutgoingReport, board: Noticeboard, known: list[Stamped], *, append: bool) -> str:
    report, assessment = outgoing.report, outgoing.assessment
    name = outgoing.names[0] if outgoing.names else outgoing.subject
    if board.markup == "markdown":
        body, notice = to_markdown(report), markdown_notice(report)
    else:
        picture = _attached(board.attach, name, assessment) if board.attach and assessment and report.trend else None
        body, notice = to_jira(report, picture), jira_notice(report)
    # A release that has shipped keeps its eve, so that the newest stamp is always that of the one under test.
    day = assessment.tonight.tally.as_of if assessment and assessment.follows else report.day
    post = Post(release=name, day=day, state=report.state, body=body, notice=notice)
    return publish(board.thread, post, append=append, known=known)


def _attached(attach: Callable[[str, bytes], str], name: str, assessment: Assessment) -> str | None:
    """The verdict matters more than its picture, so it goes out even where attachments are refused."""
    from bot.reporting.picture import trend_png

    try:
        return attach(f"shipgauge-{release_id(name)}", trend_png(assessment))
    except ServiceError as error:
        log.warning("%s The comment goes without its picture; picture = false stops trying.", error)
        return None
