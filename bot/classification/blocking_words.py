"""Tells a label that holds up a release from one that denies it, puts it off, or only looks alike."""

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache
from itertools import pairwise

from bot.classification.names import EMOJI_CODE, WORD
from bot.cycles.versions import version_of


class Sense(Enum):
    BLOCKS = auto()
    UNCLEAR = auto()  # it speaks of blocking, but not surely of this release
    HARMLESS = auto()  # it speaks of blocking, and surely not of this release
    SILENT = auto()


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_BLOCKING = _set(
    "blocker blockers blocking showstopper showstoppers stopper shipstopper stopship"
    " bloquant bloquante bloqueante bloqueador bloccante blockierend blokujący блокер блокирующий"
)
_BLOCKING_BEFORE_A_TARGET = _set("block blocks")  # by themselves they are parts of a page or of code
_TARGETS = _set("release releases ship shipping launch ga rc alpha beta stable final prod production golive deploy")
_FILLERS = _set(
    "a an accepted approved bug c category confirmed for hard impact is issue kind next of p pri prio priority s sev"
    " severity show state status t the this to triage true type v x yes"
)
_DENIALS = _set("no non not never none false isn doesn longer nonblocking")
_PUT_OFF = _set("deferred defer postponed waived rejected declined denied former formerly ex was cleared removed")
_AREAS = _set("area component comp module topic")
_LOOK_ALIKES = _set("ad ads adblock popup pop content script tracker tracking cookie spam ip domain render rendering")
_OF_CODE = _set("io async sync thread threads call calls api queue socket mode read write render")  # beside "blocking"
_STOPS = re.compile(r"\b((stop|no|do not|don t|cannot|can t) ship|do not release|no go|hold release|release hold)\b")
_HINTS = re.compile(
    r"\b(must ?(fix|ship|have)|release (critical|gate|blocked)|gating|(required|needed) for (the )?release|fix before"
    r"|emergency|fatal|catastrophic|top priority|p top)\b"
)
_VERSION = re.compile(r"(?<![a-z\d])v\d+(?:\.\d+)*|(?<![\d.])\d+(?:\.\d+)+")
_NUMBERED = re.compile(r"(?:p|s|sev|rc)?\d+")
_SCOPED = re.compile(r"[:/]\W*block")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")


@lru_cache(maxsize=16384)
def sense_of(name: str, release: str | None = None) -> Sense:
    text = EMOJI_CODE.sub(" ", _CAMEL.sub(" ", unicodedata.normalize("NFKC", name)).casefold())
    line = " ".join(WORD.findall(_VERSION.sub(" ", text))).replace("go live", "golive").replace("i o", "io")
    words, versions = _STOPS.sub("blocker", line).split(), list(map(version_of, _VERSION.findall(text)))
    at = _blocking_word(words, has_version=bool(versions))
    if at is None:
        hinted = _HINTS.search(line) or (words[:1] == ["blocks"] and words[1:])
        return Sense.UNCLEAR if hinted and not denies(words) else Sense.SILENT
    before, after = words[:at], words[at + 1 :]
    if _denies_it(before) or only_denies(after) or text.rstrip().endswith("-"):  # Bugzilla's "blocking-" is a refusal
        return Sense.HARMLESS
    compound = _LOOK_ALIKES.intersection(before[-1:]) and not _SCOPED.search(text)
    of_code = words[at] == "blocking" and _OF_CODE.intersection(before + after)
    if _TARGETS.isdisjoint(words) and (_AREAS.intersection(before[:1]) or compound or of_code):
        return Sense.HARMLESS
    own = version_of(release or "")
    if versions and own.numbers and not any(version.numbers == own.numbers for version in versions):
        return Sense.HARMLESS if all(version.is_after(own) for version in versions) else Sense.UNCLEAR
    plain = all(word in _TARGETS | _FILLERS | _BLOCKING or _NUMBERED.fullmatch(word) for word in before + after)
    return Sense.BLOCKS if plain and "?" not in text else Sense.UNCLEAR


def denies(words: list[str]) -> bool:
    return not (_DENIALS | _PUT_OFF).isdisjoint(words)


def _denies_it(before: list[str]) -> bool:
    """Not so in `no-workaround-blocker`."""
    return denies([word for word, following in pairwise([*before, ""]) if following != "workaround"])


def only_denies(words: list[str]) -> bool:
    """True of `no` and `deferred`, but not of `no workaround`."""
    return denies(words) and set(words) <= _DENIALS | _PUT_OFF | _FILLERS | _TARGETS


def _blocking_word(words: list[str], *, has_version: bool) -> int | None:
    has_target = has_version or not _TARGETS.isdisjoint(words)
    known = _BLOCKING | _BLOCKING_BEFORE_A_TARGET if has_target else _BLOCKING
    return next((at for at, word in enumerate(words) if word in known), None)
