"""Reads a release issue: the commands that approvers wrote there, and the reports that the bot posted."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from bot.commands.approvers import by_approvers
from bot.commands.markup import command_lines, may_hold_command
from bot.commands.posted import PostedReports, sort_reports
from bot.commands.record import Record
from bot.config.schema import Config
from bot.sources.protocol import CommentPlace, Noticeboard
from connectors.comments import has_stamp, stamped
from connectors.discussion import UserComment


@dataclass(frozen=True, kw_only=True)
class CommandLine:
    """A line that an approver began with /shipgauge."""

    text: str
    comment: UserComment
    day: date  # in the release's time zone
    place: CommentPlace
    neighbours: tuple[Record, ...]  # of the other products and lines that reported on the issue at that time
    is_before_us: bool  # they did, and this config did not yet


@dataclass(frozen=True)
class ReleaseIssue:
    lines: tuple[CommandLine, ...]
    reports: PostedReports
    warnings: tuple[str, ...]


def read_issue(place: CommentPlace, board: Noticeboard, config: Config, as_of: date | None) -> ReleaseIssue:
    """Read the issue, leaving out commands that were written after `as_of`."""
    comments = board.thread.comments()
    reports = sort_reports(stamped(board.thread) if comments else (), config)
    days = {comment.id: comment.created.astimezone(config.release.zone).date() for comment in comments}
    # The stamp tells the bot's own text where it posts under a person's account.
    written = [
        comment
        for comment in comments
        if days[comment.id] <= (as_of or date.max) and may_hold_command(comment.body) and not has_stamp(comment.body)
    ]
    approved, warnings = by_approvers(written, config.gate.approvers, board.thread)

    def lines_of(comment: UserComment) -> Iterator[CommandLine]:
        day = days[comment.id]
        neighbours, is_before_us = _neighbours(reports, comments[: comments.index(comment)], day)
        for text in command_lines(comment.body, board.markup):
            yield CommandLine(
                text=text, comment=comment, day=day, place=place, neighbours=neighbours, is_before_us=is_before_us
            )

    return ReleaseIssue(tuple(line for comment in approved for line in lines_of(comment)), reports, tuple(warnings))


def _neighbours(reports: PostedReports, above: Sequence[UserComment], day: date) -> tuple[tuple[Record, ...], bool]:
    """Return the records of the other releases that a comment could mean, and whether it can only mean those."""
    ids = {comment.id for comment in above}
    current = [report for report in reports.others if report.is_by_bot and report.was_current_on(day)]
    seen = tuple(report.record for report in current if report.stamp.comment.id in ids)
    saw_ours = any(report.stamp.comment.id in ids for report in reports.ours)
    if seen or saw_ours:
        return seen, not saw_ours
    return tuple(report.record for report in current), False
