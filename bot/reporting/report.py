"""The report as plain text in a neutral shape. Each format escapes all of it, so no text can become markup."""

import os
import re
import unicodedata
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from urllib.parse import quote

from bot.reporting.overlay import Overlay
from bot.reporting.trend import Trend
from connectors.issue import Issue
from connectors.secrets import redact

UNASSESSED = "unassessed"  # stands in place of a verdict on a night that could not be read
SIGNS = {"ship": "🟢", "fix_blockers": "🔴", "keep_testing": "🟡", "not_enough_data": "⚪", UNASSESSED: "❗"}
SHIPPED_SIGN = "🏁"
LONGEST_URL = 400
_JOINERS = "\u200c\u200d"  # emoji and several scripts are written with them


@dataclass(frozen=True)
class Table:
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Item:
    name: str
    text: str


Block = str | Table | tuple[Item, ...]


@dataclass(frozen=True)
class Section:
    title: str
    blocks: tuple[Block, ...]
    chart: Trend | Overlay | None = None  # for a format that has no other place for it


@dataclass(frozen=True)
class Step:
    text: str
    code: str = ""  # a line of config, which each format shows so that it can be pasted

    def __str__(self) -> str:
        return f"{self.text} {self.code}".rstrip()


@dataclass(frozen=True)
class Paragraph:
    text: str
    label: str = ""  # its first words, in bold
    steps: tuple[Step, ...] = ()  # to choose from

    def __str__(self) -> str:
        return f"{self.label} {self.text}".lstrip()


@dataclass(frozen=True)
class BugList:
    title: str
    issues: tuple[Issue, ...]  # the first few
    more: int = 0


@dataclass(frozen=True, kw_only=True)
class Report:
    release: str  # the version alone
    day: date  # the last one counted
    state: str  # the verdict, or UNASSESSED
    has_shipped: bool = False  # `state` is then the verdict of its eve
    headline: str
    opening: tuple[Paragraph, ...]  # with the headline, enough to decide on
    highlights: tuple[Paragraph, ...] = ()
    facts: tuple[Item, ...] = ()
    bug_lists: tuple[BugList, ...] = ()
    warnings: tuple[Paragraph, ...] = ()
    notes: tuple[Paragraph, ...] = ()
    trend: Trend | None = None
    sections: tuple[Section, ...] = ()
    footer: str

    @property
    def sign(self) -> str:
        return SHIPPED_SIGN if self.has_shipped else SIGNS[self.state]

    @property
    def since_shipping(self) -> "Report":
        """The part of a shipped release's report that goes below the last one posted. It recounts nothing."""
        return replace(self, facts=(), bug_lists=(), warnings=(), trend=None, sections=())

    @property
    def lead(self) -> tuple[str, ...]:
        """The opening as lines of text. A line of config ends its line."""
        return tuple(str(line) for paragraph in self.opening for line in (paragraph, *paragraph.steps))

    @property
    def fact_table(self) -> Table:
        """A row for each, as five columns do not fit a phone."""
        return Table(("Bugs", "How many"), tuple((fact.name, fact.text) for fact in self.facts))


def plain(text: str) -> str:
    """One line, with no secret and nothing that steers a terminal or turns the writing around."""
    line = " ".join(redact(text).split())
    return "".join(char for char in line if char in _JOINERS or unicodedata.category(char) not in ("Cc", "Cf", "Cs"))


def verbatim(code: str, unsafe: re.Pattern[str] | None = None) -> str:
    """A line of config with its spaces kept. What is `unsafe` in a string gets the escape that TOML reads back."""
    line = "".join(filter(str.isprintable, redact(code)))
    return unsafe.sub(lambda found: f"\\u{ord(found[0]):04x}", line) if unsafe else line


def shortened(text: str, longest: int) -> str:
    line = plain(text)
    return line if len(line) <= longest else line[: longest - 1] + "…"


def without_folder(text: str, folder: Path) -> str:
    """Names files as the config does: their folder on the bot's machine is nothing to post."""
    return re.sub(rf"(?<!\S){re.escape(f'{folder}{os.sep}')}", "", text)


def safe_url(url: str | None) -> str | None:
    """A web address with nothing in it that could end a link early; None for any other."""
    if not url or not url.lower().startswith(("https://", "http://")):
        return None
    address = quote(plain(url), safe=":/?#&=%@+,;")
    return address if len(address) <= LONGEST_URL else None
