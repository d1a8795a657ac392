"""Prints results to standard output and all else to standard error, with no secret in either."""

import io
import logging
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

from bot.failures import Failure
from connectors.secrets import redact

# A runner obeys "::" at the start of a line, after any indent, and "##[" anywhere. Others have their own.
_COMMAND_AT_LINE_START = re.compile(r"(?<![^\r\n])([^\S\r\n]*):(?=:)")
_COMMAND_ANYWHERE = re.compile(r"(##(?:vso|teamcity)?)\[", re.IGNORECASE)


class _GuardedStream:
    """Wraps standard output or error, so that it is safe in a workflow's log and outlives a closed pipe."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        """Write the text, with anything that a runner would take for a command broken up."""
        safe = _COMMAND_AT_LINE_START.sub(r"\1: ", text)
        safe = _COMMAND_ANYWHERE.sub(r"\1\\u005b", safe)  # JSON and TOML read this escape as the bracket
        with self._ignoring_closed_pipe():
            self._stream.write(safe)
        return len(text)

    def flush(self) -> None:
        """Flush the stream, if anyone still reads it."""
        with self._ignoring_closed_pipe():
            self._stream.flush()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    @contextmanager
    def _ignoring_closed_pipe(self) -> Iterator[None]:
        """Discard all further output once the reader has gone. The command goes on to its own exit status."""
        try:
            yield
        except BrokenPipeError:
            with Path(os.devnull).open("wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())


class _Redacting(logging.Formatter):
    """Formats log lines without secrets or control characters."""

    def format(self, record: logging.LogRecord) -> str:
        return _harmless(super().format(record))


def start_output(layout: str = "%(message)s") -> None:
    """Set up the output streams and the log, whose lines get the format `layout`."""
    for name, stream in (("stdout", sys.stdout), ("stderr", sys.stderr)):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
        if stream is not None and not isinstance(stream, _GuardedStream):
            setattr(sys, name, _GuardedStream(stream))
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
