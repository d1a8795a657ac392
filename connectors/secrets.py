"""Reads secrets from the environment and keeps them out of every message."""

import os
from urllib.parse import quote, urlsplit

_SHORTEST = 6  # hiding anything shorter would garble ordinary words
_known: set[str] = set()


def read_secret(variable: str) -> str | None:
    """The variable's value, or None where it is unset or blank."""
    value = os.environ.get(variable, "").strip()
    return remember(value) if value else None


def remember(secret: str) -> str:
    """Have `redact` hide this secret from now on."""
    forms = {secret, quote(secret, safe=""), repr(secret)[1:-1]}
    if "://" in secret:
        # `requests` quotes a webhook's path without its host.
        forms.add("/" + secret.partition("://")[2].partition("/")[2])
        try:
            address = urlsplit(secret)
            forms |= {address.path, address.query, address.password or ""}
        except ValueError:
            pass
    _known.update(form for form in forms if len(form) >= _SHORTEST)
    return secret


def redact(text: str) -> str:
    for secret in sorted(_known.copy(), key=len, reverse=True):
        text = text.replace(secret, "[hidden]")
    return text
