"""Checks that the numbers in a tracker's priorities run the usual way, with P0 or S1 as the worst.

Some teams count upwards, from `p1-chore` to `p5-urgent`. Read by their numbers, their worst bugs would be trivial.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from bot.classification.names import PREFIXES, RANK, spellings, words_of
from connectors.vocabulary.meanings import PRIORITIES, priority_of
from connectors.vocabulary.words import is_word, listed, plain

_HIGHEST, _HIGH, _MEDIUM, _LOW, _LOWEST = range(len(PRIORITIES))
_CLASH = 2  # steps between a word and its number; many ordinary scales are one step off, as in "Blocker - P1"
_NUMBER = re.compile(r"(?:p|pri|prio|priority|s|sev|severity)?\d+")
_AT_AN_END = re.compile(r"\s*[15](?!\d)")  # Azure DevOps counts down from "1 - Critical", and ALM up to "5-Urgent"


class _Numbered(NamedTuple):
    """A name such as `p4-important`, with the step of the usual scale that each of its parts stands for."""

    letters: str  # "p", "s" or "sev"
    number: int
    by_number: int
    has_words: bool
    by_words: int | None  # None if the words are not known


class NumberedScales:
    """The numbered names of one tracker. Names with the same letters, such as P1 to P5, are one scale."""

    def __init__(self, names: Iterable[str]) -> None:
        self._falling: set[str] = set()
        self._clashing: set[str] = set()
        for letters, number, by_number, _, by_words in filter(None, map(_numbered, names)):
            if by_words is None:
                continue
            if max(by_number, by_words) <= _HIGH or (number >= 4 and by_words >= _LOW):
                self._falling.add(letters)
            elif abs(by_number - by_words) >= _CLASH:
                self._clashing.add(letters)

    def is_disputed(self, name: str) -> bool:
        """Tell whether the name may be far worse than its number says."""
        if not (own := _numbered(name)):
            return False
        if own.by_words is not None and own.by_number - own.by_words >= _CLASH:
            return True
        if own.letters in self._falling or (own.by_words or 0) >= _LOW:
            return False
        if own.letters in self._clashing:
            return own.number >= 3
        return own.has_words and own.by_words is None and own.by_number >= _LOW


def ends_a_scale(name: str) -> bool:
    """Tell whether a name such as "1 - Critical" or "5-Urgent" is the worst of its scale by its number."""
    return bool(_AT_AN_END.match(name)) and plain(name)[1:] in listed("tops", "numbered")


def _numbered(name: str) -> _Numbered | None:
    """Take a name apart into its number and its words. Return None if it has no number such as P4."""
    if not (rank := next(filter(RANK.fullmatch, spellings(name)), None)):
        return None
    words = [word for word in words_of(name) if word not in PREFIXES and word != "bug" and not _NUMBER.fullmatch(word)]
    by_number = PRIORITIES.index(priority_of(rank) or PRIORITIES[_LOWEST])
    return _Numbered(rank[:-1], int(rank[-1]), by_number, bool(words), _step_of(" ".join(words)))


def _step_of(words: str) -> int | None:
    """Place some words on the usual five steps, with 0 as the highest. Return None if they are not known."""
    if priority := priority_of(words):
        return PRIORITIES.index(priority)
    return _LOW if is_word("mild", words) else _MEDIUM if is_word("serious", words) else None
