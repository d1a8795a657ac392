"""The failures that a user is told about, in place of a traceback."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

# One reader of files serves several tables of the config. To point at a setting, it takes this function from its
# caller, and gives it the name of its own parameter: "date_format" may come back as "source.date_format".
SettingName = Callable[[str], str]


class InputError(Exception):
    """A config, file or argument is wrong. The message names the place and the fix."""


class NoCredentials(InputError):
    """No usable token was found, so the tracker was not asked."""


class ServiceError(Exception):
    """A tracker or destination failed or refused. The message says what to check."""


class Refused(ServiceError):
    """The service understood the request and said no."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message)
        self.status = status


class TransientError(ServiceError):
    """A failure that may pass, so the request is worth repeating."""

    def __init__(self, message: str, *, wait: float | None = None, rate_limited: bool = False) -> None:
        super().__init__(message)
        self.wait = wait
        self.rate_limited = rate_limited


@contextmanager
def suppress_refusal(*statuses: int) -> Iterator[None]:
    """Go on after the block if a request in it is refused with one of these statuses."""
    try:
        yield
    except Refused as refusal:
        if refusal.status not in statuses:
            raise
