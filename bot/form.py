"""Gets each value that `init` needs from its flag or, on a terminal, by asking until the answer is valid.

A parser turns text into a value. It raises ValueError with the rest of a sentence, such as "must be a date.".
"""

import re
import tomllib
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationError

from bot.fields import Table, nearest
from bot.quoting import quoted, some_of
from connectors.errors import InputError

YES, NO = ("yes", "y"), ("no", "n")
_NAME = re.compile(r'\s*(?:(?P<quoted>"(?:\\.|[^"\\])*")\s*|(?P<bare>[^,]*))(?:,|$)')

T = TypeVar("T")


@dataclass(frozen=True)
class Form:
    """The flags that were given, and the terminal. Where a question is empty, only the flag can answer."""

    given: Mapping[str, str | Sequence[str]]  # by flag
    ask: Callable[[str], str] | None  # None where nothing may be asked
    tell: Callable[[str], None]
    progress: Callable[[str], AbstractContextManager[Callable[[int], None]]]  # shows a text with a running count

    def require(self, flags: Sequence[str], why: str = "", *, also: Sequence[str] = ()) -> None:
        """Say why missing flags are about to be asked for. If they cannot be, refuse, and name those of `also` too."""
        if why:
            self.explain(f"\n{why}", *flags)
        if self.ask is None and any(flag not in self.given for flag in flags):
            missing = ", ".join(flag for flag in (*flags, *also) if flag not in self.given)
            raise InputError(f"{why} Give {missing}, or run `shipgauge init` in a terminal to be asked.".lstrip())

    def confirm(self, flag: str, question: str) -> bool:
        """Get a yes or a no, which is yes by default."""
        return self.required(flag, question, _yes_or_no, "yes")

    def required(self, flag: str, question: str, parse: Callable[[str], T], default: str = "") -> T:
        """Get a value that may not be left empty."""

        def parse_filled(text: str) -> T:
            if not text:
                raise ValueError("is needed.")
            return parse(text)

        return self._value(flag, question, parse_filled, default)

    def optional(self, flag: str, question: str, parse: Callable[[str], T]) -> T | None:
        """Get a value, or None if it is left empty."""
        return self._value(flag, question, lambda text: parse(text) if text else None, "")

    def names(self, flag: str, question: str, parse: Callable[[str], str], default: Sequence[str]) -> tuple[str, ...]:
        """Get a list of names with commas between. The answer "none" gives an empty one."""

        def parse_each(text: str) -> tuple[str, ...]:
            return () if text.lower() == "none" else tuple(map(parse, split_names(text)))

        if flag not in self.given and not (self.ask and question):
            return tuple(default)
        return self._value(flag, question, parse_each, ", ".join(map(quoted, default)))

    def explain(self, text: str, *flags: str) -> None:
        """Print a text if one of `flags` is about to be asked for."""
        if self.ask and not all(flag in self.given for flag in flags):
            self.tell(text)

    def note(self, text: str) -> None:
        """Print a remark, on a terminal or not."""
        self.tell(f"Note: {text}")

    def _value(self, flag: str, question: str, parse: Callable[[str], T], default: str) -> T:
        """Parse the flag. If it is missing or invalid, ask until the answer parses."""
        ask = self.ask if question else None
        if flag in self.given or ask is None:
            given = self.given.get(flag, default)
            try:
                return parse(given.strip() if isinstance(given, str) else ", ".join(map(quoted, given)))
            except ValueError as error:
                if ask is None:
                    raise InputError(f"{flag} {error}") from None
                self.tell(f"{flag} {error}")
        while True:
            answer = ask(f"{question} [{default}] " if default else f"{question} ").strip()
            try:
                return parse(answer or default)
            except ValueError as error:
                self.tell(f"  The answer {error}")


def parser_of(kind: Any) -> Callable[[object], Any]:
    """Return a parser that checks a value as the config checks one of this type."""

    def parse(value: object) -> Any:
        try:
            return TypeAdapter(kind).validate_python(value)
        except ValidationError as invalid:
            said = invalid.errors()[0]["msg"].removeprefix("Value error, ")
            said = re.sub(r"^(String|Value|Input) should", "must", said)
            raise ValueError(said if said.endswith((".", "?")) else f"{said}.") from None

    return parse


def key_parser(table: type[Table], key: str) -> Callable[[object], Any]:
    """Return a parser that checks a value as the config checks this key."""
    return parser_of(table.model_fields[key].rebuild_annotation())


def one_of(known: Sequence[str] | None, what: str) -> Callable[[str], str]:
    """Return a parser that accepts only a known name, in any case. With `known` None it accepts any."""

    def parse(text: str) -> str:
        if known is None or text in known:
            return text
        near = nearest(text, known)
        if near and near.casefold() == text.casefold():
            return near
        choices = f"There are {some_of(map(quoted, known))}." if known else "There are none."
        raise ValueError(f"names no {what}: {quoted(text)}. " + (f"Did you mean {quoted(near)}?" if near else choices))

    return parse


def existing_file(text: str) -> Path:
    """Parse the path of a file that exists."""
    path = Path(text).expanduser() if text.startswith("~/") else Path(text)
    with suppress(OSError):  # such as a name that is too long
        if path.is_file():
            return path
    raise ValueError(f"names no file: {quoted(text)}. Give the path of an export or a count table.")


def split_names(text: str) -> list[str]:
    """Split a list at its commas. A name that holds a comma is written in quotes."""
    try:
        names = (tomllib.loads(f"a={at['quoted']}")["a"] if at["quoted"] else at["bare"] for at in _NAME.finditer(text))
        return list(dict.fromkeys(filter(None, map(str.strip, names))))
    except tomllib.TOMLDecodeError:
        raise ValueError("holds a stray backslash or a character that is not text. Type it again.") from None


def _yes_or_no(text: str) -> bool:
    if text.lower() not in (*YES, *NO):
        raise ValueError('must be "yes" or "no".')
    return text.lower() in YES
