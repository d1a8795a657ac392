"""Sends a short message to Slack, Teams, Discord, a JSON webhook, or anything that Apprise knows."""

from connectors.chat import through_apprise, webhook
from connectors.chat.address import read_address, unlogged
from connectors.chat.message import Message
from connectors.chat.payloads import PAYLOADS
from connectors.chat.webhook import Unconfirmed

__all__ = ["Message", "Unconfirmed", "check", "send"]


def send(kind: str, *, url_env: str, message: Message) -> None:
    """Deliver the message at most once. Raises `Unconfirmed` where it may have arrived all the same."""
    address = read_address(kind, url_env)
    with unlogged():
        if kind == "apprise":
            through_apprise.notify(address, message)
        else:
            webhook.post(address, PAYLOADS[kind](message))


def check(kind: str, *, url_env: str) -> str:
    """Says what a run would do, and sends nothing. Raises where the address cannot work."""
    address = read_address(kind, url_env)
    with unlogged():
        target = through_apprise.service_names(address) if kind == "apprise" else address.service
    return f"Would send to {target}, at the address in {url_env}. Only sending can show whether it is accepted."
