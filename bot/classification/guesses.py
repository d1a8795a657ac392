"""The words that a tracker sorts its issues by, and a guess at which of them mean a bug or a severity."""

import re
from collections.abc import Iterable, Mapping

from bot.classification.blocking_words import sense_of
from bot.classification.names import Names
from bot.classification.severity import UNRATED, Severities
from bot.config.schema import Severity
from connectors.issue import Vocabulary

_BUG_WORDS = ("bug", "bugs", "defect", "regression", "crash")
_BUG_NAMES = Names(_BUG_WORDS, scoped=True)
_DENIALS = frozenset({"no", "non", "not", "upstream", "external", "party"})


def likely_bugs(names: Iterable[str], english: Mapping[str, str] = {}) -> tuple[str, ...]:
    """`kind/bug`, `bug: crash` and `UI bug`, but not `not a bug` or `bug fix`. `english` is a source's glossary."""
    return tuple(name for name in names if _means_bug(name) or (name in english and _means_bug(english[name])))


def likely_severities(
    names: Iterable[str], english: Mapping[str, str] = {}, vocabulary: Vocabulary | None = None
) -> dict[str, str]:
    """The class of each name that seems to have one in any release: those built in, and such as `security critical`."""
    built_in, classes = Severities(Severity(), english, vocabulary=vocabulary), {}
    for name in names:
        if blocks_one_version(name):
            continue
        if (known := built_in.of_name(name)) != UNRATED:
            classes[name] = known
        elif _ends_with(name, ["critical"]) and not _denies(name):
            classes[name] = "critical"
    return classes


def blocks_one_version(name: str) -> bool:
    """True of `blocks-3.0`. Named in a config, it would block every release."""
    return sense_of(name) is not sense_of(name, release="0")


def _means_bug(name: str) -> bool:
    return (name in _BUG_NAMES or _ends_with(name, _BUG_WORDS)) and not _denies(name)


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.casefold())


def _ends_with(name: str, endings: Iterable[str]) -> bool:
    return not set(_words(name)[-1:]).isdisjoint(endings)


def _denies(name: str) -> bool:
    return not _DENIALS.isdisjoint(_words(name))
