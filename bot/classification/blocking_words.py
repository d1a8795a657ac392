"""Tells a label that holds up a release from one that denies it, puts it off, or only looks alike."""

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache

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
_DENIALS = _set(
    "no non not never none false isn doesn longer nonblocking"
    " deferred defer postponed waived rejected declined denied former formerly ex was cleared removed"
)
_AREAS = _set("area component comp module topic")
_LOOK_ALIKES = _set("ad ads adblock popup pop content script tracker cookie spam render rendering")
_OF_CODE = _set("io async sync thread threads call calls api queue socket mode read write render")  # beside "blocking"
_STOPS = re.compile(r"\b((stop|no|do not|don t|cannot|can t) ship|do not release|no go|hold release|release hold)\b")
_HINTS = re.compile(
    r"\b(must ?(fix|ship|have)|release (critical|gate|blocked)|gating|(required|needed) for (the )?release|fix before"
    r"|emergency|fatal|catastrophic|top priority|p top|blocks? (qa|merge|tests?|testing)"
    r"|unbreak now|^(sev|severity|prio|priority) a$"
    r"|^((status|state|flag|triage) )?blocks \w+"
    r"|(?!(ad|non|un)block)\w*(blocker|blocking|showstopper)\w*)\b"
)
_VERSION = re.compile(r"(?<![a-z\d])v\d+(?:\.\d+)*|(?<![\d.])\d+(?:\.\d+)+")
_NUMBERED = re.compile(r"(?:p|s|sev|rc)?\d+")
_SCOPED = re.compile(r"[:/]\W*block")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")


@lru_cache(maxsize=16384)
def sense_of(name: str, release: str | None = None) -> Sense:
    """Read what a label says about blocking this release. It is harmless only if it is known to be."""
    text = EMOJI_CODE.sub(" ", _CAMEL.sub(" ", unicodedata.normalize("NFKC", name)).casefold())
    line = " ".join(WORD.findall(_VERSION.sub(" ", text))).replace("go live", "golive").replace("i o", "io")
    words, versions = _STOPS.sub("blocker", line).split(), list(map(version_of, _VERSION.findall(text)))
    known = _BLOCKING | _BLOCKING_BEFORE_A_TARGET if versions or not _TARGETS.isdisjoint(words) else _BLOCKING
    at = next((at for at, word in enumerate(words) if word in known), None)
    if at is None:
        hint = _HINTS.search(line)
        if not hint or _ends_in_denial(line[: hint.start()].split()) or only_denies(line[hint.end() :].split()):
            return Sense.SILENT
        return Sense.UNCLEAR
    before, after = words[:at], words[at + 1 :]
    is_refused = text.rstrip().endswith("-")  # as Bugzilla writes a flag that was turned down
    if is_refused or _ends_in_denial(before) or only_denies(after) or _is_about_a_feature(words, at, text):
        return Sense.HARMLESS
    if "?" in text or not all(word in _BLOCKING or _is_filler(word) for word in before + after):
        return Sense.UNCLEAR
    own = version_of(release or "")
    if versions and own.numbers and not any(version.numbers == own.numbers for version in versions):
        return Sense.HARMLESS if all(version.is_after(own) for version in versions) else Sense.UNCLEAR
    return Sense.BLOCKS


def only_denies(words: list[str]) -> bool:
    """Tell whether the words say no and nothing else, as `no` and `deferred` do and `no workaround` does not."""
    if words[:1] == ["no"] and not _TARGETS.isdisjoint(words[1:2]):  # "no release" is what a blocker means
        return False
    return not _DENIALS.isdisjoint(words) and all(word in _DENIALS or _is_filler(word) for word in words)


def _ends_in_denial(words: list[str]) -> bool:
    """Tell whether the words deny what follows them. In `no-boot-blocker`, "no" belongs to "boot"."""
    if words[-2:-1] == ["no"] and words[-1] in _TARGETS - {"release"}:  # "no launch" may be the symptom
        return False
    return next((word for word in reversed(words) if not _is_filler(word)), None) in _DENIALS


def _is_about_a_feature(words: list[str], at: int, text: str) -> bool:
    """Tell whether the blocking word at `at` names a part of the product, as in `ad-blocker` and `blocking I/O`."""
    if not _TARGETS.isdisjoint(words):
        return False
    others = {word for word in words if word != words[at] and not _is_filler(word)}
    if words[at] == "blocking" and others and others <= _OF_CODE | _AREAS:
        return True
    return at > 0 and words[at - 1] in _LOOK_ALIKES and not _SCOPED.search(text)


def _is_filler(word: str) -> bool:
    return word in _FILLERS or word in _TARGETS or bool(_NUMBERED.fullmatch(word))
