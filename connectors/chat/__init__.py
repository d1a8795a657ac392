"""Sends a short message to Slack, Teams, Discord, a JSON webhook, or anything that Apprise knows."""

import logging

from connectors.chat import through_apprise, webhook
from connectors.chat.address import library_logs_muted, read_address
from connectors.chat.message import Code, Message
from connectors.chat.payloads import PAYLOADS
from connectors.chat.text import UNSAFE_IN_CODE
from connectors.chat.webhook import Unconfirmed

__all__ = ["UNSAFE_IN_CODE", "Code", "Message", "Unconfirmed", "check", "send"]

_TEAMS_IS_UNSURE = "Teams answers before its workflow runs: if no card appears, see the workflow's run history."

log = logging.getLogger(__name__)


def send(kind: str, *, url_env: str, message: Message) -> str:
    """Send a message at most once, and say how far it got. Raises `Unconfirmed` if it may have arrived."""
    address = read_address(kind, url_env)
    if address.caveat:
        log.warning("%s", address.caveat)
    with library_logs_muted():
        if kind == "apprise":
            through_apprise.notify(address, message)
        else:
            webhook.post(address, PAYLOADS[kind](message))
    return f"sent. {_TEAMS_IS_UNSURE}" if kind == "teams" else "sent"


def check(kind: str, *, url_env: str) -> str:
    """Check a destination's address without sending, and say what a run would do. Raises if it cannot work."""
    address = read_address(kind, url_env)
    with library_logs_muted():
        target = through_apprise.service_names(address) if kind == "apprise" else address.service
    proof = _TEAMS_IS_UNSURE if kind == "teams" else "Only sending can show whether it is accepted."
    return f"Would send to {target}, at the address in {url_env}. {proof} {address.caveat}".rstrip()
