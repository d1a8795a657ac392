"""Matches labels the way people mean them: `bug` is also `type: bug`, `kind/bug` and `🐛 Bug`."""

import re
from collections.abc import Iterable
from functools import lru_cache

_PREFIXES = frozenset(
    {"c", "category", "closed", "impact", "is", "issue", "kind", "t", "type"}
    | {"p", "pri", "prio", "priority", "r", "resolution", "s", "sev", "severity", "state", "status", "triage"}
)


@lru_cache(maxsize=4096)
def spellings(name: str) -> tuple[str, ...]:
    """The name without case or punctuation; then without its prefix, and its rank alone, as in `P0: drop all`."""
    words = re.findall(r"[^\W_]+", re.sub(r":\w+:(?!\w)", " ", name.casefold()))
    whole = "".join(words) or name.casefold().strip()
    while len(words) > 1 and words[0] in _PREFIXES:
        words = words[1:]
    if len(words) == 2 and words[1] == "priority":
        words = words[:1]
    rank = [word for word in words[:1] if re.fullmatch(r"(p|s|sev)\d", word)]
    return tuple(dict.fromkeys([whole, "".join(words) or whole, *rank]))


class Names:
    """A set of names from the config, to hold the tracker's against."""

    def __init__(self, names: Iterable[str]) -> None:
        self._wanted = frozenset(spellings(name)[0] for name in names)

    def __contains__(self, name: str | None) -> bool:
        return name is not None and not self._wanted.isdisjoint(spellings(name))

    def any_of(self, names: Iterable[str]) -> bool:
        return any(name in self for name in names)
