"""Matches labels the way people mean them: `bug` is also `type: bug`, `kind/bug` and `🐛 Bug`."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_PREFIXES = frozenset(
    {"c", "category", "closed", "confirmed", "impact", "is", "issue", "kind", "t", "type"}
    | {"p", "pri", "prio", "priority", "r", "resolution", "s", "sev", "severity", "state", "status", "triage"}
)
_SUFFIXES = frozenset({"priority", "report", "severity"})
_RANK_LETTERS = {"p": "p", "pri": "p", "prio": "p", "priority": "p", "s": "s", "sev": "sev", "severity": "sev"}
_JOINED_RANK = re.compile(r"\b(pri|prio|priority|severity)(?=\d)")
_RANK = re.compile(r"(p|s|sev)\d")
WORD = re.compile(r"[^\W_]+")
EMOJI_CODE = re.compile(r":\w+:(?!\w)")
_SCOPE = re.compile(r"([^:/]+)[:/]")


@lru_cache(maxsize=4096)
def spellings(name: str) -> tuple[str, ...]:
    """The name without case or punctuation; then its core, and any rank: `P0: drop all` gives `dropall` and `p0`."""
    name = unicodedata.normalize("NFKC", name).casefold()
    name = _JOINED_RANK.sub(r"\1 ", name)
    words = WORD.findall(EMOJI_CODE.sub(" ", name))
    if _PREFIXES.issuperset(words):  # in `type: :bug:` the emoji is the name
        words = WORD.findall(name)
    whole = "".join(words) or name.strip()
    ranks = []
    while len(words) > 1 and (words[0] in _PREFIXES or words[0].isdecimal() or _RANK.fullmatch(words[0])):
        first = words.pop(0)
        ranks.append(_RANK_LETTERS[first] + words[0] if first in _RANK_LETTERS else first)
    if len(words) == 2 and (words[1] in _SUFFIXES or _RANK.fullmatch(words[1])):
        ranks.append(words.pop())
    return tuple(dict.fromkeys([whole, "".join(words) or whole, *filter(_RANK.fullmatch, ranks)]))


def scoped_spellings(name: str) -> tuple[str, ...]:
    """Also those of the scope, as `bug: crash` is a bug. Too loose for names that take a bug out of the count."""
    scope = _SCOPE.match(name)
    return spellings(name) + (spellings(scope[1]) if scope else ())


class Names:
    """A set of names from the config, to hold the tracker's against."""

    def __init__(self, names: Iterable[str], *, scoped: bool = False) -> None:
        self._wanted = frozenset(spellings(name)[0] for name in names)
        self._spellings = scoped_spellings if scoped else spellings

    def __contains__(self, name: str | None) -> bool:
        return name is not None and not self._wanted.isdisjoint(self._spellings(name))

    def any_of(self, names: Iterable[str]) -> bool:
        return bool(self._wanted) and any(name in self for name in names)
