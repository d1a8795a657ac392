"""Loads the data files, and looks words up in all their languages at once."""

import re
import tomllib
import unicodedata
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Any

LANGUAGES = ("en", "de", "fr", "es", "pt", "it", "pl", "ru", "ja", "zh")  # the first to have a word says what it means
_ACCENT = re.compile("[\u0300-\u036f]")
_PUNCTUATION = re.compile(r"[^\w#]|_")


def plain(text: str) -> str:
    """Return a name without its case, accents, spaces and punctuation."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _ACCENT.sub("", unicodedata.normalize("NFKD", text)))
    return _PUNCTUATION.sub("", text.casefold())


def meaning(table: str, word: str) -> str | None:
    """Return the key under which a table lists the word."""
    return _meanings(table).get(plain(word))


def is_word(kind: str, word: str) -> bool:
    """Tell whether a list of the table [words], such as "yes" or "unset", has the word."""
    return plain(word) in listed("words", kind)


def has_part(kind: str, heading: str) -> bool:
    """Tell whether a heading holds any word from a list of the table [parts]."""
    return any(map(plain(heading).__contains__, listed("parts", kind)))


@cache
def listed(table: str, key: str) -> tuple[str, ...]:
    """Return the plain words under a key, in order."""
    lists = (language.get(table, {}).get(key, "") for language in _languages())
    return tuple(dict.fromkeys(plain(word) for words in lists if words for word in words.split(",")))


def scales(tracker: str) -> list[tuple[str, ...]]:
    """Return a tracker's own priorities, as it writes them in each language."""
    lists = (scale for language in _languages() for scale in language["scales"].get(tracker, ()))
    return [tuple(map(str.strip, scale.split(","))) for scale in lists]


@cache
def _meanings(table: str) -> Mapping[str, str]:
    meanings: dict[str, str] = {}
    for language in _languages():
        for key, words in language.get(table, {}).items():
            for word in words.split(","):
                meanings.setdefault(plain(word), key)
    return meanings


@cache
def _languages() -> list[dict[str, Any]]:
    folder = files("connectors.vocabulary")
    return [tomllib.loads((folder / f"{language}.toml").read_text(encoding="utf-8")) for language in LANGUAGES]
