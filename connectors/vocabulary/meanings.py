"""Says in English what a type, a priority, a status or a resolution means, however it is numbered or decorated."""

import re
from collections.abc import Sequence
from functools import lru_cache

from connectors.vocabulary.words import is_word, meaning, plain

PRIORITIES = ("highest", "high", "medium", "low", "lowest")
_LONGEST = 80  # characters; a longer value is a sentence
_BREAK = re.compile(r"[-\u2013\u2014:/()\[\]|,.\uff08\uff09]|(?<=\d)[\s_]|(?<=\d)(?=[^\W\d])")
_NUMBERING = re.compile(r"\d{0,3}|[a-e]")
_WORD = re.compile(r"[^\W_]+")
_BUG = ("bug", "bugs", "defect", "defects")


@lru_cache(maxsize=4096)
def type_of(name: str) -> str | None:
    """Return the kind of issue, such as "bug" or "task". A "UI Bug" is a bug; "Not a bug" and a "Bug task" are not."""
    if known := _of_parts("types", name):
        return known[0] if len(set(known)) == 1 else None
    words = _WORD.findall(name.casefold()) if len(name) <= _LONGEST else []
    if any(word in ("no", "non", "not") or meaning("types", word) not in (None, "bug") for word in words):
        return None
    return "bug" if any(word in _BUG for word in words) and not meaning("resolutions", name) else None


@lru_cache(maxsize=4096)
def priority_of(name: str) -> str | None:
    """Return one of `PRIORITIES`. A name that says two things, such as "S1 - Critical", takes the higher."""
    return min(_of_parts("priorities", name), key=PRIORITIES.index, default=None)


@lru_cache(maxsize=4096)
def resolution_of(name: str) -> str | None:
    """Return how an issue ended, such as "fixed" or "duplicate", or "unresolved" if the name means still open."""
    known = _of_parts("resolutions", name)
    return "unresolved" if "unresolved" in known else known[-1] if known else None


@lru_cache(maxsize=4096)
def status_of(name: str) -> str | None:
    """Return "open", "waiting" or "closed", or "ended" for a status that says how, such as "Closed - Duplicate"."""
    if known := _of_parts("statuses", name):
        return next(state for state in ("open", "waiting", "closed") if state in known)
    ending = resolution_of(name)
    return {None: None, "unresolved": "open", "postponed": "waiting"}.get(ending, "ended")


@lru_cache(maxsize=64)
def tick_of(cell: str) -> bool | None:
    """Read a word for yes or no. Return None for any other word."""
    return True if is_word("yes", cell) else False if is_word("no", cell) else None


def is_bug_word(word: str) -> bool:
    """Tell whether a label is a word for "bug". One such as "crash" is only on some bugs, and so is not."""
    return meaning("types", word) == "bug" and not is_word("symptom", word)


def means_duplicate(resolution: str | None) -> bool:
    return resolution is not None and resolution_of(resolution) == "duplicate"


@lru_cache(maxsize=4096)
def is_unset(value: str) -> bool:
    """Tell whether a value only says that there is none."""
    return not value.strip("- ") or is_word("unset", value)


def highest_first(options: Sequence[str]) -> tuple[str, ...]:
    """Return a scale with its top first, turning it round if it is plainly listed from the bottom up."""
    if not options:
        return ()
    first, last = ("lowest" if is_unset(name) else priority_of(name) for name in (options[0], options[-1]))
    is_rising = first is not None and PRIORITIES.index(first) > PRIORITIES.index(last or "high")
    return tuple(reversed(options) if is_rising else options)


def _of_parts(table: str, name: str) -> list[str]:
    """Look up the whole name, or else each of its parts. Return nothing if a part is unknown, as in "non-blocker"."""
    if len(name) > _LONGEST:
        return []
    if whole := meaning(table, name):
        return [whole]
    known = [meaning(table, part) for part in _BREAK.split(name) if not _NUMBERING.fullmatch(plain(part))]
    if None in known and table in ("statuses", "resolutions"):  # "RESOLVED FIXED"
        known = [meaning(table, word) for word in _WORD.findall(name)]
    return [] if None in known else [part for part in known if part]
