"""Breaks lines between words, on a terminal only."""

import shutil
import textwrap
from typing import TextIO

from connectors.secrets import redact

NARROWEST = 60  # columns


def wrapped(text: str, stream: TextIO, lead: str = "") -> str:
    """Wrap a text to the terminal's width. `lead` goes before the first line, and the others are indented to match."""
    # Redacted first, as a secret that is split over two lines would not be found.
    first, *others = redact(text).split("\n")
    lines = [(lead, first), *((" " * len(lead), line) for line in others)]
    return "\n".join(_filled(start, line) if stream.isatty() else start + line for start, line in lines)


def _filled(lead: str, line: str) -> str:
    """Wrap one line, unless it holds a setting, which must stay whole to be copied."""
    if " = " in line:
        return lead + line
    return textwrap.fill(
        line,
        width=max(shutil.get_terminal_size().columns, NARROWEST),
        initial_indent=lead,
        subsequent_indent=" " * (len(lead) + len(line) - len(line.lstrip())),
        break_long_words=False,
        break_on_hyphens=False,
    )
