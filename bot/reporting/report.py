"""The report as plain text in a neutral shape. Each format escapes all of it, so no text can become markup."""

import os
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import Any, Self
from urllib.parse import quote

from bot.reporting.overlay import Overlay
from bot.reporting.trend import Trend
from connectors.secrets import redact

UNASSESSED = "unassessed"  # stands in place of a verdict on a night that could not be read
SIGNS = {"ship": "🟢", "fix_blockers": "🔴", "keep_testing": "🟡", "not_enough_data": "⚪", UNASSESSED: "❗"}
SIGNS |= {"shipped": "🏁", "on_track": "🔵", "at_risk": "🟠"}
VERDICTS = {
    "ship": "Ship",
    "fix_blockers": "Fix blockers",
    "keep_testing": "Keep testing",
    "not_enough_data": "Not enough data",
}
LONGEST_URL, LONGEST_NAME = 400, 60
_JOINERS = "\u200c\u200d"  # emoji and several scripts are written with them


class Linked(str):
    """Plain text that remembers which of its parts are links. A format without links uses it as any string."""

    parts: tuple[tuple[str, str | None], ...]  # the words of each, and its address

    def __new__(cls, *pieces: str, url: str | None = None) -> Self:
        """Join the pieces, which keep their own links. `url` is the address of the others."""
        text = super().__new__(cls, "".join(pieces))
        text.parts = tuple(part for piece in pieces for part in getattr(piece, "parts", [(piece, url)]))
        return text

    @classmethod
    def between(cls, separator: str, pieces: Iterable[str]) -> Self:
        """Join the pieces that are not empty, as `str.join` would, but keep their links."""
        return cls(*[each for piece in pieces if piece for each in (separator, piece)][1:])


class Mark(StrEnum):
    """The sign before a check."""

    FAILED = "❌"
    UNKNOWN = "❓"
    WARNING = "⚠️"  # it holds nothing back, but the reader should know
    EARLY = "⏳"
    IN_DOUBT = "🔍"
    WAIVED = "☑️"
    PASSED = "✅"


@dataclass(frozen=True)
class CheckRow:
    name: str
    mark: Mark
    lines: tuple[str, ...]

    @property
    def text(self) -> str:
        return " ".join(self.lines)

    def __str__(self) -> str:
        return f"{self.name}: {self.text}"


@dataclass(frozen=True)
class Table:
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Item:
    name: str
    text: str


@dataclass(frozen=True)
class BugList:
    """A line for each bug. Only the page shows them all, so a line is written only when it is shown."""

    bugs: Sequence[Any]
    describe: Callable[[Any], str]

    @property
    def lines(self) -> Iterator[str]:
        return map(self.describe, self.bugs)

    def first(self, most: int, room: int, escape: Callable[[str], str]) -> Iterator[str]:
        """Yield at most `most` escaped lines that fit in `room` characters, and then one that counts the rest."""
        for shown, line in enumerate(map(escape, self.lines)):
            room -= len(line)
            if shown == most or room < 0:
                yield f"And {len(self.bugs) - shown:,} more, which the HTML and JSON reports list."
                return
            yield line


@dataclass(frozen=True)
class Step:
    text: str
    code: tuple[str, ...] = ()  # lines of a comment or of the config, which each format shows ready to paste

    @property
    def lines(self) -> tuple[str, ...]:
        """The step as lines of text, in which a line of code always ends its line."""
        return (f"{self.text} {self.code[0]}",) if len(self.code) == 1 else (self.text, *self.code)


@dataclass(frozen=True)
class Paragraph:
    text: str
    label: str = ""  # its first words, in bold
    steps: tuple[Step, ...] = ()  # to choose from
    code: tuple[str, ...] = ()  # to paste, where there is no choice

    def __str__(self) -> str:
        return f"{self.label} {self.text}".strip()


Block = str | Table | BugList | Paragraph | tuple[Item, ...]


@dataclass(frozen=True)
class Section:
    title: str
    blocks: tuple[Block, ...]
    chart: Trend | Overlay | None = None  # for a format that has no other place for it


@dataclass(frozen=True, kw_only=True)
class Report:
    release: str  # the version alone
    day: date  # the last one counted
    state: str  # the verdict, which for a shipped release is that of its eve, or UNASSESSED
    tone: str  # a key of SIGNS, which picks the sign and the colour
    headline: str
    action: Paragraph | None = None  # who must do what; above the checks, so that a phone always shows it
    checks: tuple[CheckRow, ...] = ()  # what stands in the way comes first
    opening: tuple[Paragraph, ...]  # with the headline and the checks, enough to decide on
    notes: tuple[Paragraph, ...] = ()
    warnings: tuple[Paragraph, ...] = ()
    trend: Trend | None = None
    sections: tuple[Section, ...] = ()
    footer: str

    @property
    def sign(self) -> str:
        return SIGNS[self.tone]

    @property
    def since_shipping(self) -> "Report":
        """The part of a shipped release's report that goes below the last one posted. It recounts nothing."""
        return replace(self, action=None, checks=(), notes=(), warnings=(), trend=None, sections=())

    @property
    def lead(self) -> tuple[str, ...]:
        """The checks, the action and the opening as lines of text. The first gives the reason for the headline."""
        steps = (
            step for each in (self.action, *self.opening) if each for step in (Step(str(each), each.code), *each.steps)
        )
        return (*map(str, self.checks), *(line for step in steps for line in step.lines))


def marked_up(text: str, escape: Callable[[str], str], link: Callable[[str, str], str]) -> str:
    """Write text in a format's markup. `escape` gets each plain part, and `link` a link's words and address."""

    def part(words: str, url: str | None) -> str:
        if address := safe_url(url):
            return link(plain(words), address)
        return " " * words.startswith(" ") + escape(plain(words)) + " " * (words.endswith(" ") and words != " ")

    return "".join(part(*each) for each in getattr(text, "parts", [(text, None)])).strip()


def plain(text: str) -> str:
    """Return the text on one line, with no secret and nothing that steers a terminal or turns the writing around."""
    line = " ".join(redact(text).split())
    if line.isprintable():
        return line
    return "".join(char for char in line if char in _JOINERS or unicodedata.category(char) not in ("Cc", "Cf", "Cs"))


def verbatim(code: str, unsafe: re.Pattern[str] | None = None) -> str:
    """Return a line of code with its spaces kept. What is `unsafe` gets the escape that TOML reads back."""
    line = "".join(filter(str.isprintable, redact(code)))
    return unsafe.sub(lambda found: f"\\u{ord(found[0]):04x}", line) if unsafe else line


def shortened(text: str, longest: int = LONGEST_NAME) -> str:
    """Return the text as one plain line, cut with an ellipsis if it is too long."""
    line = plain(text)
    return line if len(line) <= longest else line[: longest - 1] + "…"


def without_folder(text: str, folder: Path) -> str:
    """Take the config's folder out of the file names in a text, since a path on the bot's machine is private."""
    return re.sub(rf"(?<!\S){re.escape(f'{folder}{os.sep}')}", "", text)


def safe_url(url: str | None) -> str | None:
    """Return a web address with nothing in it that could end a link early, or None if it is no web address."""
    if not url or not url.lower().startswith(("https://", "http://")):
        return None
    address = quote(plain(url), safe=":/?#&=%@+,;")
    return address if len(address) <= LONGEST_URL else None
