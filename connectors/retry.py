"""Timeouts, bounded retries and rate limits, shared by every client in the process."""

import logging
import math
import os
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC
from email.utils import parsedate_to_datetime
from typing import TypeVar

from connectors.errors import InputError, ServiceError, TransientError

ATTEMPTS = 4
LONGEST_WAIT = 120.0  # seconds; a service that asks for more is left until the next run
LONGEST_STALL = 60.0  # seconds spent in failed tries, past which a second is the last
REQUESTS_PER_HOST = 4

log = logging.getLogger(__name__)
T = TypeVar("T")


@dataclass
class _Host:
    slots: threading.Semaphore = field(default_factory=lambda: threading.Semaphore(REQUESTS_PER_HOST))
    closed_until: float = 0.0


_hosts: dict[str, _Host] = {}


def timeout() -> float:
    """Return the seconds that one request may stall."""
    return max(_seconds("SHIPGAUGE_TIMEOUT", 30.0), 0.05)


def pause() -> float:
    """Return the seconds before the first retry, which doubles each time, and between writes to GitHub."""
    return _seconds("SHIPGAUGE_PAUSE", 1.0)


def patiently(host: str, request: Callable[[], T]) -> T:
    """Call `request` until it stops raising `TransientError`. A rate limit holds back every caller of the host."""
    state = _hosts.setdefault(host, _Host())
    tries, stalled = 0, 0.0
    while True:
        with state.slots:
            while (left := state.closed_until - time.monotonic()) > 0:
                time.sleep(left)
            began = time.monotonic()
            try:
                return request()
            except TransientError as error:
                tries, stalled = tries + 1, stalled + time.monotonic() - began
                wait = _wait_after(error, tries, stalled)
                if error.rate_limited:
                    state.closed_until = max(state.closed_until, time.monotonic() + wait)
                log.info("%s Trying again in %.0f s.", error, wait)
        time.sleep(wait)


def write_once(host: str, write: Callable[[], T], landed: Callable[[], Sequence[T]]) -> T:
    """Retry a write that must not happen twice. One that failed may have landed, so each new try looks first."""
    tried = False

    def attempt() -> T:
        nonlocal tried
        if tried and (found := landed()):
            return found[0]
        tried = True
        return write()

    return patiently(f"writes to {host}", attempt)


def retry_after(headers: Mapping[str, str]) -> float | None:
    """Return the seconds that a Retry-After header asks for, given as a number or as a date."""
    value = next((text for name, text in headers.items() if name.lower() == "retry-after"), "")
    try:
        seconds = float(value)
    except ValueError:
        try:
            moment = parsedate_to_datetime(value)
        except (ValueError, OverflowError):
            return None
        seconds = moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() - time.time()
    return max(seconds, 0.0) if math.isfinite(seconds) else None


def _wait_after(error: TransientError, tries: int, stalled: float) -> float:
    """Return the seconds to wait before the next try, or raise if it is time to give up."""
    if tries == ATTEMPTS or (tries > 1 and stalled >= LONGEST_STALL):
        raise ServiceError(f"{error} Gave up after {tries} tries.") from None
    # Never sooner than usual: a rate limit can come with "Retry-After: 0".
    wait: float = max(pause() * 2 ** (tries - 1), error.wait or 0.0)
    if wait > LONGEST_WAIT:
        raise ServiceError(f"{error} Try again in {math.ceil(wait / 60)} minutes.") from None
    return wait


def _seconds(variable: str, default: float) -> float:
    """Read a number of seconds from an environment variable."""
    text = os.environ.get(variable) or str(default)
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 <= seconds <= 3600:
        raise InputError(f"{variable} is {text!r}. Set it to a number of seconds up to 3600, or unset it.")
    return seconds
