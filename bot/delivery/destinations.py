"""Goes through a config's destinations, so that one that fails does not stop the others."""

import logging

from bot.config.kinds import Chat
from bot.delivery.comment import post_comment
from bot.delivery.message import send_message
from bot.delivery.outgoing import OutgoingReport, Receipt
from bot.journal import Journal

log = logging.getLogger(__name__)


def deliver(outgoing: OutgoingReport, journal: Journal, *, changes_only: bool = False) -> list[Receipt]:
    """Send a report to each destination. Comments go first, so that a chat message can link to one."""
    receipts: list[Receipt] = []
    for destination in sorted(outgoing.config.report, key=lambda destination: isinstance(destination, Chat)):
        try:
            if isinstance(destination, Chat):
                receipts.append(send_message(destination, outgoing, journal, receipts, changes_only=changes_only))
            else:
                receipts.append(post_comment(destination, outgoing))
        except Exception as error:
            log.debug("%s failed", destination.label, exc_info=True)
            receipts.append(Receipt(destination.label, "failed", error=error))
    return receipts
