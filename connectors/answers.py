"""Turns a service's missing, malformed or failed answer into an error that is safe to show."""

import difflib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from connectors.errors import Refused, ServiceError, TransientError
from connectors.retry import patiently, timeout
from connectors.secrets import redact

_LONGEST_QUOTE = 200

T = TypeVar("T")


@contextmanager
def understood(host: str) -> Iterator[None]:
    """Report an error in parsing a reply as the service's failure, which may be retried."""
    try:
        yield
    except (LookupError, TypeError, ValueError, AttributeError):
        raise TransientError(f"{host} sent an incomplete answer.") from None


def fetch(host: str, send_and_parse: Callable[[], T]) -> T:
    """Repeat a request until its answer arrives and can be parsed."""
    return patiently(host, understood(host)(send_and_parse))


def sanitized(text: object) -> str:
    """Make the server's words safe for one line of a message: short, printable and without secrets."""
    printable = "".join(character if character.isprintable() else " " for character in redact(str(text)))
    return printable[:_LONGEST_QUOTE].strip().rstrip(".")


def unanswered(host: str, error: Exception, setting: str) -> TransientError:
    """Return the error for a failed connection. `setting` names the place where the user gave the address."""
    import requests

    if isinstance(error, requests.Timeout):
        return TransientError(f"{host} did not answer within {timeout():g} s.")
    if isinstance(error, requests.exceptions.SSLError):
        return TransientError(
            f"No secure connection to {host}. If it has a private certificate, set REQUESTS_CA_BUNDLE."
        )
    return TransientError(f"The connection to {host} failed. Check {setting} and the network.")


def http_error(host: str, status: int, message: str, wait: float | None) -> ServiceError:
    """Return the error for an HTTP status of 400 or more: one to retry after `wait` seconds, or a refusal."""
    if status == 429:
        return TransientError(f"The rate limit of {host} was reached.", wait=wait, rate_limited=True)
    said = f"{host} answered {status}" + (f" ({message})." if message else ".")
    return TransientError(said, wait=wait) if status >= 500 or status == 408 else Refused(said, status)


def did_you_mean(wanted: str, known: Iterable[str]) -> str:
    """Suggest the nearest of the server's names, or return "" if it has none."""
    by_folded = {name.strip().casefold(): name for name in known}
    nearest = difflib.get_close_matches(wanted.strip().casefold(), by_folded, n=1, cutoff=0)
    return f'Did you mean "{sanitized(by_folded[nearest[0]])}"?' if nearest else ""
