"""Matches labels the way people mean them: `bug` is also `type: bug`, `kind/bug` and `🐛 Bug`."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

PREFIXES = frozenset(
    {"c", "category", "closed", "confirmed", "impact", "is", "issue", "kind", "t", "type"}
    | {"p", "pri", "prio", "priority", "s", "sev", "severity"}
    | {"lifecycle", "r", "resolution", "reviewed", "state", "status", "triage"}
)
_SUFFIXES = frozenset({"priority", "report", "severity"})
_RANK_LETTERS = {"p": "p", "pri": "p", "prio": "p", "priority": "p", "s": "s", "sev": "sev", "severity": "sev"}
_JOINED_RANK = re.compile(r"\b(pri|prio|priority|severity)(?=\d)")
RANK = re.compile(r"(p|s|sev)\d")
WORD = re.compile(r"[^\W_]+")
EMOJI_CODE = re.compile(r":\w+:(?!\w)")
_SCOPE = re.compile(r"([^:/]+)[:/]")


@lru_cache(maxsize=4096)
def spellings(name: str) -> tuple[str, ...]:
    """Return the forms by which a name is matched: all of it, its core and its rank, without case or punctuation.

    `P0: drop all` gives `p0dropall`, `dropall` and `p0`.
    """
    name = unicodedata.normalize("NFKC", name).casefold()
    name = _JOINED_RANK.sub(r"\1 ", name)
    words = WORD.findall(EMOJI_CODE.sub(" ", name))
    if PREFIXES.issuperset(words):  # in `type: :bug:` the emoji is the name
        words = WORD.findall(name)
    whole = "".join(words) or name.strip()
    ranks = []
    while len(words) > 1 and (words[0] in PREFIXES or words[0].isdecimal() or RANK.fullmatch(words[0])):
        first = words.pop(0)
        ranks.append(_RANK_LETTERS[first] + words[0] if first in _RANK_LETTERS else first)
    if len(words) == 2 and (words[1] in _SUFFIXES or RANK.fullmatch(words[1])):
        ranks.append(words.pop())
    return tuple(dict.fromkeys([whole, "".join(words) or whole, *filter(RANK.fullmatch, ranks)]))


def scoped_spellings(name: str) -> tuple[str, ...]:
    """Return the spellings of a name and of what stands before its colon or slash, since `bug: crash` is a bug.

    That is too loose for names that take a bug out of the count.
    """
    scope = _SCOPE.match(name)
    return spellings(name) + (spellings(scope[1]) if scope else ())


def words_of(name: str) -> list[str]:
    """Split a name into lower-case words, without its punctuation and emoji."""
    return WORD.findall(EMOJI_CODE.sub(" ", unicodedata.normalize("NFKC", name).casefold()))


class Names:
    """A set of names from the config, which also holds a tracker's other spellings of them."""

    def __init__(self, names: Iterable[str], *, scoped: bool = False) -> None:
        self._wanted = frozenset(spellings(name)[0] for name in names)
        self._spellings = scoped_spellings if scoped else spellings

    def __contains__(self, name: str | None) -> bool:
        return name is not None and not self._wanted.isdisjoint(self._spellings(name))

    def any_of(self, names: Iterable[str]) -> bool:
        return bool(self._wanted) and any(name in self for name in names)
