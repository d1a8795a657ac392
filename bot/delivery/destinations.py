"""Goes through a config's destinations, so that one that fails does not stop the others."""

import logging

from bot.config.destinations import Chat, Destination, GitHubComment
from bot.delivery.comment import comment_on_github, comment_on_jira
from bot.delivery.news import News, Receipt
from bot.journal import Journal

log = logging.getLogger(__name__)


def deliver(news: News, journal: Journal) -> list[Receipt]:
    """Comments go first, so that a chat message can link to one."""
    receipts: list[Receipt] = []
    for destination in sorted(news.config.report, key=lambda destination: isinstance(destination, Chat)):
        try:
            receipts.append(_deliver_to(destination, news, journal, receipts))
        except Exception as error:
            log.debug("%s failed", destination.label, exc_info=True)
            receipts.append(Receipt(destination.label, "failed", error=error))
    return receipts


def _deliver_to(destination: Destination, news: News, journal: Journal, earlier: list[Receipt]) -> Receipt:
    if isinstance(destination, Chat):
        from bot.delivery.message import send_message

        return send_message(destination, news, journal, earlier)
    if isinstance(destination, GitHubComment):
        return comment_on_github(destination, news)
    return comment_on_jira(destination, news)
