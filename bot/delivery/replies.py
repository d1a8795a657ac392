"""Tells approvers, once for each comment, why a command of theirs had no effect."""

import logging
from collections.abc import Sequence
from itertools import groupby

from bot.commands.meant import Mistake
from bot.reporting import jira, markdown
from bot.reporting.report import safe_url, shortened
from bot.sources.protocol import Noticeboard
from connectors.comments import Post, Stamped, reply_once
from connectors.errors import ServiceError

MOST_LINES = 10  # in one reply

log = logging.getLogger(__name__)


def reply_to_mistakes(mistakes: Sequence[Mistake], board: Noticeboard, stamps: Sequence[Stamped]) -> None:
    """Post the replies that are not among `stamps` yet. One that fails is left to the next run."""
    in_order = sorted(mistakes, key=lambda mistake: (mistake.line.comment.created, mistake.line.comment.id))
    try:
        for comment, group in groupby(in_order, key=lambda mistake: mistake.line.comment):
            own = list(group)[:MOST_LINES]
            # Someone who corrects the comment by editing it must hear that this does not count either.
            name = f"reply to {comment.id}{', edited' if comment.is_edited else ''}"
            reply_once(
                board.thread, Post(release=name, day=own[0].line.day, state="sent", body=_text(own, board)), stamps
            )
    except ServiceError as error:
        log.warning("%s The reply to a mistyped command is left to the next run.", error)


def _text(mistakes: Sequence[Mistake], board: Noticeboard) -> str:
    """Write the reply to one comment. An edited comment is not quoted, as someone else may have written it."""
    comment, is_markdown = mistakes[0].line.comment, board.markup == "markdown"
    escape, url = markdown.escape if is_markdown else jira.escape, safe_url(comment.url)
    link = f"[your comment]({url})" if is_markdown else f"[your comment|{url}]"
    opening = f"⚠️ {escape(comment.author)}, a command in {link if url else 'your comment'} had no effect."
    if comment.is_edited:
        return f"{opening} {escape(mistakes[0].problem)}"
    lines = (f"“{shortened(mistake.line.text, 120)}”: {shortened(mistake.problem, 600)}" for mistake in mistakes)
    return "\n".join([opening, "", *(f"* {escape(line)}" for line in lines), "", "To try again, write a new comment."])
