"""Prints results to standard output and all else to standard error, with no secret in either."""

import io
import logging
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from bot.failures import Failure
from connectors.secrets import redact


class _Redacting(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return _harmless(super().format(record))


def start_output(layout: str = "%(message)s") -> None:
    """Set up the output streams and the log, whose lines get the format `layout`."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    handler = logging.StreamHandler()
    handler.setFormatter(_Redacting(layout, "%Y-%m-%d %H:%M:%S"))
    # The libraries' own logs quote addresses and headers, and say nothing that our errors do not.
    logging.basicConfig(handlers=[handler], level=logging.CRITICAL, force=True)
    for package in ("bot", "connectors"):
        logging.getLogger(package).setLevel(logging.DEBUG if os.environ.get("SHIPGAUGE_DEBUG") else logging.INFO)


def say(line: str) -> None:
    """Print a line of the result to standard output."""
    print(_harmless(line), flush=True)


def tell(line: str) -> None:
    """Print a remark to standard error."""
    print(_harmless(line), file=sys.stderr, flush=True)


def tell_failure(failure: Failure) -> None:
    """Print an error to standard error."""
    tell(f"Error: {failure.message}")


@contextmanager
def progress(text: str) -> Iterator[Callable[[int], None]]:
    """Show `text` with a running count, on a terminal only."""
    if not sys.stderr.isatty():
        yield lambda count: None
        return
    from rich.console import Console

    with Console(stderr=True).status(text) as status:
        yield lambda count: status.update(f"{text}: {count:,}")


def _harmless(text: str) -> str:
    """Hide secrets, and blank out control characters, which could steer the terminal."""
    return "".join(char if char.isprintable() or char == "\n" else " " for char in redact(text))
