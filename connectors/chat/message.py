"""Defines a chat message, before any service's markup."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date


class Code(str):
    """One or more lines to be copied, shown as code. Code that matches `text.UNSAFE_IN_CODE` is shown as plain text."""


@dataclass(frozen=True)
class Message:
    """A verdict as a title and lines of plain text."""

    release: str
    day: date
    state: str  # the verdict, or "unassessed"
    title: str  # plain text, like the lines
    lines: Sequence[str]  # the most important first, since a long message loses its end
    link: str | None = None
    data: Mapping[str, object] = field(default_factory=dict)  # ready for JSON; only the webhook sends it
    draw_chart: Callable[[], bytes] | None = None  # gives a PNG; only mail carries it, so it is drawn on demand
