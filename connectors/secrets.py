"""Reads secrets from the environment and keeps them out of every message."""

import os
from contextlib import suppress
from urllib.parse import quote, urlsplit

from connectors.errors import NoCredentials

_SHORTEST = 6  # hiding anything shorter would garble ordinary words
_known: set[str] = set()


def read_secret(variable: str) -> str | None:
    """Read a secret from an environment variable, and hide it from now on. Returns None if it is unset or blank."""
    value = os.environ.get(variable, "").strip()
    return remember(value) if value else None


def require_one_word(secret: str, source: str) -> None:
    """Refuse a token or a login that could not go into a request's header. `source` says where it came from."""
    if not all("!" <= character <= "~" for character in secret):
        raise NoCredentials(f"{source} holds a space, a line break or another stray character. Copy it again.")


def remember(secret: str) -> str:
    """Have `redact` hide this secret from now on, and return it."""
    forms = {secret, quote(secret, safe=""), repr(secret)[1:-1]}
    if "://" in secret:
        # `requests` quotes a webhook's path without its host.
        forms.add("/" + secret.partition("://")[2].partition("/")[2])
        with suppress(ValueError):
            address = urlsplit(secret)
            forms |= {address.path, address.query, address.password or ""}
    _known.update(form for form in forms if len(form) >= _SHORTEST)
    return secret


def redact(text: str) -> str:
    """Replace every known secret in a text with "[hidden]"."""
    for secret in sorted(_known.copy(), key=len, reverse=True):
        text = text.replace(secret, "[hidden]")
    return text
