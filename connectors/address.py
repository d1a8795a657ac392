"""Checks that a text is a plain web address."""

import re
from urllib.parse import urlsplit


def address_fault(url: str, *, is_secret: bool = False) -> str | None:
    """Say what is wrong with a web address, in words that follow the setting's name, or return None.

    It never quotes the address. A secret address, such as a webhook's, may carry a sign-in and a query.
    """
    try:
        parts = urlsplit(url)
        is_web = parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0 and url.isprintable()
    except ValueError:
        is_web = False
    if not is_web:
        return "must be an address that starts with https://."
    if is_secret:
        return "must hold no space." if " " in url else None
    if "@" in parts.netloc:
        return "must hold no user name or password. Secrets come from the environment."
    if re.search(r"[?# ]", url):
        return "must be the server's own address, with no space and nothing from ? or # on."
    return None
