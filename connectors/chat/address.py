"""Reads a destination's address, which is a secret, and keeps other libraries from logging it."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from connectors.address import address_fault
from connectors.errors import InputError
from connectors.secrets import read_secret

SERVICES = {"slack": "Slack", "teams": "Teams", "discord": "Discord", "webhook": "the webhook", "apprise": "Apprise"}

_LOGS_THAT_QUOTE_ADDRESSES = (
    "apprise",
    "urllib3.connection",
    "urllib3.connectionpool",
    "urllib3.poolmanager",
    "urllib3.util.retry",
)
_may_log = ContextVar("may_log", default=True)


@dataclass(frozen=True)
class Address:
    """A chat destination's address, and the environment variable that it came from."""

    kind: str
    variable: str
    url: str = field(repr=False)  # even its host can be the secret

    @property
    def service(self) -> str:
        """Return the service's name for messages."""
        return SERVICES[self.kind]

    @property
    def caveat(self) -> str:
        """Return a warning for a Teams address that is probably retired, or else nothing."""
        # Not refused, since a Logic App of one's own still lives there.
        if self.kind != "teams" or not (urlsplit(self.url).hostname or "").endswith(".logic.azure.com"):
            return ""
        return (
            f"{self.variable} is on logic.azure.com, where Teams has retired the addresses of workflows. "
            "If it is one, copy its new address from the Workflows app."
        )


def read_address(kind: str, variable: str) -> Address:
    """Read a destination's address from an environment variable, and refuse one that cannot work."""
    if kind not in SERVICES:
        raise InputError(f"{kind!r} is not a chat destination. Choose one of {', '.join(SERVICES)}.")
    url = read_secret(variable)
    if url is None:
        raise InputError(f"{variable} is not set. Set it to the address for {SERVICES[kind]}.")
    if kind == "apprise":
        return Address(kind, variable, url)
    if address_fault(url, is_secret=True):
        raise InputError(f"{variable} is not a web address. Set it to all of it, from https:// on, without quotes.")
    host = urlsplit(url).hostname or ""
    if kind == "teams" and host.endswith((".webhook.office.com", "outlook.office.com", "outlook.office365.com")):
        raise InputError(
            f"{variable} holds an Office 365 connector, which Teams has retired. "
            "Create a webhook in the Workflows app, and use its address."
        )
    return Address(kind, variable, url)


@contextmanager
def library_logs_muted() -> Iterator[None]:
    """Drop what Apprise and urllib3 log in this thread, since both quote addresses."""
    for name in _LOGS_THAT_QUOTE_ADDRESSES:
        logging.getLogger(name).addFilter(_is_allowed)
    token = _may_log.set(False)
    try:
        yield
    finally:
        _may_log.reset(token)


def _is_allowed(_: logging.LogRecord) -> bool:
    return _may_log.get()
