"""Knows the names of months, weekdays and halves of the day. Babel is loaded only for those that are not English."""

from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from typing import Any

from connectors.vocabulary.words import LANGUAGES, plain

# Also the other languages that trackers come in. Not all of Babel's: "listopad" is October in Croatia, not November.
_LOCALES = (*LANGUAGES, "de_AT", "nl", "cs", "da", "et", "fi", "hu", "is", "ko", "nb", "ro", "sk", "sv", "tr", "uk")
_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_OLDER = {"mrz": 3}  # as Java wrote it, and Jira with it
_OLDER_HALVES = {"vormittags": "am", "nachmittags": "pm", "утра": "am", "вечера": "pm", "дп": "am", "пп": "pm"}
_SHORTEST = 3  # letters of an abbreviation


@lru_cache(maxsize=256)
def month_number(name: str) -> int | None:
    """Return the number of a month, from its name or any start of it that fits no other month."""
    word = plain(name)
    english = {month: number for number, month in enumerate(_MONTHS, 1)}
    return _by_start(word, english) or _months().get(word) or _by_start(word, _months())


@lru_cache(maxsize=256)
def is_weekday(name: str) -> bool:
    word = plain(name)
    return (len(word) >= _SHORTEST and any(day.startswith(word) for day in _WEEKDAYS)) or word in _weekdays()


def half_of_day(name: str) -> str | None:
    """Return "am" or "pm" for a word that means one of them in any language."""
    word = plain(name)
    return word if word in ("am", "pm") else _halves().get(word)


def _by_start(word: str, months: Mapping[str, int]) -> int | None:
    numbers = {number for month, number in months.items() if month.startswith(word)}
    return numbers.pop() if len(word) >= _SHORTEST and len(numbers) == 1 else None


@cache
def _months() -> dict[str, int]:
    return dict(reversed(list(_names("months")))) | _OLDER


@cache
def _weekdays() -> set[str]:
    return {name for name, _ in _names("days")}


@cache
def _halves() -> dict[str, str]:
    return {name: half for name, half in _names("day_periods") if half in ("am", "pm")} | _OLDER_HALVES


def _names(kind: str) -> Iterator[tuple[str, Any]]:
    """Yield each language's names for months, days or halves of the day, each with Babel's key for it."""
    from babel import Locale

    for code in _LOCALES:
        for widths in getattr(Locale.parse(code), kind).values():
            for width in ("wide", "abbreviated"):
                yield from ((plain(name), key) for key, name in widths[width].items())
