"""Gathers what is to be said of a file while it is read."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from connectors.issue import SourceDoubt

_NAMED = 5


@dataclass(frozen=True)
class Remarks:
    """Each step of the reading adds to these lists."""

    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # sure guesses, and what was left out
    doubts: list[SourceDoubt] = field(default_factory=list)
    how_read: list[str] = field(default_factory=list)


def quoted(text: str) -> str:
    """Quote a cell for a message: short, and with no control characters."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def some(texts: Iterable[str], most: int = _NAMED) -> str:
    """Quote the first few texts, and say how many more there are."""
    distinct = list(dict.fromkeys(texts))
    more = f" and {len(distinct) - most:,} more" if len(distinct) > most else ""
    return ", ".join(map(quoted, distinct[:most])) + more


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'s' * (number != 1)}"
