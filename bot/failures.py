"""Turns an exception into a message for the user and an exit status."""

import logging
from dataclasses import dataclass

from connectors.errors import InputError, ServiceError
from connectors.secrets import redact

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Failure:
    """What to tell the user of an error, and the status to exit with."""

    message: str
    status: int  # 2 for bad usage, config or input; 3 for a tracker or destination that failed


def failure_of(error: Exception) -> Failure:
    """Turn any exception into a message without secrets, and an exit status."""
    log.debug("What failed:", exc_info=error)
    if isinstance(error, InputError | ServiceError):
        return Failure(redact(str(error)), 2 if isinstance(error, InputError) else 3)
    # Not Python's own status 1, which `check` gives for a verdict.
    return Failure(
        redact(f"Unexpected {type(error).__name__}: {error}. Run again with SHIPGAUGE_DEBUG=1 to see where."), 3
    )
