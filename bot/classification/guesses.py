"""Guesses which of a tracker's names mean a bug or a severity, for `init` to propose and for doubts to ask about."""

from collections.abc import Iterable, Mapping

from bot.classification.blocking_words import sense_of
from bot.classification.names import Names, words_of
from bot.classification.severity import UNRATED, Severities
from bot.config.schema import Severity
from connectors.issue import Vocabulary
from connectors.vocabulary.meanings import is_bug_word, type_of

_BUG_WORDS = ("bug", "bugs", "defect", "regression", "crash")
_BUG_NAMES = Names(_BUG_WORDS, scoped=True)
_DENIALS = frozenset({"no", "non", "not", "upstream", "external", "party"})


def likely_bugs(names: Iterable[str], english: Mapping[str, str] = {}) -> tuple[str, ...]:
    """Pick the names that seem to mark a bug, such as `UI bug` but not `bug fix`. `english` translates them."""
    return tuple(name for name in names if _means_bug(name) or (name in english and _means_bug(english[name])))


def likely_bug_types(types: Iterable[str], english: Mapping[str, str]) -> tuple[str, ...]:
    """Pick the issue types that seem to mark a bug. "Error" does as a type, though not as a label."""
    return tuple(name for name in types if type_of(name) == "bug" or likely_bugs([name], english))


def likely_severities(
    names: Iterable[str], english: Mapping[str, str] = {}, vocabulary: Vocabulary | None = None
) -> dict[str, str]:
    """Propose a class for each name that has a built-in one in every release, or is like `security critical`."""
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
    """Tell whether a name is like `blocks-3.0`, which would block every release if a config listed it."""
    return sense_of(name) is not sense_of(name, release="0")


def _means_bug(name: str) -> bool:
    return (name in _BUG_NAMES or is_bug_word(name) or _ends_with(name, _BUG_WORDS)) and not _denies(name)


def _ends_with(name: str, endings: Iterable[str]) -> bool:
    return not set(words_of(name)[-1:]).isdisjoint(endings)


def _denies(name: str) -> bool:
    return not _DENIALS.isdisjoint(words_of(name))
