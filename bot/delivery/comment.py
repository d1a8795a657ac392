"""Posts the report as a comment. The comment's own stamp says what was sent, so no journal is needed."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from bot.assessment.assess import Assessment
from bot.commands.posted import PostedReport, comment_names, sort_reports
from bot.commands.record import Owner, Record, pack
from bot.delivery.outgoing import OutgoingReport, Receipt
from bot.delivery.replies import reply_to_mistakes
from bot.delivery.shipped import shipped_post
from bot.journal import SentVerdict
from bot.reporting.jira import jira_notice, to_jira
from bot.reporting.markdown import markdown_notice, to_markdown
from bot.sources.protocol import CommentPlace, Noticeboard
from connectors.comments import Post, Stamped, publish, release_id, stamped
from connectors.errors import ServiceError

NOTHING_STANDS = "nothing to withdraw"

log = logging.getLogger(__name__)


def post_comment(place: CommentPlace, outgoing: OutgoingReport) -> Receipt:
    """Bring the release's comment up to date, then that of the release before it, and answer mistyped commands."""
    board = place.noticeboard(outgoing.config.subject, create=outgoing.assessment is not None)
    stamps = stamped(board.thread) if board else []
    reports = sort_reports(stamps, outgoing.config)
    last = reports.last(outgoing.cycle)
    if board is None or not (outgoing.assessment or last):
        return Receipt(place.label, NOTHING_STANDS)
    found = SentVerdict(last.stamp.day.isoformat(), last.stamp.state) if last else None
    if outgoing.is_needless_after(found) or (last and _would_spoil_record(outgoing, last.record.shipped)):
        return Receipt(place.label, "left as it is", found=found)
    url = _publish(outgoing, board, stamps, last, append=place.mode == "append")
    # A release that shipped before the bot came has no comment, and needs none.
    if outgoing.previous and (earlier := reports.last(outgoing.previous.cycle)):
        _publish(outgoing.previous, board, stamps, earlier, append=place.mode == "append")
    reply_to_mistakes([mistake for mistake in outgoing.mistakes if mistake.line.place == place], board, stamps)
    return Receipt(place.label, url, url, found)


def _would_spoil_record(outgoing: OutgoingReport, shipped: date | None) -> bool:
    """Say whether a failure, or a run for an earlier day, would replace the comment of a release that has shipped."""
    if shipped is None or (outgoing.cycle and outgoing.cycle.shipped):
        return False
    return outgoing.assessment is None or outgoing.report.day < shipped


def _publish(
    outgoing: OutgoingReport, board: Noticeboard, stamps: Sequence[Stamped], last: PostedReport | None, *, append: bool
) -> str:
    """Write one release's comment, of which `last` is the present form, and return its address."""
    report, assessment = outgoing.report, outgoing.assessment
    identity, record = last.stamp.release if last else _new_identity(outgoing, stamps), _signed(outgoing, last)
    notice = markdown_notice(report) if board.markup == "markdown" else jira_notice(report)
    post = Post(release=report.release, known_as=identity, day=report.day, state=report.state, body="", notice=notice)
    shipped = outgoing.cycle.shipped if outgoing.cycle else None
    if shipped and last and record.verdicts:
        kept = shipped_post(post, report, board, last, replace(record, shipped=shipped))
        is_entry = last.stamp.kind == "entry"
        return publish(board.thread, kept, append=is_entry, known=stamps) if kept else last.stamp.comment.url
    if shipped and assessment:
        # It keeps the day of its eve, so that the newest stamp is always that of the release under test.
        day = assessment.tonight.tally.as_of if assessment.follows else report.day
        post, record = replace(post, day=day), replace(record, shipped=shipped)
    else:
        withdrawn = last.stamp.text if last and last.is_by_bot and not assessment else ""
        record = replace(record.with_night(report.day, report.state, outgoing.serious_bugs), withdrawn=withdrawn)
    if board.markup == "markdown":
        body = to_markdown(report)
    else:
        body = to_jira(report, _attach_chart(board, identity, assessment) if assessment and report.trend else None)
    return publish(board.thread, replace(post, body=body, memo=pack(record)), append=append, known=stamps)


def _new_identity(outgoing: OutgoingReport, stamps: Sequence[Stamped]) -> str:
    """Return an id for a new comment. It depends on the config, so two products that start at once get two."""
    identity = release_id(f"{comment_names(outgoing.config, outgoing.cycle)[0]} {Owner.of(outgoing.config).settings}")
    while any(stamp.release == identity and stamp.is_report for stamp in stamps):
        identity = release_id(identity)
    return identity


def _signed(outgoing: OutgoingReport, last: PostedReport | None) -> Record:
    """Return the last report's record, or a new one, marked as this config's."""
    config, cycle = outgoing.config, outgoing.cycle
    record = last.record if last else Record(name_id=release_id(comment_names(config, cycle)[0]))
    release = cycle.name if cycle else record.release
    return replace(record, owner=Owner.of(config), product=config.product, release=release)


def _attach_chart(board: Noticeboard, identity: str, assessment: Assessment) -> str | None:
    """Attach the chart and return its file's name. The verdict goes out even where attachments are refused."""
    if board.attach is None:
        return None
    from bot.reporting.picture import trend_png  # matplotlib is slow to import

    try:
        return board.attach(f"shipgauge-{identity}", trend_png(assessment))
    except ServiceError as error:
        log.warning("%s The comment goes without its picture; picture = false stops trying.", error)
        return None
