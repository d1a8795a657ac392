"""Takes a service's answer with care: it may have the wrong shape, or words that are unsafe to repeat."""

from collections.abc import Iterator
from contextlib import contextmanager

from connectors.errors import TransientError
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
