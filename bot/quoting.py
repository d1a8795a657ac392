"""Writes names and values safely into TOML, YAML and messages."""

import re
from collections.abc import Iterable
from datetime import date

SHOWN = 12  # names in one message
_BARE_KEY = re.compile(r"[\w-]+", re.ASCII)


def quoted(text: str) -> str:
    """Put a text in double quotes, with only those escapes that TOML and YAML share."""
    return '"' + "".join(map(_escaped, text)) + '"'


def toml_value(value: object) -> str:
    """Write a value as TOML on one line."""
    if isinstance(value, dict):
        entries = (f"{key if _BARE_KEY.fullmatch(key) else quoted(key)} = {toml_value(value[key])}" for key in value)
        return f"{{ {', '.join(entries)} }}"
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(toml_value, value))}]"
    if isinstance(value, bool):
        return str(value).lower()
    return str(value) if isinstance(value, int | float | date) else quoted(str(value))


def some_of(entries: Iterable[str], most: int = SHOWN) -> str:
    """Join the first entries with commas, and count the rest: "a, b and 3 more"."""
    every = list(entries)
    more = f" and {len(every) - most:,} more" if len(every) > most else ""
    return ", ".join(every[:most]) + more


def counted(number: float | str, noun: str) -> str:
    """Write a number with its noun, such as "1 bug" or "1,200 bugs"."""
    text = number if isinstance(number, str) else f"{number:,}"
    return f"{text} {noun}{'' if text == '1' else 's'}"


def _escaped(character: str) -> str:
    """Escape a quote, a backslash or a character that does not print."""
    if character in '"\\':
        return f"\\{character}"
    if character.isprintable():
        return character
    return f"\\u{ord(character):04x}" if ord(character) <= 0xFFFF else f"\\U{ord(character):08x}"
