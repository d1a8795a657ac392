"""Takes a service's answer with care: it may not come, have the wrong shape, or hold words unsafe to repeat."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from connectors.errors import TransientError
from connectors.retry import timeout
from connectors.secrets import redact

_LONGEST_QUOTE = 200


@contextmanager
def understood(host: str) -> Iterator[None]:
    """Wraps code that takes a reply apart, so that one of the wrong shape is the service's failure."""
    try:
        yield
    except (LookupError, TypeError, ValueError, AttributeError):
        raise TransientError(f"{host} sent an incomplete answer.") from None


def quoted(text: object) -> str:
    """The server's words, made safe for one line of a message."""
    printable = "".join(character if character.isprintable() else " " for character in redact(str(text)))
    return printable[:_LONGEST_QUOTE].strip().rstrip(".")


def unanswered(host: str, error: Exception, setting: str) -> TransientError:
    """Words a failure of the connection. `setting` is the config key that holds the address."""
    import requests

    if isinstance(error, requests.Timeout):
        return TransientError(f"{host} did not answer within {timeout():g} s.")
    if isinstance(error, requests.exceptions.SSLError):
        return TransientError(
            f"No secure connection to {host}. If it has a private certificate, set REQUESTS_CA_BUNDLE."
        )
    return TransientError(f"The connection to {host} failed. Check {setting} and the network.")


def did_you_mean(wanted: str, known: Iterable[str]) -> str:
    """Suggests the nearest of the server's names. Empty where it has none."""
    by_folded = {name.strip().casefold(): name for name in known}
    nearest = difflib.get_close_matches(wanted.strip().casefold(), by_folded, n=1, cutoff=0)
    return f'Did you mean "{quoted(by_folded[nearest[0]])}"?' if nearest else ""
